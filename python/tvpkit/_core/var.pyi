from collections.abc import Sequence

from numpy.typing import ArrayLike

from .chains import DriftPrior, Sampler
from .common import Array, Progress

class VarSampler(Sampler):
    def __init__(
        self,
        series: ArrayLike,
        gaps: Sequence[int],
        exog: ArrayLike,
        lags: int,
        intercept: bool,
        centre: ArrayLike,
        coef: DriftPrior,
        persistence: float,
        a: Sequence[DriftPrior],
        h: DriftPrior,
        by_equation: bool,
        refinements: int,
    ) -> None: ...

class ResponseOptions:
    def __init__(
        self,
        dates: Sequence[int],
        horizon: int,
        size: int,
        frozen: bool,
        cumulative: bool,
        stable: bool,
        restrictions: Sequence[int],
        shocks: int,
        tries: int,
        candidates: int,
        seed: Sequence[int],
        /,
    ) -> None: ...

class Slices:
    @property
    def draws(self) -> int: ...
    @property
    def count(self) -> int: ...
    @property
    def width(self) -> int: ...
    def bands(
        self, quantiles: Sequence[float], mean: bool, threads: int, progress: Progress, /
    ) -> dict[str, Array]: ...

class VarDraws:
    def __init__(
        self,
        coef: ArrayLike,
        a: ArrayLike,
        h: ArrayLike,
        first_lag: int,
        lags: int,
        series: ArrayLike,
        exog: ArrayLike,
        imputed: ArrayLike,
        /,
    ) -> None: ...
    def slices(self, what: str, options: ResponseOptions, /) -> Slices: ...
    def forecast(
        self,
        laws: dict[str, Array],
        persistence: float,
        centre: ArrayLike,
        conditions: ArrayLike,
        exog: ArrayLike,
        with_moments: bool,
        seed: Sequence[int],
        threads: int,
        progress: Progress,
        /,
    ) -> dict[str, Array]: ...
