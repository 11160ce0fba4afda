from collections.abc import Sequence

from numpy.typing import ArrayLike

from .common import Array, Progress
from .random import Generator

class InverseGamma:
    def __init__(self, shape: float, rate: float, upper: float = ...) -> None: ...

class RandomWalkVolatilityPrior:
    def __init__(
        self, initial_mean: float, initial_variance: float, drift: InverseGamma
    ) -> None: ...

class DriftPrior:
    @staticmethod
    def diagonal(
        mean: ArrayLike, cov: ArrayLike, laws: Sequence[InverseGamma], /
    ) -> DriftPrior: ...
    @staticmethod
    def constant(mean: ArrayLike, cov: ArrayLike, /) -> DriftPrior: ...
    @staticmethod
    def full(
        mean: ArrayLike, cov: ArrayLike, degrees: float, scale: ArrayLike, /
    ) -> DriftPrior: ...

class ShrinkagePrior:
    def __init__(self, *parts: object) -> None:
        """None, or variances, value_groups, median_scales, drifts and drift_groups."""

def draw_paths(
    y: ArrayLike,
    x: ArrayLike,
    noise_factor: ArrayLike,
    mean: ArrayLike,
    cov: ArrayLike,
    drift: ArrayLike,
    count: int,
    rng: Generator,
    /,
) -> Array: ...

class Sampler:
    def layout(self) -> list[tuple[str, int, bool]]: ...
    def run(
        self,
        seed: Sequence[int],
        first: int,
        last: int,
        burn: int,
        kept: Sequence[int],
        record: object,
        threads: int,
        progress: Progress,
    ) -> None: ...
    def sweep_from(self, state: ArrayLike, rng: Generator, /) -> Array: ...
