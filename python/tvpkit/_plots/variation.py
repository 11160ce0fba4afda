"""The posterior probabilities that parameters vary over time."""

from typing import Any

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from .._arguments import FloatArray
from .text import LARGE, NORMAL, SMALL, literal, text_width

_PAGE_WIDTH, _LARGEST_CELL, _SMALLEST_CELL = 6.5, 0.42, 0.13  # inches


def variation_figure(probabilities: xr.Dataset) -> Figure:
    """A table of shaded cells for each of ``coef``, ``a`` and ``h`` that it has."""
    coef = probabilities["coef"]
    names = coef["equation"].values.tolist() if "equation" in coef.dims else [""]
    tables = [("Coefficients", np.atleast_2d(coef), names, coef["regressor"].values.tolist())]
    if "a" in probabilities and len(names) > 1:
        relations = np.full((len(names) - 1,) * 2, np.nan)
        relations[np.tril_indices(len(names) - 1)] = probabilities["a"].values
        tables.append(("Simultaneous relations", relations, names[1:], names[:-1]))
    if "h" in probabilities:
        tables.append(("Volatilities", probabilities["h"].values[None], [""], names))

    cell = float(np.clip(_PAGE_WIDTH / len(tables[0][3]), _SMALLEST_CELL, _LARGEST_CELL))
    left = 0.25 + max(text_width(name, SMALL) for name in names)
    below = [0.3 + 0.72 * max(text_width(name, SMALL) for name in table[3]) for table in tables]
    left = max(left, below[0])
    width = max(4.6, left + cell * len(tables[0][3]) + 1)
    height = 0.5 + sum(0.25 + cell * len(t[2]) + b for t, b in zip(tables, below, strict=True))
    figure = Figure(figsize=(width, height))
    heading = "Posterior probability of varying over time"
    figure.suptitle(heading, y=1 - 0.1 / height, **literal(heading, LARGE))
    down = 0.5
    for (title, values, rows, columns), space in zip(tables, below, strict=True):
        down += 0.25 + cell * len(rows)
        box = (
            left / width,
            1 - down / height,
            cell * len(columns) / width,
            cell * len(rows) / height,
        )
        panel = figure.add_axes(box)
        panel.set_title(title, loc="left", **literal(title, NORMAL))
        _draw_table(panel, values, rows, columns, with_numbers=cell > 0.28)
        down += space
    bar = min(1.5, height - 1)
    place = figure.add_axes(
        (1 - 0.7 / width, 1 - (0.75 + bar) / height, 0.12 / width, bar / height)
    )
    figure.colorbar(figure.axes[0].images[0], place).ax.tick_params(labelsize=SMALL)
    return figure


def _draw_table(
    panel: Axes, values: FloatArray, rows: list[str], columns: list[str], with_numbers: bool
) -> None:
    panel.imshow(values, cmap="Blues", vmin=0, vmax=1, aspect="auto", interpolation="nearest")
    slanted: dict[str, Any] = {"rotation": 45, "ha": "right", "rotation_mode": "anchor"}
    panel.set_xticks(range(len(columns)), columns, **slanted, **literal("".join(columns), SMALL))
    panel.set_yticks(range(len(rows)), rows, **literal("".join(rows), SMALL))
    panel.tick_params(length=0)
    panel.spines[:].set_visible(False)
    for (row, column), value in np.ndenumerate(values) if with_numbers else ():
        if not np.isnan(value):
            colour = "white" if value > 0.6 else "0.1"
            panel.text(column, row, f"{value:.2f}", color=colour, size=7, ha="center", va="center")
