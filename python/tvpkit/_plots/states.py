"""Bands of filtered, smoothed or predicted states."""

from statistics import NormalDist

import xarray as xr
from matplotlib.figure import Figure

from . import shown
from .labels import measured
from .paths import bands_over_time


def central_levels(level: float) -> list[float]:
    if not 0 < level < 1:
        raise ValueError(f"level must lie between 0 and 1, not {level!r}")
    return [(1 - level) / 2, 0.5, (1 + level) / 2]


def plot_bands(quantiles: xr.DataArray) -> Figure:
    titles = [measured(name) for name in quantiles[quantiles.dims[2]].values]
    return shown(bands_over_time("", quantiles, titles))


def plot_normal_bands(mean: xr.DataArray, sd: xr.DataArray, level: float) -> Figure:
    levels = central_levels(level)
    z = xr.DataArray([NormalDist().inv_cdf(p) for p in levels], {"quantile": levels})
    return plot_bands(z * sd + mean)
