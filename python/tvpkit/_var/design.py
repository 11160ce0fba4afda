"""A VAR's data, checked and laid out as a regression."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from .._arguments import FloatArray
from .._tables import dependent_columns, name_list


@dataclass(frozen=True)
class Design:
    data: pd.DataFrame
    lags: int
    intercept: bool

    def __post_init__(self) -> None:
        # The variables' own autoregressions need spare rows to give a residual covariance.
        needed = 2 * self.lags + len(self.variables) + 3
        if len(self.data) < needed:
            raise ValueError(
                f"data has {len(self.data)} rows, too few for lags={self.lags}: "
                f"at least {needed} are needed"
            )
        for name in self.variables:
            if self.data[name].nunique() == 1:
                raise ValueError(f"column {name!r} of data is constant; leave it out")
        if names := dependent_columns(self.data.to_numpy() - self.centre, self.variables):
            raise ValueError(
                f"columns {name_list(names)} of data are duplicates or exact linear combinations "
                "of each other; leave one out"
            )
        residuals = self.autoregressions()[1]
        for name, residual in zip(self.variables, residuals.T, strict=True):
            if not residual.std() > 1e-10 * self.data[name].std():
                raise ValueError(
                    f"column {name!r} of data follows exactly from its own past, as a trend or a "
                    "row number does; leave it out"
                )
        if names := dependent_columns(residuals, self.variables):
            raise ValueError(
                f"columns {name_list(names)} of data have exactly the same shocks; leave one out"
            )
        y, x = self.regression()
        if len(y) >= x.shape[1] + y.shape[1] and (
            names := dependent_columns(np.hstack([x, y]), self.regressors + self.variables)
        ):
            raise ValueError(
                f"{name_list(names)} are tied by an identity, as a series and its own lag or "
                "change are; leave one column out"
            )

    @property
    def variables(self) -> list[str]:
        return list(self.data.columns)

    @property
    def first_lag(self) -> int:
        """The regressor at which the lags start."""
        return int(self.intercept)

    @property
    def regressors(self) -> list[str]:
        lagged = [f"{name}.L{lag}" for lag in range(1, self.lags + 1) for name in self.variables]
        return ["const"] * self.intercept + lagged

    @property
    def pairs(self) -> list[str]:
        names = self.variables
        return [f"{row}:{column}" for i, row in enumerate(names) for column in names[:i]]

    @property
    def time(self) -> pd.Index:
        return self.data.index[self.lags :]

    @property
    def centre(self) -> FloatArray:
        """The column means where an intercept can absorb them, and otherwise zeros."""
        return self.data.mean().to_numpy() * self.intercept

    def regression(self) -> tuple[FloatArray, FloatArray]:
        """The (T, k) responses and (T, m) regressors, from the data less `centre`."""
        series = self.data.to_numpy() - self.centre
        lagged = [series[self.lags - lag : -lag] for lag in range(1, self.lags + 1)]
        return series[self.lags :], np.hstack([np.ones((len(self.time), self.first_lag)), *lagged])

    def autoregressions(self) -> tuple[FloatArray, FloatArray]:
        """Each variable's first-order autocorrelation, and the residuals of its own AR(lags)."""
        y, x = self.regression()
        k = y.shape[1]
        persistence, residuals = np.empty(k), np.empty_like(y)
        for j in range(k):
            unit = np.abs(self.data.iloc[:, j] - self.centre[j]).max()
            own, past = y[:, j] / unit, x[:, self.first_lag + j :: k] / unit
            size = np.linalg.norm(own) * np.linalg.norm(past[:, 0])
            persistence[j] = own @ past[:, 0] / size if size else 0
            past = np.column_stack([past, np.ones(len(own))])
            residuals[:, j] = unit * (own - past @ np.linalg.lstsq(past, own, rcond=None)[0])
        return persistence, residuals
