from collections.abc import Callable, Sequence
from typing import Any, ClassVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .common import Array, Progress
from .linear import LinearModel

class Resampling:
    multinomial: ClassVar[Resampling]
    systematic: ClassVar[Resampling]
    stratified: ClassVar[Resampling]
    residual: ClassVar[Resampling]

def resample(
    weights: ArrayLike, scheme: Resampling, count: int, seed: Sequence[int], /
) -> NDArray[np.intp]: ...
def sample_law(law: object, count: int, dimension: int, seed: Sequence[int], /) -> Array: ...
def law_log_density(law: object, points: ArrayLike, /) -> Array: ...

class NonlinearModel:
    @property
    def states(self) -> int: ...
    @property
    def observations(self) -> int: ...
    @property
    def calls_python(self) -> bool: ...
    @staticmethod
    def from_python(
        model: object, states: int, observations: int, scalar: bool, whole: bool, /
    ) -> NonlinearModel: ...
    @staticmethod
    def scalar(
        name: str,
        delta: float,
        initial_mean: float,
        initial_sd: float,
        state_sd: float,
        obs_sd: float,
        inputs: ArrayLike,
        /,
    ) -> NonlinearModel: ...
    @staticmethod
    def linear(model: LinearModel, /) -> NonlinearModel: ...

def run_method(
    model: NonlinearModel,
    y: ArrayLike,
    method: str,
    settings: dict[str, Any],
    seed: Sequence[int],
    steps_ahead: int,
    want: str | list[float] | Callable[[int, Array, Array], object] | None,
    progress: Progress,
    /,
) -> dict[str, Any]: ...
def run_ekf(model: NonlinearModel, y: ArrayLike, steps_ahead: int, /) -> dict[str, Any]: ...
def simulate_nonlinear(
    model: NonlinearModel, periods: int, seed: Sequence[int], /
) -> dict[str, Array]: ...
def log_joint(model: NonlinearModel, y: ArrayLike, paths: ArrayLike, /) -> Array: ...
