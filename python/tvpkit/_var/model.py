"""The TVP-VAR model."""

from collections.abc import Sequence
from typing import Any, Literal

import numpy as np
import pandas as pd
import xarray as xr

from .._arguments import RandomSource, flag, one_of, whole_number
from .._mcmc.collapse import warn_if_collapsed
from .._mcmc.run import Labels, run_chains
from .._tables import as_table
from ..priors import UnitFree
from .constant import constant_responses
from .design import Design
from .fit import TVPVARFit
from .prior import VarPrior, make_sampler


class TVPVAR:
    """A VAR with drifting coefficients and stochastic volatility (Nakajima 2011).

    ``y_t = c_t + B_1t y_{t-1} + ... + A_t^-1 diag(exp(h_t / 2)) e_t``, with standard normal
    ``e_t``. The coefficients, the free elements of the unit lower-triangular ``A_t`` and the log
    variances ``h_t`` are random walks. The order of the columns identifies the shocks.

    Parameters
    ----------
    data : DataFrame, Series or array
        One row a period and one column a variable. The first `lags` rows only serve as lags.
    lags : int
        The number of lags.
    intercept : bool
        Whether each equation has a drifting intercept. The data are never demeaned for you.
    prior : priors.UnitFree or priors.Nakajima, optional
        By default ``priors.UnitFree()``.
    coef_drift : {"diagonal", "full"}
        The form of the coefficients' drift covariance. A full one has the inverse-Wishart prior
        that leaves the prior of each drift variance unchanged.

    Examples
    --------
    >>> import tvpkit as tk
    >>> fit = tk.TVPVAR(tk.datasets.us_macro(), lags=2).sample(rng=1)
    >>> responses = fit.irf(12)
    """

    def __init__(
        self,
        data: Any,
        lags: int = 2,
        *,
        intercept: bool = True,
        prior: VarPrior | None = None,
        coef_drift: Literal["diagonal", "full"] = "diagonal",
    ) -> None:
        if not isinstance(prior, VarPrior | None):
            raise TypeError(f"prior must be priors.UnitFree() or priors.Nakajima(), not {prior!r}")
        self._prior = prior or UnitFree()
        self._coef_drift = one_of("coef_drift", coef_drift, ("diagonal", "full"))
        self._design = Design(
            as_table(data, "data", prefix="y", missing=False),
            whole_number("lags", lags, 1),
            flag("intercept", intercept),
        )

    @property
    def data(self) -> pd.DataFrame:
        """A copy of the data."""
        return self._design.data.copy()

    @property
    def lags(self) -> int:
        """The number of lags."""
        return self._design.lags

    @property
    def intercept(self) -> bool:
        """Whether the equations have intercepts."""
        return self._design.intercept

    @property
    def prior(self) -> VarPrior:
        """The prior."""
        return self._prior

    def __repr__(self) -> str:
        options = ", ".join(f"{name}={value!r}" for name, value in self._options().items())
        return f"TVPVAR({self._design.variables}, {options}, prior={self._prior})"

    def sample(
        self,
        draws: int = 10_000,
        *,
        burn: int = 1_000,
        chains: int = 4,
        keep: int | None = None,
        rng: RandomSource = None,
        threads: int | None = None,
        progress: bool | None = None,
    ) -> TVPVARFit:
        """Draw from the posterior by MCMC.

        Parameters
        ----------
        draws, burn : int
            Sweeps of each chain that are used, and that are discarded before them.
        chains : int
            The number of chains, each from a start of its own.
        keep : int, optional
            Evenly spaced joint draws to store from each chain. By default 500, or fewer if they
            would pass 1 GB in all. Means, sds and the summary use every draw.
        rng : int, SeedSequence or Generator, optional
            The same `rng` gives the same draws, whatever `threads` is.
        threads : int, optional
            By default, one for each core.
        progress : bool, optional
            By default a bar shows on a terminal or in a notebook.

        Returns
        -------
        TVPVARFit

        Warns
        -----
        ConvergenceWarning
            If the chains have not converged, or the volatility of a series collapses.
        """
        design = self._design
        result = run_chains(
            make_sampler(design, self._prior, self._coef_drift),
            _labels(design),
            draws=draws,
            burn=burn,
            chains=chains,
            keep=keep,
            rng=rng,
            threads=threads,
            progress=progress,
        )
        fit = TVPVARFit(self, result)
        for name, h in zip(design.variables, fit.mean["h"].values.T, strict=True):
            warn_if_collapsed(design.data[name].iloc[design.lags :], h)
        fit._warn_unless_converged()
        return fit

    def constant_irf(
        self,
        horizon: int = 12,
        *,
        quantiles: Sequence[float] = (0.16, 0.5, 0.84),
        size: Literal["average", "unit"] = "average",
        cumulative: bool = False,
        draws: int = 4_000,
        rng: RandomSource = None,
    ) -> xr.DataArray:
        """Impulse responses of the constant-parameter VAR on the same data, for comparison.

        They come from independent draws of the posterior under the flat (Jeffreys) prior.

        Parameters
        ----------
        horizon, quantiles, size, cumulative
            As in `TVPVARFit.irf`. An average shock is one standard deviation.
        draws : int
            The number of posterior draws.
        rng : int, SeedSequence or Generator, optional

        Returns
        -------
        DataArray
            Dimensions (quantile, horizon, response, shock).
        """
        return constant_responses(self._design, horizon, quantiles, size, cumulative, draws, rng)

    def _options(self) -> dict[str, Any]:
        return {"lags": self.lags, "intercept": self.intercept, "coef_drift": self._coef_drift}


def _labels(design: Design) -> Labels:
    coefficients = [f"{row}:{column}" for row in design.variables for column in design.regressors]
    return Labels(
        dims={
            "coef": ("time", "equation", "regressor"),
            "a": ("time", "pair"),
            "h": ("time", "variable"),
            "coef_drift_var": ("equation", "regressor"),
            "a_drift_var": ("pair",),
            "h_drift_var": ("variable",),
            "coef_drift_cov": ("coefficient", "other_coefficient"),
        },
        coords={
            "time": design.time,
            "equation": design.variables,
            "regressor": design.regressors,
            "pair": np.array(design.pairs, dtype=str),
            "variable": design.variables,
            "coefficient": coefficients,
            "other_coefficient": coefficients,
        },
    )
