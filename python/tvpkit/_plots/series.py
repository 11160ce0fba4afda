"""The data themselves."""

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from .labels import measured
from .paths import COLOURS, draw_zero, time_grid

_POINTS_AN_INCH = 100  # beyond which a line must be thin to show its shape
_PANELS_A_SCREEN = 20  # beyond which the last row's dates are out of sight


def series_figure(data: pd.DataFrame) -> Figure:
    """A panel for each column, on a scale of its own. A line breaks where values are missing."""
    grid, time = time_grid("The series", map(measured, data), data.index, {})
    width = 0.5 if len(data) > _POINTS_AN_INCH * grid.panel_width else 1.0
    for panel, values in zip(grid.panels, data.to_numpy().T, strict=True):
        if data.shape[1] > _PANELS_A_SCREEN:
            panel.tick_params(labelbottom=True)
        seen = ~np.isnan(values)
        panel.plot(time.x, values, color=COLOURS[0], linewidth=width)
        if (alone := seen & ~np.r_[False, seen[:-1]] & ~np.r_[seen[1:], False]).any():
            panel.plot(time.x[alone], values[alone], ".", color=COLOURS[0], markersize=2.5)
        if (values < 0).any() and (values > 0).any():
            draw_zero(panel)
        if len(data) > 1:  # also where a series starts late or ends early
            panel.set_xlim(time.x.min(), time.x.max())
    return grid.figure
