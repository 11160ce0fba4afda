"""The posterior of a TVP-VAR, and what is computed from it."""

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any, Literal, Self

import numpy as np
import pandas as pd
import xarray as xr

from .._mcmc.fit import MCMCFit
from .._mcmc.run import Draws
from .._mcmc.saved_prior import describe_prior, rebuild_prior
from .._native import core
from .._plots.var_methods import VarPlots
from .._tables import date_positions, date_text
from .responses import bands, response_slices

if TYPE_CHECKING:
    from .model import TVPVAR


class TVPVARFit(VarPlots, MCMCFit):
    """The result of `TVPVAR.sample`.

    The variables of its datasets are ``coef`` (time, equation, regressor), ``a`` (time, pair),
    the log variances ``h`` (time, variable), and ``coef_drift_var``, ``a_drift_var`` and
    ``h_drift_var``. A full drift covariance adds ``coef_drift_cov``.

    Attributes
    ----------
    mean, sd : Dataset
        Posterior means and standard deviations, over every draw.
    posterior : Dataset
        The kept joint draws, with (chain, draw) in front.
    trace : Dataset
        Every draw of the drift variances, with (chain, draw) in front.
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

    def irf(
        self,
        horizon: int = 12,
        *,
        quantiles: Sequence[float] | None = (0.16, 0.5, 0.84),
        dates: Any = None,
        size: Literal["average", "date", "unit"] = "average",
        frozen: bool = False,
        cumulative: bool = False,
        threads: int | None = None,
        progress: bool | None = None,
    ) -> xr.DataArray:
        """Time-varying impulse responses, computed for each kept draw.

        By default they are those of Nakajima (2011): shock j has the same size at every date,
        the impact uses A_t, and step s uses the coefficients of t + s, held at the last date
        past the end of the sample.

        Parameters
        ----------
        horizon : int
            The last step. Step 0 is the impact.
        quantiles : sequence of float, or None
            The posterior quantiles to return. None returns the draws themselves.
        dates : label or sequence of labels, optional
            The dates of impact. By default all of them.
        size : {"average", "date", "unit"}
            The shock's sd averaged over the sample, its sd at the date of impact, or 1.
        frozen : bool
            Use the coefficients of the date of impact at every step.
        cumulative : bool
            Sum each draw's responses over the steps so far.
        threads, progress
            As in `TVPVAR.sample`.

        Returns
        -------
        DataArray
            Dimensions (quantile, time, horizon, response, shock). With ``quantiles=None``,
            (chain, draw) stand in place of quantile.
        """
        time, names = self.model._design.time, self.model._design.variables
        positions = range(len(time)) if dates is None else date_positions(time, dates)
        slices = response_slices(self._draws(), positions, horizon, size, frozen, cumulative)
        coords = {
            "time": time[positions],
            "shock": names,
            "horizon": range(horizon + 1),
            "response": names,
        }
        responses = bands(slices, "irf", coords, self._draw_coords(), quantiles, threads, progress)
        return responses.transpose(..., "shock")

    def volatility(self) -> xr.DataArray:
        """Standard deviations of the structural shocks, ``exp(h / 2)``.

        Returns
        -------
        DataArray
            Dimensions (chain, draw, time, variable).
        """
        h = self.posterior["h"]
        return h.copy(data=np.exp(h.values / 2)).rename("volatility")

    def residual_sd(self) -> xr.DataArray:
        """Standard deviations of the reduced-form residuals.

        Returns
        -------
        DataArray
            Dimensions (chain, draw, time, variable).
        """
        coords = {"time": self.model._design.time, "variable": self.model._design.variables}
        return bands(self._draws().residual_sds(), "residual_sd", coords, self._draw_coords(), None)

    def relations(self) -> xr.DataArray:
        """The simultaneous relations: the elements of A_t^-1 below its diagonal.

        Returns
        -------
        DataArray
            Dimensions (chain, draw, time, pair). Pair ``x:p`` is the impact on x of a unit
            shock to p.
        """
        impact = self.irf(0, quantiles=None, size="unit").values[:, :, :, 0]
        below = impact[..., *np.tril_indices(impact.shape[-1], -1)]
        return self.posterior["a"].copy(data=below).rename("relations")

    def _draw_coords(self) -> dict[str, Any]:
        return {dim: self.posterior[dim].values for dim in ("chain", "draw")}

    def _draws(self) -> core.VarDraws:
        arrays = [self.posterior[name].values for name in ("coef", "a", "h")]
        coef, a, h = (x.reshape(x.shape[0] * x.shape[1], *x.shape[2:]) for x in arrays)
        return core.VarDraws(coef, a, h, self.model._design.first_lag, self.model.lags)

    def _describe_model(self) -> tuple[dict[str, xr.Dataset], dict[str, Any]]:
        data = xr.DataArray(self.model.data, dims=("time", "variable"))
        options = self.model._options() | {"prior": describe_prior(self.model.prior)}
        return {"observed_data": data.to_dataset(name="data")}, options

    @classmethod
    def _rebuild(
        cls, draws: Draws, groups: Mapping[str, xr.Dataset], model: Mapping[str, Any]
    ) -> Self:
        from .model import TVPVAR

        data = pd.DataFrame(groups["observed_data"]["data"].to_pandas())
        return cls(TVPVAR(data, **{**model, "prior": rebuild_prior(model["prior"])}), draws)
