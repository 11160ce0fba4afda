"""The posterior of a TVP-VAR, and what is computed from it."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, Self

import numpy as np
import pandas as pd
import xarray as xr

from .._arguments import RandomSource, whole_number
from .._dates import date_text, future_index
from .._errors import warn
from .._mcmc.collapse import warn_if_collapsed
from .._mcmc.fit import MCMCFit
from .._mcmc.record import Draws
from .._mcmc.run import Target
from .._mcmc.saved_prior import describe_prior, rebuild_prior
from .._plots.var_methods import VarPlots
from .analysis import VarAnalysis
from .forecast import check_forecast_size, simulate_future

if TYPE_CHECKING:
    from .model import TVPVAR


class TVPVARFit(VarAnalysis, VarPlots, MCMCFit):
    """The result of `TVPVAR.sample`.

    The variables of its datasets are ``coef`` (time, equation, regressor), ``a`` (time, pair),
    the log variances ``h`` (time, variable), and ``coef_drift_var``, ``a_drift_var`` and
    ``h_drift_var``. A full drift covariance adds ``..._drift_cov``. A constant or stationary group
    has ``..._level``, and missing values are drawn as ``missing``.

    Attributes
    ----------
    mean, sd : Dataset
        Posterior means and standard deviations, over every draw.
    posterior : Dataset
        The kept joint draws, with (chain, draw) in front.
    trace : Dataset
        Every draw of the drift variances and levels, with (chain, draw) in front.
    model : TVPVAR
        The model, with its data and prior.
    settings : dict
        The length of the run, its seed and the build that ran it.
    """

    _KIND = "TVPVAR"

    def __init__(self, model: "TVPVAR", draws: Draws) -> None:
        super().__init__(draws)
        self.model = model

    def __repr__(self) -> str:
        time, run = self.model._design.time, self.settings
        return (
            f"<TVPVARFit of {self.model._design.variables}, {self.model.lags} lags, "
            f"{date_text(time[0])} to {date_text(time[-1])}: {run['chains']} chains of "
            f"{run['draws']} draws, {run['keep']} kept from each>"
        )

    def summary(self) -> pd.DataFrame:
        """The convergence table, from every draw of the scalar parameters.

        Returns
        -------
        DataFrame
            One row a parameter: ``mean``, ``sd``, the 95% interval (``lower``, ``upper``),
            Geweke's p-value (``geweke_p``), the Parzen ``inefficiency`` factor, and the
            rank-normalised ``ess`` and ``r_hat``. Diagnostics are NaN with too few draws.
            Its ``attrs`` hold the median ``largest_root`` and the ``explosive_share`` at a dozen
            dates; the methods of those names give them at every date.
        """
        table = super().summary()
        table.attrs = self._stability.rename(index=date_text).to_dict()
        return table

    def forecast(
        self,
        steps: int,
        *,
        exog: Any = None,
        conditions: Any = None,
        stable: bool = False,
        rng: RandomSource = None,
        threads: int | None = None,
        progress: bool | None = None,
    ) -> xr.DataArray:
        """Predictive draws, one for each kept draw, with future drift and volatility simulated.

        Parameters
        ----------
        steps : int
        exog : DataFrame or array, optional
            The exogenous variables of those steps, if the model has any.
        conditions : dict or DataFrame, optional
            Paths that some variables follow, from the first step or by date, with NaN where they
            are free. The others are drawn given them, at each draw of the parameters. To let the
            paths inform the parameters too, append them to the data, with NaN for the rest.
        stable : bool
            Leave out, as NaN, the draws that are explosive at the last date. The attribute
            ``explosive_draws`` counts them.
        rng : int, SeedSequence or Generator, optional
        threads, progress
            As in `TVPVAR.sample`.

        Returns
        -------
        DataArray
            Dimensions (chain, draw, time, variable).
        """
        design = self.model._design
        steps, k = whole_number("steps", steps, 1), len(design.variables)
        check_forecast_size(self.posterior.sizes["chain"] * self.posterior.sizes["draw"], steps, k)
        time = future_index(design.data.index, steps)
        values = simulate_future(
            self,
            time,
            exog=exog,
            conditions=conditions,
            stable=stable,
            rng=rng,
            threads=threads,
            progress=progress,
        )["values"]
        coords = self._draw_coords() | {"time": time, "variable": design.variables}
        attrs = {"explosive_draws": int(np.isnan(values[:, :, 0, 0]).sum())} if stable else {}
        return xr.DataArray(values, coords, list(coords), name="forecast", attrs=attrs)

    def _warn_of_faults(self, threads: int | None) -> None:
        design = self.model._design
        for name, h in zip(design.variables, self.mean["h"].values.T, strict=True):
            warn_if_collapsed(design.data[name].loc[design.time], h)
        if (share := self._stability["explosive_share"].mean()) > 0.9:
            warn(
                f"{share:.0%} of the draws are explosive. Difference any trending series, or check "
                "that the prior suits the units of the data",
                UserWarning,
            )
        super()._warn_of_faults(threads)

    def _target(self) -> Target:
        return self.model._target()

    def _with(self, draws: Draws) -> Self:
        return type(self)(self.model, draws)

    def _describe_model(self) -> tuple[dict[str, xr.Dataset], dict[str, Any]]:
        data = xr.DataArray(self.model.data, dims=("time", "variable"))
        groups = {"observed_data": data.to_dataset(name="data")}
        if (exog := self.model.exog) is not None:
            groups["constant_data"] = xr.DataArray(exog, dims=("time", "exogenous")).to_dataset(
                name="exog"
            )
        return groups, self.model._options() | {"prior": describe_prior(self.model.prior)}

    @classmethod
    def _rebuild(
        cls, draws: Draws, groups: Mapping[str, xr.Dataset], model: Mapping[str, Any]
    ) -> Self:
        from .model import TVPVAR

        options = {**model, "prior": rebuild_prior(model["prior"])}
        if "constant_data" in groups:
            options["exog"] = groups["constant_data"]["exog"].to_pandas()
        return cls(TVPVAR(groups["observed_data"]["data"].to_pandas(), **options), draws)
