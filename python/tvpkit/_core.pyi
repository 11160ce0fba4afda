"""The interface that both builds of the extension, _core_baseline and _core_v3, share."""

from collections.abc import Callable, Sequence
from typing import ClassVar, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

_Array: TypeAlias = NDArray[np.float64]
_Progress: TypeAlias = Callable[[int], object] | None

eigen_version: str
simd: str

def exp(x: ArrayLike, /) -> _Array: ...

class Generator:
    def __init__(self, seed: Sequence[int], stream: int, /) -> None: ...
    def uniform(self, count: int, /) -> _Array: ...
    def normal(self, count: int, /) -> _Array: ...
    def exponential(self, count: int, /) -> _Array: ...
    def gamma(self, count: int, shape: float, /) -> _Array: ...
    def inverse_wishart(self, degrees: float, scale: ArrayLike, /) -> _Array: ...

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
    def full(
        mean: ArrayLike, cov: ArrayLike, degrees: float, scale: ArrayLike, /
    ) -> DriftPrior: ...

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
) -> _Array: ...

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
        progress: _Progress,
    ) -> None: ...
    def sweep_from(self, state: ArrayLike, rng: Generator, /) -> _Array: ...

class VarSampler(Sampler):
    def __init__(
        self,
        series: ArrayLike,
        lags: int,
        intercept: bool,
        centre: ArrayLike,
        coef: DriftPrior,
        a: Sequence[DriftPrior],
        h: Sequence[RandomWalkVolatilityPrior],
    ) -> None: ...

class ShockSize:
    average: ClassVar[ShockSize]
    date: ClassVar[ShockSize]
    unit: ClassVar[ShockSize]

class Slices:
    @property
    def draws(self) -> int: ...
    @property
    def count(self) -> int: ...
    @property
    def width(self) -> int: ...
    def bands(
        self, quantiles: Sequence[float] | None, threads: int, progress: _Progress
    ) -> _Array: ...

class VarDraws:
    def __init__(
        self, coef: ArrayLike, a: ArrayLike, h: ArrayLike, first_lag: int, lags: int
    ) -> None: ...
    def impulse_responses(
        self, dates: Sequence[int], horizon: int, size: ShockSize, frozen: bool, cumulative: bool
    ) -> Slices: ...
    def residual_sds(self) -> Slices: ...
