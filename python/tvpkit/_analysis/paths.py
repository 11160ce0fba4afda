"""What every VAR estimator yields, and all that the analysis takes."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from .._arguments import FloatArray
from .._dates import date_positions
from .._native import core
from .design import Design


@dataclass(frozen=True)
class VarPaths:
    """Coefficients and a residual covariance for each date of `time`, and for each draw.

    `draws` labels the draws along one or more dimensions, and is empty for a point estimate.
    `imputed` is (draw, gap). Paths with draws carry their `point` estimate.
    """

    design: Design
    time: pd.Index
    source: core.VarPaths
    draws: Mapping[str, Any]
    imputed: FloatArray | None = None
    point: "VarPaths | None" = None

    def positions(self, dates: Any) -> list[int]:
        return list(range(len(self.time))) if dates is None else date_positions(self.time, dates)

    def sample(self) -> core.VarSample:
        imputed = np.empty((self.source.draws, 0)) if self.imputed is None else self.imputed
        design, periods = self.design, len(self.time)
        # Lags before the data count as zero.
        series = np.pad(design.series, [(design.lags, 0), (0, 0)])[-design.lags - periods :]
        exog = np.pad(design.sample_exog, [(design.lags, 0), (0, 0)])[-periods:]
        return core.VarSample(series, exog, imputed)


def stored_paths(
    design: Design, coef: FloatArray, a: FloatArray, h: FloatArray, *, joint: bool
) -> core.StoredPaths:
    """From (draw, time, ...) arrays. ``core.split_covariances`` gives `a` and `h`.

    Unless a draw's dates are `joint`, a response keeps the coefficients of its own date.
    """
    coef, a, h = (np.ascontiguousarray(values, dtype=float) for values in (coef, a, h))
    return core.StoredPaths(coef, a, h, design.first_lag, design.lags, joint)
