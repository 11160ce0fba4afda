"""The plot methods of a TVP-VAR's fit. matplotlib is imported when one is called."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, Literal, cast

import xarray as xr

from .._arguments import RandomSource, flag, whole_number
from .bands import band_levels, band_of
from .selection import chosen, chosen_horizons, spread_dates

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from .._var.fit import TVPVARFit

Names = str | Sequence[str] | None
ShockSize = Literal["average", "date", "unit"]
_BAND = (0.16, 0.5, 0.84)


class VarPlots:
    @property
    def _fit(self) -> TVPVARFit:
        return cast("TVPVARFit", self)

    def plot_volatility(self, *, quantiles: Sequence[float] = _BAND) -> Figure:
        """Plot the standard deviation of each structural shock over time.

        Parameters
        ----------
        quantiles : three floats
            The posterior quantiles of the band's lower edge, the line and the upper edge.
        """
        from .grid import shown
        from .var import volatility_figure

        return shown(volatility_figure(band_of(self._fit.volatility(), quantiles)))

    def plot_relations(self, *, quantiles: Sequence[float] = _BAND) -> Figure:
        """Plot the simultaneous relations, the free elements of A_t^-1, over time.

        Parameters
        ----------
        quantiles : three floats
            As in `plot_volatility`.
        """
        from .grid import shown
        from .var import relations_figure

        band = band_of(self._fit.relations(), quantiles)
        return shown(relations_figure(band, self._fit.model._design.variables))

    def plot_coefficients(
        self,
        *,
        equations: Names = None,
        lags: int | Sequence[int] | None = None,
        quantiles: Sequence[float] = _BAND,
    ) -> Figure:
        """Plot the coefficients over time: a row an equation, a column a variable, a line a lag.

        Parameters
        ----------
        equations, lags : one or several, optional
            Those to show; by default all. Bands are drawn for up to four lags.
        quantiles : three floats
            As in `plot_volatility`.
        """
        from .grid import shown
        from .var import coefficients_figure

        design = self._fit.model._design
        equations = chosen("equations", equations, design.variables)
        lags = [int(lag) for lag in chosen("lags", lags, range(1, design.lags + 1))]
        band = band_of(self._fit.posterior["coef"], quantiles).sel(equation=equations)
        return shown(coefficients_figure(band, design.variables, lags))

    def plot_irf(
        self,
        horizons: int | Sequence[int] = (1, 4, 8, 12),
        *,
        shocks: Names = None,
        responses: Names = None,
        quantiles: Sequence[float] = _BAND,
        size: ShockSize = "average",
        frozen: bool = False,
        cumulative: bool = False,
    ) -> Figure:
        """Plot impulse responses against the date of the shock, a line for each horizon.

        Parameters
        ----------
        horizons : int or sequence of int
            Periods after the shock. A single horizon is drawn with its band.
        shocks, responses : str or sequence of str, optional
            The figure's rows and columns; by default every variable.
        quantiles : three floats
            As in `plot_volatility`.
        size, frozen, cumulative
            As in `irf`.
        """
        from .grid import shown
        from .responses import over_time_figure

        steps, panels = chosen_horizons(horizons), self._panels(shocks, responses)
        irf = self._irf_band(steps[-1], quantiles, None, size, frozen, cumulative)
        return shown(over_time_figure(irf.sel(panels), steps, cumulative))

    def plot_irf_at(
        self,
        dates: Any = None,
        *,
        horizon: int = 12,
        constant: bool = False,
        shocks: Names = None,
        responses: Names = None,
        quantiles: Sequence[float] = _BAND,
        size: ShockSize = "average",
        frozen: bool = False,
        cumulative: bool = False,
        rng: RandomSource = 0,
    ) -> Figure:
        """Plot the responses to shocks at chosen dates against the horizon, with bands.

        Parameters
        ----------
        dates : label or sequence of labels, optional
            By default the middle of each third of the sample.
        horizon : int
            The last step.
        constant : bool
            Add the constant-parameter VAR's responses, with their band between dotted lines.
        shocks, responses, quantiles, size, frozen, cumulative
            As in `plot_irf`.
        rng : int, SeedSequence or Generator
            For the constant VAR's draws.
        """
        from .grid import shown
        from .responses import at_dates_figure

        model, panels = self._fit.model, self._panels(shocks, responses)
        dates = spread_dates(model._design.time) if dates is None else dates
        irf = self._irf_band(horizon, quantiles, dates, size, frozen, cumulative)
        comparison = None
        if flag("constant", constant):
            comparison = model.constant_irf(
                horizon,
                quantiles=quantiles,
                size="unit" if size == "unit" else "average",
                cumulative=cumulative,
                rng=rng,
            ).sel(panels)
        return shown(at_dates_figure(irf.sel(panels), comparison, cumulative))

    def plot_irf_surface(
        self,
        *,
        horizon: int = 12,
        shocks: Names = None,
        responses: Names = None,
        size: ShockSize = "average",
        frozen: bool = False,
        cumulative: bool = False,
    ) -> Figure:
        """Plot the median responses as surfaces over date and horizon.

        The mesh has up to 40 dates and 25 horizons, evenly spaced.

        Parameters
        ----------
        horizon : int
            The last step, at least 1.
        shocks, responses, size, frozen, cumulative
            As in `plot_irf`.
        """
        from .grid import shown
        from .responses import surface_figure

        horizon, panels = whole_number("horizon", horizon, 1), self._panels(shocks, responses)
        irf = self._irf_band(horizon, _BAND, None, size, frozen, cumulative)
        return shown(surface_figure(irf.sel(panels), cumulative))

    def _panels(self, shocks: Names, responses: Names) -> dict[str, list[str]]:
        names = self._fit.model._design.variables
        return {
            "shock": chosen("shocks", shocks, names),
            "response": chosen("responses", responses, names),
        }

    def _irf_band(
        self,
        horizon: int,
        quantiles: Sequence[float],
        dates: Any,
        size: ShockSize,
        frozen: bool,
        cumulative: bool,
    ) -> xr.DataArray:
        return self._fit.irf(
            horizon,
            quantiles=band_levels(quantiles),
            dates=dates,
            size=size,
            frozen=frozen,
            cumulative=cumulative,
        ).drop_duplicates("time")
