"""Figures of a TVP-VAR's parameters, from their bands."""

from collections.abc import Sequence

import xarray as xr
from matplotlib.figure import Figure

from .grid import Grid
from .paths import bands_over_time, draw_band, draw_zero, legend_entries, line_styles
from .time_axis import TimeAxis

_MOST_SHADED_LAGS = 4


def volatility_figure(band: xr.DataArray) -> Figure:
    figure = bands_over_time("Standard deviations of the structural shocks", band)
    for panel in figure.axes:
        panel.set_ylim(0, 1.05 * panel.dataLim.y1)
    return figure


def relations_figure(band: xr.DataArray, variables: Sequence[str]) -> Figure:
    titles = [f"{cause} → {name}" for i, name in enumerate(variables) for cause in variables[:i]]
    if not titles:
        raise ValueError("a model of one variable has no simultaneous relations to plot")
    return bands_over_time("Simultaneous relations", band, titles, zero=True)


def coefficients_figure(
    band: xr.DataArray, variables: Sequence[str], lags: Sequence[int]
) -> Figure:
    """A row an equation, a column for the intercept and for each variable, and a line a lag."""
    styles = line_styles(len(lags))
    shade = len(lags) <= _MOST_SHADED_LAGS
    panels = []  # (title, equation, [(regressor, style)])
    for equation in band["equation"].values:
        if "const" in band.get_index("regressor"):
            lines = [("const", styles[0] | {"color": "0.2"})]
            panels.append((f"{equation}: intercept", equation, lines))
        for name in variables:
            lines = [(f"{name}.L{lag}", style) for lag, style in zip(lags, styles, strict=True)]
            panels.append((f"{equation} on {name}", equation, lines))
    grid = Grid(
        "Coefficients",
        [title for title, _, _ in panels],
        len(panels) // band.sizes["equation"],
        legend=legend_entries([f"Lag {lag}" for lag in lags], styles, band if shade else None),
    )
    time = TimeAxis(band.get_index("time"), grid.panel_width)
    for panel, (_, equation, lines) in zip(grid.panels, panels, strict=True):
        for regressor, style in lines:
            values = band.sel(equation=equation, regressor=regressor).values
            draw_band(panel, time.x, values, style, shade)
        draw_zero(panel)
        time.mark(panel.xaxis)
    return grid.figure
