"""The figure of the CUSUM-of-squares test."""

from typing import TYPE_CHECKING

import numpy as np
import xarray as xr
from matplotlib.figure import Figure

from .grid import Grid
from .paths import draw_band, legend_entries, line_styles
from .time_axis import TimeAxis

if TYPE_CHECKING:
    from .._regression.stability import CusumOfSquares


def cusum_figure(test: "CusumOfSquares") -> Figure:
    styles = line_styles(1)
    levels = [test.significance / 2, 0.5, 1 - test.significance / 2]
    values = np.stack([test.lower, test.path, test.upper])
    band = xr.DataArray(values, {"quantile": levels}, ["quantile", "time"])
    legend = legend_entries(["Share of squared recursive residuals"], styles, band)
    grid = Grid("CUSUM of squares", [f"p-value {test.p_value:.3f}"], 1, legend=legend, aspect=0.55)
    time, (panel,) = TimeAxis(test.path.get_index("time"), grid.panel_width), grid.panels
    draw_band(panel, time.x, values, styles[0], shade=True)
    time.mark(panel.xaxis)
    return grid.figure
