"""Quantities that the core computes draw by draw, labelled."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal, TypeAlias

import numpy as np
import xarray as xr

from .._arguments import (
    FloatArray,
    RandomSource,
    flag,
    one_of,
    probabilities,
    seed_words,
    whole_number,
)
from .._errors import warn
from .._execution import check_memory, progress_bar, thread_count
from .._native import core
from .restrictions import SignRestrictions

Quantiles: TypeAlias = Sequence[float] | Literal["mean"] | None
BAND = (0.16, 0.5, 0.84)
_FEWEST_CANDIDATES = 20
_SIZES = ("average", "date", "unit")


@dataclass(frozen=True)
class Request:
    """What is asked of each draw, at the dates in these positions."""

    dates: Sequence[int]
    horizon: int = 0
    size: str = "date"
    frozen: bool = True
    cumulative: bool = False
    stable: bool = False
    restrictions: SignRestrictions | None = None
    rng: RandomSource = None

    def encode(self, variables: list[str]) -> tuple[list[str], core.ResponseOptions]:
        """The shocks in the core's order, and its options."""
        shocks, flat, tries, candidates, seed = variables, list[int](), 1, 1, [0] * 4
        if self.restrictions is not None:
            if not isinstance(self.restrictions, SignRestrictions):
                raise TypeError(f"restrictions must be SignRestrictions, not {self.restrictions!r}")
            if self.size == "unit":
                raise ValueError("rotations need shocks of one sd; use size='average' or 'date'")
            shocks, flat = self.restrictions._encode(variables)
            tries, candidates = self.restrictions._tries, self.restrictions._candidates
            seed = seed_words(self.rng)
        return shocks, core.ResponseOptions(
            self.dates,
            whole_number("horizon", self.horizon, 0),
            _SIZES.index(one_of("size", self.size, _SIZES)),
            flag("frozen", self.frozen),
            flag("cumulative", self.cumulative),
            flag("stable", self.stable),
            flat,
            len(shocks) if flat else 0,
            tries,
            candidates,
            seed,
        )


@dataclass(frozen=True)
class Bands:
    """`values` is (row, slice, width), and its rows run over `leading`."""

    values: FloatArray
    leading: Mapping[str, Any]
    by_date: Mapping[str, Any]

    def label(
        self, name: str, coords: Mapping[str, Any], part: slice = slice(None)
    ) -> xr.DataArray:
        coords = {**self.leading, **coords}
        values = self.values[:, :, part].reshape([len(labels) for labels in coords.values()])
        return xr.DataArray(values, coords, list(coords), name=name).assign_coords(self.by_date)


def compute_bands(
    slices: core.Slices,
    request: Request,
    quantiles: Quantiles,
    draw_coords: Mapping[str, Any],
    threads: int | None = None,
    progress: bool | None = None,
) -> Bands:
    mean = isinstance(quantiles, str) and bool(one_of("quantiles", quantiles, ["mean"]))
    levels = (
        []
        if quantiles is None or isinstance(quantiles, str)
        else probabilities("quantiles", quantiles)
    )
    leading = {"quantile": levels} if levels else {} if mean else draw_coords
    threads = thread_count(threads)
    rows = slices.draws if quantiles is None else max(len(levels), 1)
    check_memory(
        8 * slices.width * (rows * slices.count + threads * slices.draws),
        "the result",
        "ask for quantiles, fewer dates or a shorter horizon",
    )
    with progress_bar(progress, slices.count, "Computing", " dates") as report:
        result = slices.bands(levels, mean, threads, report)
    return Bands(result["values"], leading, _account(result["tallies"], slices.draws, request))


def _account(tallies: FloatArray, draws: int, request: Request) -> dict[str, Any]:
    """Coordinates that say, by date, how many draws were left out and why."""
    explosive, unmet, tries, accepted = tallies.T
    used = draws - explosive - unmet
    by_date = {}
    if request.stable:
        by_date["explosive_draws"] = ("time", explosive.astype(int))
    if request.restrictions is not None:
        by_date["unidentified_draws"] = ("time", unmet.astype(int))
        by_date["acceptance"] = ("time", accepted / np.maximum(tries, 1))
    if request.restrictions is not None and not used.any():
        raise ValueError("no rotation met the restrictions; loosen them, or raise tries")
    weighted = request.restrictions is not None and request.restrictions._candidates > 1
    if weighted and (fewest := np.min(accepted[used > 0] / used[used > 0])) < _FEWEST_CANDIDATES:
        warn(
            f"at some dates a draw has only {fewest:.0f} rotations that meet the restrictions, "
            "too few for the weights that zeros on several shocks need; raise tries",
            UserWarning,
        )
    causes = {"are explosive": explosive, "have no rotation that meets the restrictions": unmet}
    for cause, counts in causes.items():
        if counts.any():
            warn(
                f"{counts.mean() / draws:.1%} of the draws {cause} and are left out: at worst "
                f"{counts.max():.0f} of the {draws} at a date",
                UserWarning,
            )
    return by_date
