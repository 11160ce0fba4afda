"""Quantities that the core computes draw by draw, labelled."""

from collections.abc import Mapping, Sequence
from typing import Any

import xarray as xr

from .._arguments import flag, one_of, probabilities, whole_number
from .._execution import check_memory, progress_bar, thread_count
from .._native import core


def bands(
    slices: core.Slices,
    name: str,
    coords: Mapping[str, Any],
    draw_coords: Mapping[str, Any],
    quantiles: Sequence[float] | None,
    threads: int | None = None,
    progress: bool | None = None,
) -> xr.DataArray:
    """Evaluate `slices`, which run over `coords`: as quantiles, or for each of `draw_coords`."""
    levels = None if quantiles is None else probabilities("quantiles", quantiles)
    threads = thread_count(threads)
    rows = slices.draws if levels is None else len(levels)
    check_memory(
        8 * slices.width * (rows * slices.count + threads * slices.draws),
        f"the {name}",
        "ask for quantiles, fewer dates or a shorter horizon",
    )
    with progress_bar(progress, slices.count, name, " slices") as report:
        values = slices.bands(levels, threads, report)
    coords = {**(draw_coords if levels is None else {"quantile": levels}), **coords}
    shape = [len(labels) for labels in coords.values()]
    return xr.DataArray(values.reshape(shape), coords, list(coords), name=name)


def response_slices(
    draws: core.VarDraws,
    dates: Sequence[int],
    horizon: int,
    size: str,
    frozen: bool,
    cumulative: bool,
) -> core.Slices:
    """Slices that run over (date, shock, horizon, response)."""
    return draws.impulse_responses(
        dates,
        whole_number("horizon", horizon, 0),
        getattr(core.ShockSize, one_of("size", size, ("average", "date", "unit"))),
        flag("frozen", frozen),
        flag("cumulative", cumulative),
    )
