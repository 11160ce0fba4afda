"""Quantities that the core computes draw by draw, reduced over the draws and labelled."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, Literal, TypeAlias

import xarray as xr

from .._arguments import (
    FloatArray,
    RandomSource,
    flag,
    one_of,
    probabilities,
    whole_number,
)
from .._errors import warn
from .._execution import check_memory, progress_bar, thread_count
from .._native import core
from .._plots.bands import BAND, NO_BAND
from .identification import Identification, shock_names
from .paths import VarPaths

Quantiles: TypeAlias = Sequence[float] | Literal["mean", "point"] | None
ShockSize: TypeAlias = Literal["average", "date", "unit"]
_SIZES = ("average", "date", "unit")
_PAIRS = ("variable", "other_variable")
# In the core's order, with their dimensions after time.
_FEATURES = {
    "coef": ("equation", "regressor"),
    "volatility": ("variable",),
    "relations": ("pair",),
    "residual_sd": ("variable",),
    "residual_cov": _PAIRS,
    "residual_corr": _PAIRS,
    "largest_root": (),
    "explosive": (),
}


@dataclass(frozen=True)
class Bands:
    """`values` is (row, slice, width). `leading` labels the rows, and the slices where dated."""

    values: FloatArray
    tallies: FloatArray
    leading: Mapping[str, Any]
    by_date: Mapping[str, Any]
    attrs: Mapping[str, Any]

    def split(self, dim: str, labels: Sequence[Any]) -> "Bands":
        """Where the width runs over `labels` first."""
        values = self.values.reshape(len(self.values), self.values.shape[1] * len(labels), -1)
        return replace(self, values=values, leading={**self.leading, dim: labels})

    def label(
        self, name: str, coords: Mapping[str, Any], part: slice = slice(None)
    ) -> xr.DataArray:
        coords = {**self.leading, **coords}
        values = self.values[:, :, part].reshape([len(labels) for labels in coords.values()])
        result = xr.DataArray(values, coords, list(coords), name=name, attrs=self.attrs)
        return result.assign_coords(self.by_date)


@dataclass
class Query:
    """What every request of the analysis has: the paths, the dates, and how draws are reduced."""

    paths: VarPaths
    quantiles: Quantiles
    dates: Any = None
    threads: int | None = None
    progress: bool | None = None

    def __post_init__(self) -> None:
        quantiles = self.quantiles
        word = isinstance(quantiles, str) and one_of("quantiles", quantiles, ("mean", "point"))
        if word == "point" or quantiles is NO_BAND:
            self.paths = self.paths.point or self.paths
        elif not self.paths.draws and not (word or quantiles is None or quantiles is BAND):
            raise ValueError("this fit has no draws, so it has no quantiles; DiscountVAR's has")
        if not self.paths.draws and quantiles is not NO_BAND:
            self.quantiles = "mean"  # of one

    def reduce(self, slices: core.Slices) -> Bands:
        quantiles, threads = self.quantiles, thread_count(self.threads)
        mean = isinstance(quantiles, str)
        levels = [] if quantiles is None or mean else probabilities("quantiles", quantiles)  # type: ignore[arg-type]
        rows = slices.draws if quantiles is None else max(len(levels), 1)
        check_memory(
            8 * slices.width * (rows * slices.count + threads * slices.draws),
            "the result",
            "ask for quantiles, fewer dates or a shorter horizon",
        )
        with progress_bar(self.progress, slices.count, "Computing", " dates") as report:
            result = slices.bands(levels, mean, threads, report)
        leading = {"quantile": levels} if levels else {} if mean else self.paths.draws
        attrs = {"draws": slices.draws} if self.paths.draws and quantiles is not None else {}
        return Bands(result["values"], result["tallies"], leading, {}, attrs)

    def on_most_draws(
        self, ahead: int = 0, *, average_size: bool = False, every_date: bool = False
    ) -> "Query":
        """The same query on the grid's draws where that is exact, or else on the whole ones.

        A result at t needs the dates up to t + `ahead`, and perhaps the recursive shocks at their
        `average_size`, or `every_date`.
        """
        paths, grid, last = self.paths, self.paths.grid, len(self.paths.time) - 1
        if grid is None:
            return self
        positions, held = paths.positions(self.dates), set(grid.held)
        whole = replace(self, paths=replace(paths, grid=None), dates=paths.time[positions])
        if self.quantiles is None and not grid.by_default:  # They match those of `posterior`.
            return whole
        if len(held) > last and (every_date or average_size):
            return replace(whole, paths=grid.at(grid.held))
        at = None if every_date else grid.at_average_size if average_size else grid.at
        needs = {t: range(t, min(t + ahead, last) + 1) for t in {*positions, *grid.shown}}
        exact = {t for t, dates in needs.items() if at and held.issuperset(dates)}
        if self.dates is None and grid.by_default and any(t + ahead <= last for t in exact):
            positions = [t for t in positions if t in exact]
        if at and exact.issuperset(positions):
            needed = sorted({date for t in positions for date in needs[t]})
            return replace(self, paths=at(needed), dates=paths.time[positions])
        if at is None:
            cause = "it needs each draw at every date, as an average shock's size may"
            remedy = "Responses can take size='date'. Otherwise sample with a higher keep"
        elif held.issuperset(positions):
            cause = f"it needs the {ahead} dates after each one"
            remedy = "Use frozen=True, or sample with a higher keep or (for 12 steps) band_dates"
        else:
            cause = "it is at other dates"
            remedy = "Ask for dates=fit.band_dates, or sample with these dates as band_dates"
            remedy += ". Responses at most of those need frozen=True" * bool(ahead)
        warn(
            f"this result rests on {paths.source.draws:,} draws. The fit has {grid.draws:,} at "
            f"{len(grid.shown):,} dates, but {cause}. {remedy}",
            UserWarning,
        )
        return whole

    def by_date(self, compute: Callable[..., core.Slices], *arguments: Any) -> Bands:
        """`compute` is a function of the core, of the paths, the dates and `arguments`."""
        positions = self.paths.positions(self.dates)
        bands = self.reduce(compute(self.paths.source, positions, *arguments))
        return replace(bands, leading={**bands.leading, "time": self.paths.time[positions]})

    def feature(self, name: str) -> xr.DataArray:
        design = self.paths.design
        labels = {"regressor": design.regressors, "pair": design.pairs}
        coords = {dim: labels.get(dim, design.variables) for dim in _FEATURES[name]}
        bands = self.on_most_draws().by_date(core.features, list(_FEATURES).index(name))
        return bands.label(name, coords)

    def of_responses(
        self,
        compute: Callable[..., core.Slices],
        horizon: int,
        *arguments: Any,
        size: ShockSize = "date",
        frozen: bool = True,
        cumulative: bool = False,
        stable: bool = False,
        generalised: bool = False,
        restrictions: Identification | None = None,
        rng: RandomSource = None,
    ) -> tuple[Bands, list[str]]:
        """As `by_date`, with the options of the responses first. Also the shocks, in its order."""
        shocks, scheme = shock_names(restrictions, self.paths.design.variables), None
        if restrictions is not None:
            if size == "unit":
                raise ValueError("rotations need shocks of one sd; use size='average' or 'date'")
            scheme, shocks = restrictions._scheme(self.paths, rng)
        options = core.ResponseOptions(
            whole_number("horizon", horizon, 0),
            _SIZES.index(one_of("size", size, _SIZES)),
            flag("frozen", frozen),
            flag("cumulative", cumulative),
            flag("stable", stable),
            scheme,
        )
        ahead = max(0 if frozen else horizon, restrictions._last_step() if restrictions else 0)
        # Other shocks than the recursive ones need each date's sds as well as their averages.
        average, rotated = size == "average", bool(restrictions or generalised)
        query = self.on_most_draws(ahead, average_size=average, every_date=average and rotated)
        bands = query.by_date(compute, options, *arguments)
        left_out = _account(bands.tallies, query.paths.source.draws, stable, restrictions)
        return replace(bands, by_date={name: ("time", x) for name, x in left_out.items()}), shocks

    def by_horizon(
        self,
        name: str,
        compute: Callable[..., core.Slices],
        steps: range,
        *more: Any,
        **options: Any,
    ) -> xr.DataArray:
        """`of_responses`, labelled (..., horizon, response, shock)."""
        variables = self.paths.design.variables
        bands, shocks = self.of_responses(compute, len(steps) - 1, *more, **options)
        result = bands.label(name, {"horizon": steps, "response": variables, "shock": shocks})
        listed = shock_names(options.get("restrictions"), variables)
        return result if listed == shocks else result.sel(shock=listed)


def _account(
    tallies: FloatArray, draws: int, stable: bool, restrictions: Identification | None
) -> dict[str, Any]:
    """By date, how many draws were left out and why."""
    explosive, unmet, tries, accepted = tallies.T
    by_date: dict[str, Any] = {"explosive_draws": explosive.astype(int)} if stable else {}
    if restrictions is not None:
        by_date["unidentified_draws"] = unmet.astype(int)
        by_date |= restrictions._account(draws - explosive - unmet, tries, accepted)
    causes = {"are explosive": explosive, "have no rotation that meets the restrictions": unmet}
    for cause, counts in causes.items():
        if counts.any():
            warn(
                f"{counts.mean() / draws:.1%} of the draws {cause} and are left out: at worst "
                f"{counts.max():.0f} of the {draws} at a date",
                UserWarning,
            )
    return by_date
