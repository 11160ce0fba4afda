"""The figures of the papers' studies."""

from collections.abc import Mapping

import pandas as pd
from matplotlib.figure import Figure
from matplotlib.patches import Patch
from matplotlib.ticker import MaxNLocator

from .grid import Grid
from .paths import draw_band, draw_zero, legend_entries, line_styles

_EDGES = ["lower", "upper"]


def line_panels(
    heading: str,
    panels: Mapping[str, pd.DataFrame],
    columns: int = 1,
    *,
    xlabel: str = "",
    zero: bool = False,
    same_scale: bool = False,
) -> Figure:
    """A panel for each table, and a line for each column against the index of whole numbers.

    The tables have the same columns. ``lower`` and ``upper`` are a 95% band around the first line.
    `same_scale` gives the panels of each column one vertical axis.
    """
    first = next(iter(panels.values()))
    labels = list(first.columns.drop(_EDGES, errors="ignore"))
    styles, banded = line_styles(len(labels)), "lower" in first
    legend = legend_entries(labels, styles, None)
    if banded:
        legend["95% band"] = Patch(color=styles[0]["color"], alpha=0.18, linewidth=0)
    aspect = 0.68 if columns > 2 else 0.5
    grid = Grid(heading, list(panels), columns, legend=legend, xlabel=xlabel, aspect=aspect)
    for number, (panel, table) in enumerate(zip(grid.panels, panels.values(), strict=True)):
        if same_scale and number >= columns:
            panel.sharey(grid.panels[number % columns])
        x = table.index.to_numpy(dtype=float)
        for label, style in zip(labels, styles, strict=True):
            shade = banded and label == labels[0]
            rows = ["lower", label, "upper"] if shade else [label] * 3
            draw_band(panel, x, table[rows].to_numpy().T, style, shade)
        panel.xaxis.set_major_locator(MaxNLocator(6, steps=[1, 2, 4, 5, 10], integer=True))
        if zero:
            draw_zero(panel)
    return grid.figure
