"""The plot methods of a TVP-VAR's fit. matplotlib is imported when one is called."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, Literal

import xarray as xr

from .._arguments import RandomSource, flag, whole_number
from .bands import BAND, band_levels, band_of
from .selection import chosen, chosen_horizons, spread_dates
from .var_analysis_methods import VarAnalysisPlots

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from .._var.restrictions import SignRestrictions

Names = str | Sequence[str] | None
ShockSize = Literal["average", "date", "unit"]


class VarPlots(VarAnalysisPlots):
    def plot_volatility(self, *, quantiles: Sequence[float] = BAND) -> Figure:
        """Plot the standard deviation of each structural shock over time.

        Parameters
        ----------
        quantiles : three floats
            The posterior quantiles of the band's lower edge, the line and the upper edge.
        """
        from .grid import shown
        from .var import volatility_figure

        return shown(volatility_figure(band_of(self._fit.volatility(), quantiles)))

    def plot_relations(self, *, quantiles: Sequence[float] = BAND) -> Figure:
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
        quantiles: Sequence[float] = BAND,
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
        return shown(coefficients_figure(band, design.variables, lags, list(design.exog)))

    def plot_irf(
        self,
        horizons: int | Sequence[int] = (1, 4, 8, 12),
        *,
        shocks: Names = None,
        responses: Names = None,
        quantiles: Sequence[float] = BAND,
        size: ShockSize = "average",
        frozen: bool = False,
        cumulative: bool = False,
        stable: bool = False,
        restrictions: SignRestrictions | None = None,
        rng: RandomSource = 0,
    ) -> Figure:
        """Plot impulse responses against the date of the shock, a line for each horizon.

        Parameters
        ----------
        horizons : int or sequence of int
            Periods after the shock. A single horizon is drawn with its band.
        shocks, responses : str or sequence of str, optional
            The figure's rows and columns; by default all of them.
        quantiles : three floats
            As in `plot_volatility`.
        size, frozen, cumulative, stable, restrictions, rng
            As in `irf`.
        """
        from .grid import shown
        from .responses import over_time_figure

        steps = chosen_horizons(horizons)
        irf = self._irf_band(
            steps[-1],
            quantiles,
            shocks,
            responses,
            size=size,
            frozen=frozen,
            cumulative=cumulative,
            stable=stable,
            restrictions=restrictions,
            rng=rng,
        )
        return shown(over_time_figure(irf, steps, cumulative))

    def plot_irf_at(
        self,
        dates: Any = None,
        *,
        horizon: int = 12,
        constant: bool = False,
        shocks: Names = None,
        responses: Names = None,
        quantiles: Sequence[float] = BAND,
        size: ShockSize = "average",
        frozen: bool = False,
        cumulative: bool = False,
        stable: bool = False,
        restrictions: SignRestrictions | None = None,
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
            They are recursive, and need complete data.
        shocks, responses, quantiles, size, frozen, cumulative, stable, restrictions
            As in `plot_irf`.
        rng : int, SeedSequence or Generator
            For the rotations and the constant VAR's draws.
        """
        from .grid import shown
        from .responses import at_dates_figure

        model = self._fit.model
        if flag("constant", constant) and restrictions is not None:
            raise ValueError("the constant VAR's shocks are recursive; leave out constant=True")
        dates = spread_dates(model._design.time) if dates is None else dates
        irf = self._irf_band(
            horizon,
            quantiles,
            shocks,
            responses,
            dates=dates,
            size=size,
            frozen=frozen,
            cumulative=cumulative,
            stable=stable,
            restrictions=restrictions,
            rng=rng,
        )
        comparison = None
        if constant:
            comparison = model.constant_irf(
                horizon,
                quantiles=quantiles,
                size="unit" if size == "unit" else "average",
                cumulative=cumulative,
                rng=rng,
            ).sel(shock=irf["shock"], response=irf["response"])
        return shown(at_dates_figure(irf, comparison, cumulative))

    def plot_irf_surface(
        self,
        *,
        horizon: int = 12,
        shocks: Names = None,
        responses: Names = None,
        size: ShockSize = "average",
        frozen: bool = False,
        cumulative: bool = False,
        stable: bool = False,
        restrictions: SignRestrictions | None = None,
        rng: RandomSource = 0,
    ) -> Figure:
        """Plot the median responses as surfaces over date and horizon.

        The mesh has up to 30 dates and 25 horizons, evenly spaced.

        Parameters
        ----------
        horizon : int
            The last step, at least 1.
        shocks, responses, size, frozen, cumulative, stable, restrictions, rng
            As in `plot_irf`.
        """
        from .grid import shown
        from .responses import surface_figure

        horizon = whole_number("horizon", horizon, 1)
        irf = self._irf_band(
            horizon,
            BAND,
            shocks,
            responses,
            size=size,
            frozen=frozen,
            cumulative=cumulative,
            stable=stable,
            restrictions=restrictions,
            rng=rng,
        )
        return shown(surface_figure(irf, cumulative))

    def _irf_band(
        self,
        horizon: int,
        quantiles: Sequence[float],
        shocks: Names,
        responses: Names,
        **options: Any,
    ) -> xr.DataArray:
        """`options` are those of `irf`. The choice of panels is checked before it runs."""
        names = self._fit.model._design.variables
        named = list(getattr(options["restrictions"], "_rules", names))
        panels = {
            "shock": chosen("shocks", shocks, named),
            "response": chosen("responses", responses, names),
        }
        irf = self._fit.irf(horizon, quantiles=band_levels(quantiles), **options)
        return irf.drop_duplicates("time").sel(panels)
