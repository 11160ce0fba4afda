"""The plot methods for a TVP-VAR's forecasts, decompositions, stability and missing values."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, cast

from .._arguments import RandomSource, whole_number
from .._tables import named_paths
from .bands import BAND, band_levels, band_of, fan_of
from .selection import RECENT_PERIODS

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from .._var.fit import TVPVARFit
    from .._var.restrictions import SignRestrictions


class VarAnalysisPlots:
    @property
    def _fit(self) -> TVPVARFit:
        return cast("TVPVARFit", self)

    def plot_forecast(
        self,
        steps: int = 12,
        *,
        history: int = RECENT_PERIODS,
        exog: Any = None,
        conditions: Any = None,
        stable: bool = False,
        quantiles: Sequence[float] = BAND,
        rng: RandomSource = 0,
    ) -> Figure:
        """Plot a fan chart of each variable after its recent data.

        Parameters
        ----------
        steps, exog, conditions, stable, rng
            As in `forecast`.
        history : int
            The number of past periods to show.
        quantiles : three floats
            As in `plot_volatility`. The fan adds the 50% and 90% bands.
        """
        from .forecasts import forecast_figure
        from .grid import shown

        recent = self._fit.model.data.iloc[-whole_number("history", history, 1) :]
        draws = self._fit.forecast(steps, exog=exog, conditions=conditions, stable=stable, rng=rng)
        conditioned = named_paths(conditions, "conditions", self._fit.model._design.variables)
        return shown(forecast_figure(fan_of(draws, quantiles), recent, conditioned))

    def plot_fevd(
        self,
        horizon: int = 12,
        *,
        generalised: bool = False,
        stable: bool = False,
        restrictions: SignRestrictions | None = None,
        rng: RandomSource = 0,
    ) -> Figure:
        """Plot the shocks' mean shares of each forecast error variance, stacked, over time.

        Parameters
        ----------
        horizon : int
            The forecasts are this many periods ahead.
        generalised, stable, restrictions, rng
            As in `fevd`.
        """
        from .decompositions import fevd_figure
        from .grid import shown

        mean = self._fit.fevd(
            horizon,
            generalised=generalised,
            quantiles="mean",
            stable=stable,
            restrictions=restrictions,
            rng=rng,
        )
        return shown(fevd_figure(mean, generalised))

    def plot_connectedness(
        self,
        horizon: int = 12,
        *,
        generalised: bool = True,
        stable: bool = False,
        quantiles: Sequence[float] = BAND,
    ) -> Figure:
        """Plot the total connectedness, and each variable's net connectedness, over time.

        Parameters
        ----------
        horizon, generalised, stable
            As in `connectedness`.
        quantiles : three floats
            As in `plot_volatility`.
        """
        from .decompositions import connectedness_figure
        from .grid import shown

        bands = self._fit.connectedness(
            horizon, generalised=generalised, stable=stable, quantiles=band_levels(quantiles)
        )
        return shown(connectedness_figure(bands))

    def plot_historical_decomposition(self) -> Figure:
        """Plot each recursive shock's mean contribution to the data less their baseline."""
        from .decompositions import historical_figure
        from .grid import shown

        return shown(historical_figure(self._fit.historical_decomposition(quantiles="mean")))

    def plot_correlations(self, *, quantiles: Sequence[float] = BAND) -> Figure:
        """Plot the correlation of each pair of reduced-form residuals over time.

        Parameters
        ----------
        quantiles : three floats
            As in `plot_volatility`.
        """
        from .grid import shown
        from .var import correlations_figure

        return shown(correlations_figure(self._fit.residual_corr(quantiles=band_levels(quantiles))))

    def plot_stability(self, *, quantiles: Sequence[float] = BAND) -> Figure:
        """Plot the largest root and the share of explosive draws over time.

        Parameters
        ----------
        quantiles : three floats
            As in `plot_volatility`.
        """
        from .grid import shown
        from .var import stability_figure

        roots = self._fit.largest_root(quantiles=None)
        share = (roots > 1).mean(("chain", "draw"))
        return shown(stability_figure(band_of(roots, quantiles), share))

    def plot_missing(self, *, quantiles: Sequence[float] = BAND) -> Figure:
        """Plot each variable that has gaps, with the posterior of its missing values.

        Parameters
        ----------
        quantiles : three floats
            As in `plot_volatility`.
        """
        from .forecasts import missing_figure
        from .grid import shown

        fit = self._fit
        if not fit.model._design.gaps:
            raise ValueError("the data have no missing values to plot")
        return shown(missing_figure(band_of(fit.completed_data(), quantiles), fit.model.data))
