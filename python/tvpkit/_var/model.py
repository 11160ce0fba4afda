"""The TVP-VAR model."""

import os
from collections.abc import Sequence
from dataclasses import asdict
from typing import Any, Literal

import pandas as pd
import xarray as xr

from .._arguments import RandomSource, flag, one_of, positive_number, whole_number
from .._mcmc.run import Target, run_chains
from .._mcmc.saved_prior import describe_prior
from .._tables import aligned_tables
from ..priors import Flat, UnitFree
from .constant import constant_responses
from .design import Design
from .fit import TVPVARFit
from .prior import VarPrior, apply_prior, default_drift
from .sampler import Drifts, check_size, labels, make_sampler

Drift = Literal["diagonal", "full", "constant"] | None


class TVPVAR:
    """A VAR with drifting coefficients and stochastic volatility (Nakajima 2011).

    ``y_t = c_t + B_1t y_{t-1} + ... + A_t^-1 diag(exp(h_t / 2)) e_t``, with standard normal
    ``e_t``. The coefficients, the free elements of the unit lower-triangular ``A_t`` and the log
    variances ``h_t`` are random walks. The order of the columns identifies the shocks.

    Parameters
    ----------
    data : DataFrame, Series or array
        One row a period and one column a variable. The first `lags` rows only serve as lags.
        Later values may be NaN, and are then drawn.
    lags : int
        The number of lags.
    intercept : bool
        Whether each equation has a drifting intercept. The data are never demeaned for you.
    exog : DataFrame, Series or array, optional
        Exogenous regressors or dummies, with a row for each row of `data`.
    prior : priors.UnitFree, Nakajima, Primiceri or Flat, optional
        By default ``priors.UnitFree()``.
    coef_drift, a_drift, h_drift : {"diagonal", "full", "constant"}, optional
        The form of each group's drift covariance; for ``A_t``, "full" is block diagonal by rows.
        A constant group does not drift at all. By default they are diagonal, but full under
        Primiceri's prior and constant under the flat one.
    coef_persistence : float
        Below 1, the coefficients are stationary AR(1) processes with this persistence, around
        levels that are estimated.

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
        exog: Any = None,
        prior: VarPrior | None = None,
        coef_drift: Drift = None,
        a_drift: Drift = None,
        h_drift: Drift = None,
        coef_persistence: float = 1.0,
    ) -> None:
        if not isinstance(prior, VarPrior | None):
            raise TypeError(
                "prior must be UnitFree(), Nakajima(), Primiceri() or Flat() from tvpkit.priors, "
                f"not {prior!r}"
            )
        self._prior = prior or UnitFree()
        self._drifts = _drifts(
            self._prior, coef_persistence, coef_drift=coef_drift, a_drift=a_drift, h_drift=h_drift
        )
        table, exog = aligned_tables(("data", "y", data), ("exog", "x", exog), longer=True)
        self._design = Design(
            table,
            exog if exog.shape[1] else table[[]],
            whole_number("lags", lags, 1),
            flag("intercept", intercept),
            getattr(prior, "training", 0),
        )
        check_size(self._design, self._drifts)
        self._design.check_columns()
        self._applied = apply_prior(self._design, self._prior, self._drifts.coef_drift)

    @property
    def exog(self) -> pd.DataFrame | None:
        """A copy of the exogenous variables."""
        return self._design.exog.copy() if self._design.exog.shape[1] else None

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
        checkpoint: str | os.PathLike[str] | None = None,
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
        checkpoint : path, optional
            A file in which the run is saved every few seconds. The same call carries on from it,
            to the same draws as an unbroken run. Delete it once the fit is saved.

        Returns
        -------
        TVPVARFit

        Warns
        -----
        ConvergenceWarning
            If the chains have not converged, or the volatility of a series collapses.
        """
        result = run_chains(
            self._target(),
            draws=draws,
            burn=burn,
            chains=chains,
            keep=keep,
            rng=rng,
            threads=threads,
            progress=progress,
            checkpoint=checkpoint,
        )
        fit = TVPVARFit(self, result)
        fit._warn_of_faults(threads)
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
        return {"lags": self.lags, "intercept": self.intercept, **asdict(self._drifts)}

    def _target(self) -> Target:
        design = self._design
        identity = design.data, design.exog, self._options(), describe_prior(self._prior)
        sampler = make_sampler(design, self._applied, self._drifts)
        return Target(sampler, labels(design, self._drifts), identity)

    def _up_to(self, rows: int) -> "TVPVAR":
        """The same model, and the same rule for its prior, on the first rows alone."""
        exog = None if self.exog is None else self.exog.iloc[:rows]
        return TVPVAR(self.data.iloc[:rows], exog=exog, prior=self._prior, **self._options())


def _drifts(prior: VarPrior, persistence: float, **given: Drift) -> Drifts:
    kinds = {
        name: one_of(
            name, default_drift(prior) if kind is None else kind, ("diagonal", "full", "constant")
        )
        for name, kind in given.items()
    }
    if isinstance(prior, Flat) and set(kinds.values()) != {"constant"}:
        raise ValueError("priors.Flat() is for a VAR in which everything is constant")
    persistence = positive_number("coef_persistence", persistence)
    if persistence > 1 or (persistence < 1 and kinds["coef_drift"] == "constant"):
        raise ValueError("coef_persistence must be at most 1, and needs drifting coefficients")
    return Drifts(**kinds, coef_persistence=persistence)
