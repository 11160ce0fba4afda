"""Figures of a TVP regression's posterior, from their bands."""

import xarray as xr
from matplotlib.figure import Figure

from .paths import bands_over_time


def coefficients_figure(band: xr.DataArray) -> Figure:
    return bands_over_time("Drifting coefficients", band)


def volatility_figure(band: xr.DataArray, name: str) -> Figure:
    figure = bands_over_time("Standard deviation of the error", band.expand_dims(y=[name], axis=2))
    (panel,) = figure.axes
    panel.set_ylim(0, 1.05 * panel.dataLim.y1)
    return figure
