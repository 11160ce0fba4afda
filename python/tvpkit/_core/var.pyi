from collections.abc import Sequence
from typing import ClassVar

from numpy.typing import ArrayLike

from .chains import DriftPrior, RandomWalkVolatilityPrior, Sampler
from .common import Array, Progress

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
        self, quantiles: Sequence[float] | None, threads: int, progress: Progress
    ) -> Array: ...

class VarDraws:
    def __init__(
        self, coef: ArrayLike, a: ArrayLike, h: ArrayLike, first_lag: int, lags: int
    ) -> None: ...
    def impulse_responses(
        self, dates: Sequence[int], horizon: int, size: ShockSize, frozen: bool, cumulative: bool
    ) -> Slices: ...
    def residual_sds(self) -> Slices: ...
