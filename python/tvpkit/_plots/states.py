"""Normal bands around filtered, smoothed or predicted means."""

from statistics import NormalDist

import xarray as xr
from matplotlib.figure import Figure

from .grid import shown
from .paths import bands_over_time


def plot_normal_bands(mean: xr.DataArray, sd: xr.DataArray, level: float) -> Figure:
    if not 0 < level < 1:
        raise ValueError(f"level must lie between 0 and 1, not {level!r}")
    levels = [(1 - level) / 2, 0.5, (1 + level) / 2]
    z = xr.DataArray([NormalDist().inv_cdf(p) for p in levels], {"quantile": levels})
    return shown(bands_over_time("", z * sd + mean))
