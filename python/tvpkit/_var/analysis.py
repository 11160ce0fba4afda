"""The methods of a TVP-VAR's fit that the core computes draw by draw and date by date."""

from functools import cached_property
from typing import TYPE_CHECKING, Any, Literal

import numpy as np
import pandas as pd
import xarray as xr

from .._arguments import FloatArray, RandomSource, flag, whole_number
from .._native import core
from .._tables import date_positions
from .responses import BAND, Bands, Quantiles, Request, compute_bands
from .restrictions import SignRestrictions

if TYPE_CHECKING:
    from .model import TVPVAR


class VarAnalysis:
    """The methods take quantiles, dates, threads and progress as `irf` describes them."""

    model: "TVPVAR"
    posterior: xr.Dataset

    def irf(
        self,
        horizon: int = 12,
        *,
        quantiles: Quantiles = BAND,
        dates: Any = None,
        size: Literal["average", "date", "unit"] = "average",
        frozen: bool = False,
        cumulative: bool = False,
        stable: bool = False,
        restrictions: SignRestrictions | None = None,
        rng: RandomSource = None,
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
        quantiles : sequence of float, "mean" or None
            The posterior quantiles to return. "mean" gives the posterior mean, with no dimension
            of its own, and None the draws themselves, with (chain, draw) in front.
        dates : label or sequence of labels, optional
            The dates of impact. By default all of them.
        size : {"average", "date", "unit"}
            The shock's sd averaged over the sample, its sd at the date of impact, or 1. It scales
            a shock that `restrictions` have identified, and leaves its direction alone.
        frozen : bool
            Use the coefficients of the date of impact at every step.
        cumulative : bool
            Sum each draw's responses over the steps so far. Restrictions then apply to the sums.
        stable : bool
            Leave out the draws that are explosive at the date of impact. The coordinate
            ``explosive_draws`` counts them.
        restrictions : SignRestrictions, optional
            In place of the recursive ordering. The coordinate ``acceptance`` is the share of
            rotations that met them, and ``unidentified_draws`` counts the draws for which none did.
        rng : int, SeedSequence or Generator, optional
            For the rotations.
        threads, progress
            As in `TVPVAR.sample`.

        Returns
        -------
        DataArray
            Dimensions (quantile, time, horizon, response, shock).
        """
        request = Request(
            self._positions(dates), horizon, size, frozen, cumulative, stable, restrictions, rng
        )
        return self._by_horizon("irf", "irf", 0, request, quantiles, threads, progress)

    def fevd(
        self,
        horizon: int = 12,
        *,
        generalised: bool = False,
        quantiles: Quantiles = BAND,
        dates: Any = None,
        stable: bool = False,
        restrictions: SignRestrictions | None = None,
        rng: RandomSource = None,
        threads: int | None = None,
        progress: bool | None = None,
    ) -> xr.DataArray:
        """Each shock's share of the forecast error variance, in the VAR of each date.

        Parameters
        ----------
        horizon : int
            The shares are for forecasts 1 to `horizon` steps ahead.
        generalised : bool
            Pesaran and Shin's (1998) shares, which do not depend on the order of the variables,
            scaled to sum to one.
        quantiles, dates, stable, restrictions, rng, threads, progress
            As in `irf`. Draws and means sum to one over all the shocks; quantiles need not.

        Returns
        -------
        DataArray
            Dimensions (quantile, time, horizon, response, shock).
        """
        steps = whole_number("horizon", horizon, 1) - 1
        request = Request(
            self._positions(dates), steps, stable=stable, restrictions=restrictions, rng=rng
        )
        what = f"{_kind(generalised)}_shares"
        return self._by_horizon(what, "fevd", 1, request, quantiles, threads, progress)

    def connectedness(
        self,
        horizon: int = 12,
        *,
        generalised: bool = True,
        quantiles: Quantiles = BAND,
        dates: Any = None,
        stable: bool = False,
        threads: int | None = None,
        progress: bool | None = None,
    ) -> xr.Dataset:
        """Diebold and Yilmaz's (2014) measures, in percent, from the `fevd` at `horizon`.

        Returns
        -------
        Dataset
            By quantile and time: ``to_others``, ``from_others`` and ``net`` for each variable;
            ``total``, their average; ``pairwise`` (response, shock), the shares themselves; and
            ``net_pairwise``, what the shock's variable gives the response less what it takes.
        """
        request = Request(
            self._positions(dates), whole_number("horizon", horizon, 1) - 1, stable=stable
        )
        bands, _ = self._bands(
            f"{_kind(generalised)}_connectedness", request, quantiles, threads, progress
        )
        names = self.model._design.variables
        single, pair = {"variable": names}, {"response": names, "shock": names}
        measures, start = {}, 0
        for name, coords in {
            "total": {},
            **dict.fromkeys(("to_others", "from_others", "net"), single),
            **dict.fromkeys(("pairwise", "net_pairwise"), pair),
        }.items():
            part = slice(start, start := start + len(names) ** len(coords))
            measures[name] = bands.label(name, self._time(request) | coords, part)
        return xr.Dataset(measures)

    def historical_decomposition(
        self,
        *,
        quantiles: Quantiles = BAND,
        threads: int | None = None,
        progress: bool | None = None,
    ) -> xr.DataArray:
        """What each recursive shock, from the start of the sample, has added to each variable.

        The last "shock" is ``(baseline)``: the path from the first lags, the intercepts and the
        exogenous variables. Draws and means add up to the data; quantiles need not.

        Returns
        -------
        DataArray
            Dimensions (quantile, time, variable, shock).
        """
        design = self.model._design
        bands, _ = self._bands(
            "historical_decomposition", Request([]), quantiles, threads, progress
        )
        coords = {
            "shock": [*design.variables, "(baseline)"],
            "time": design.time,
            "variable": design.variables,
        }
        return bands.label("historical_decomposition", coords).transpose(..., "shock")

    def residual_sd(self, *, quantiles: Quantiles = None, dates: Any = None) -> xr.DataArray:
        """Standard deviations of the reduced-form residuals, as (chain, draw, time, variable).

        Parameters
        ----------
        quantiles, dates
            As in `irf`.
        """
        return self._by_date("residual_sd", ["variable"], quantiles, dates)

    def residual_cov(self, *, quantiles: Quantiles = BAND, dates: Any = None) -> xr.DataArray:
        """Their covariances, as (quantile, time, variable, other_variable).

        Parameters
        ----------
        quantiles, dates
            As in `irf`.
        """
        return self._by_date("residual_cov", ["variable", "other_variable"], quantiles, dates)

    def residual_corr(self, *, quantiles: Quantiles = BAND, dates: Any = None) -> xr.DataArray:
        """Their correlations, as (quantile, time, variable, other_variable).

        Parameters
        ----------
        quantiles, dates
            As in `irf`.
        """
        return self._by_date("residual_corr", ["variable", "other_variable"], quantiles, dates)

    def largest_root(self, *, quantiles: Quantiles = BAND, dates: Any = None) -> xr.DataArray:
        """The largest modulus among the roots of each date's VAR, as (quantile, time).

        Parameters
        ----------
        quantiles, dates
            As in `irf`.
        """
        return self._by_date("largest_root", [], quantiles, dates)

    def explosive_share(self, *, dates: Any = None) -> xr.DataArray:
        """The share of the kept draws whose largest root is above 1, by date.

        Parameters
        ----------
        dates
            As in `irf`.
        """
        return self._by_date("explosive", [], "mean", dates).rename("explosive_share")

    def volatility(self) -> xr.DataArray:
        """The structural shocks' sds, ``exp(h / 2)``, as (chain, draw, time, variable)."""
        h = self.posterior["h"]
        return h.copy(data=np.exp(h.values / 2)).rename("volatility")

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

    def completed_data(self) -> xr.DataArray:
        """The sample with draws of its missing values, as (chain, draw, time, variable)."""
        design = self.model._design
        data = design.series[design.lags :]
        values = np.broadcast_to(data, self.posterior["h"].shape).copy()
        if "missing" in self.posterior:
            values[:, :, np.isnan(data)] = self.posterior["missing"].values
        return self.posterior["h"].copy(data=values).rename("data")

    @cached_property
    def _stability(self) -> pd.DataFrame:
        """At a dozen dates and from a few hundred draws, which is enough for the summary."""
        positions = np.unique(
            np.linspace(0, len(self.model._design.time) - 1, 12).astype(int)
        ).tolist()
        lagged = len(self.model._design.variables) * self.model.lags
        every = max(1, self.posterior["h"][:, :, 0, 0].size // (400 if lagged <= 20 else 20))
        request = Request(positions)
        slices = self._draws(slice(None, None, every)).slices("largest_root", request.encode([])[1])
        roots = compute_bands(slices, request, None, {}, progress=False).values[..., 0]
        columns = {
            "largest_root": np.median(roots, axis=0),
            "explosive_share": np.mean(roots > 1, axis=0),
        }
        return pd.DataFrame(columns, self._time(request)["time"])

    def _positions(self, dates: Any) -> list[int]:
        time = self.model._design.time
        return list(range(len(time))) if dates is None else date_positions(time, dates)

    def _time(self, request: Request) -> dict[str, Any]:
        return {"time": self.model._design.time[list(request.dates)]}

    def _draw_coords(self) -> dict[str, Any]:
        return {dim: self.posterior[dim].values for dim in ("chain", "draw")}

    def _flat(self, name: str, chosen: Any = slice(None)) -> FloatArray:
        """With one axis of draws."""
        values = self.posterior[name].values
        return values.reshape(values.shape[0] * values.shape[1], *values.shape[2:])[chosen]

    def _draws(self, chosen: Any = slice(None)) -> core.VarDraws:
        design = self.model._design
        coef, a, h = (self._flat(name, chosen) for name in ("coef", "a", "h"))
        imputed = (
            self._flat("missing", chosen) if "missing" in self.posterior else np.empty((len(h), 0))
        )
        return core.VarDraws(
            coef, a, h, design.first_lag, design.lags, design.series, design.sample_exog, imputed
        )

    def _bands(
        self,
        what: str,
        request: Request,
        quantiles: Quantiles,
        threads: int | None,
        progress: bool | None,
    ) -> tuple[Bands, list[str]]:
        shocks, options = request.encode(self.model._design.variables)
        slices = self._draws().slices(what, options)
        return compute_bands(
            slices, request, quantiles, self._draw_coords(), threads, progress
        ), shocks

    def _by_date(
        self, what: str, dims: list[str], quantiles: Quantiles, dates: Any
    ) -> xr.DataArray:
        request = Request(self._positions(dates))
        coords = self._time(request) | dict.fromkeys(dims, self.model._design.variables)
        return self._bands(what, request, quantiles, None, None)[0].label(what, coords)

    def _by_horizon(
        self,
        what: str,
        name: str,
        first: int,
        request: Request,
        quantiles: Quantiles,
        threads: int | None,
        progress: bool | None,
    ) -> xr.DataArray:
        bands, shocks = self._bands(what, request, quantiles, threads, progress)
        steps = range(first, first + request.horizon + 1)
        coords = {"horizon": steps, "response": self.model._design.variables, "shock": shocks}
        result = bands.label(name, self._time(request) | coords)
        return (
            result.sel(shock=list(request.restrictions._rules)) if request.restrictions else result
        )


def _kind(generalised: bool) -> str:
    return "generalised" if flag("generalised", generalised) else "orthogonal"
