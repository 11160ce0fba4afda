"""Figures of a TVP regression: its posterior bands, and the CUSUM of squares."""

import xarray as xr
from matplotlib.figure import Figure

from .grid import Grid
from .labels import measured
from .paths import bands_over_time, draw_band, legend_entries, line_styles
from .time_axis import TimeAxis


def cusum_figure(band: xr.DataArray, p_value: float) -> Figure:
    """`band` is (quantile, time): the lower bound, the path and the upper bound."""
    styles = line_styles(1)
    legend = legend_entries(["Share of squared recursive residuals"], styles, band)
    grid = Grid("CUSUM of squares", [f"p-value {p_value:.3f}"], 1, legend=legend, aspect=0.55)
    time, (panel,) = TimeAxis(band.get_index("time"), grid.panel_width), grid.panels
    draw_band(panel, time.x, band.values, styles[0], shade=True)
    time.mark(panel.xaxis)
    return grid.figure


def coefficients_figure(band: xr.DataArray) -> Figure:
    titles = [measured(name) for name in band["regressor"].values]
    return bands_over_time("Drifting coefficients", band, titles)


def volatility_figure(band: xr.DataArray, name: str) -> Figure:
    band = band.expand_dims(y=[measured(name)], axis=2)
    figure = bands_over_time("Standard deviation of the error", band)
    (panel,) = figure.axes
    panel.set_ylim(0, 1.05 * panel.dataLim.y1)
    return figure
