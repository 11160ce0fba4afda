"""The tables and figures that ``tvpkit var`` leaves. Each quantity is computed once."""

import argparse
import warnings
from functools import partial
from typing import Any

import pandas as pd
import xarray as xr

from .._execution import check_memory, thread_count
from .._mcmc.run import DEFAULT_KEEP
from .._plots.bands import band_levels, band_of
from .._plots.selection import spread_dates
from .._var.fit import TVPVARFit
from .._var.model import TVPVAR
from .console import say
from .csv_files import tidy, write_csv
from .output import OutputFolder
from .sampling import SAMPLING_FILES, progress
from .var_extras import VarExtras
from .var_requests import positions_of, sign_restrictions

_TABLES = ["coefficients", "volatilities", "relations", "irf", "irf_constant"]
# Slowest first, so that the workers finish together.
_FIGURES = ["irf_surface", "diagnostics", "coefficients", "irf_at_dates", "irf_over_time"]
_FIGURES += ["volatilities", "relations"]
_BYTES_A_ROW, _CONSTANT_DRAWS = 120, 4_000


class VarReport:
    """Made before sampling, so that a bad option or output folder costs no waiting."""

    def __init__(self, model: TVPVAR, exog_ahead: pd.DataFrame, args: argparse.Namespace) -> None:
        self._args = args
        self._design = model._design
        self._check_size()
        self._levels = band_levels(args.quantiles)
        self._horizons = self._plotted_horizons()
        time = self._design.time
        self._dates = positions_of("--irf-dates", args.irf_dates or spread_dates(time), time)
        self._restrictions = sign_restrictions(args, self._design.variables)
        self._extras = VarExtras(model, exog_ahead, self._restrictions, args)
        self._evaluation = None
        if args.evaluate is not None:
            from .var_evaluation import VarEvaluation

            self._evaluation = VarEvaluation(model, args)
        # Its closed form is for recursive shocks and complete data.
        self._has_constant_var = self._restrictions is None and not self._design.gaps
        absent = ["relations"] if len(self._design.variables) == 1 else []
        absent += [] if self._has_constant_var else ["irf_constant"]
        tables = (
            _TABLES + self._extras.tables + (self._evaluation.tables if self._evaluation else [])
        )
        self.folder = OutputFolder(
            args,
            SAMPLING_FILES + [f"{name}.csv" for name in tables if name not in absent],
            [name for name in _FIGURES + self._extras.names if name not in absent],
        )

    def write(self, fit: TVPVARFit) -> None:
        args = self._args
        say(_stability_line(fit), args.quiet)
        bands = {"coefficients": band_of(fit.posterior["coef"], self._levels)}
        self._write_table("coefficients", bands, mean=fit.mean["coef"], sd=fit.sd["coef"])
        for name, compute in (("volatilities", fit.volatility), ("relations", fit.relations)):
            if (draws := compute()).size:
                bands[name] = band_of(draws, self._levels)
                self._write_table(name, bands, mean=draws.mean(("chain", "draw"), skipna=False))
        bands["irf"] = fit.irf(
            args.horizon,
            quantiles=self._levels,
            size=args.shock_size,
            frozen=args.frozen,
            cumulative=args.cumulative,
            stable=args.stable,
            restrictions=self._restrictions,
            rng=fit.settings["rng"],
            threads=args.threads,
            progress=progress(args),
        )
        self._write_table("irf", bands)
        if self._restrictions is not None:
            share = bands["irf"]["acceptance"].values
            say(
                f"Sign restrictions: {share.mean():.1%} of rotations accepted, "
                f"from {share.min():.1%} to {share.max():.1%} by date",
                args.quiet,
            )
        if self._has_constant_var:
            self._write_constant_responses(fit, bands)
        extra_figures = self._extras.write(fit, self.folder)
        if self.folder.wants_figures:
            self.folder.write_figures(self._figures(fit, bands) | extra_figures)
        if self._evaluation:
            self._evaluation.write(fit.settings["rng"], self.folder)

    def _write_constant_responses(self, fit: TVPVARFit, bands: dict[str, xr.DataArray]) -> None:
        args = self._args
        try:
            bands["irf_constant"] = fit.model.constant_irf(
                args.horizon,
                quantiles=self._levels,
                size="unit" if args.shock_size == "unit" else "average",
                cumulative=args.cumulative,
                rng=fit.settings["rng"],
            )
        except ValueError as error:
            warnings.warn(f"{error}, so its responses are left out", stacklevel=1)
        else:
            self._write_table("irf_constant", bands)

    def _write_table(self, name: str, bands: dict[str, xr.DataArray], **more: xr.DataArray) -> None:
        write_csv(self.folder, f"{name}.csv", tidy(bands[name], **more))

    def _figures(self, fit: TVPVARFit, bands: dict[str, xr.DataArray]) -> dict[str, Any]:
        from .._plots import mcmc, responses, var

        names, lags = self._design.variables, range(1, self._design.lags + 1)
        irf, cumulative = bands["irf"], self._args.cumulative
        return {
            "diagnostics": partial(mcmc.diagnostics_figure, fit._scalar_draws()[0], fit.summary()),
            "coefficients": partial(
                var.coefficients_figure, bands["coefficients"], names, lags, list(self._design.exog)
            ),
            "volatilities": partial(var.volatility_figure, bands["volatilities"]),
            "relations": partial(var.relations_figure, bands.get("relations"), names),  # type: ignore[arg-type]
            "irf_over_time": partial(responses.over_time_figure, irf, self._horizons, cumulative),
            "irf_at_dates": partial(
                responses.at_dates_figure,
                irf.isel(time=self._dates),
                bands.get("irf_constant"),
                cumulative,
            ),
            "irf_surface": partial(responses.surface_figure, irf, cumulative),
        }

    def _check_size(self) -> None:
        args, cells = self._args, len(self._design.variables) ** 2
        draws = (
            thread_count(args.threads) * args.chains * min(args.draws, args.keep or DEFAULT_KEEP)
        )
        # A step holds a row of the table for each date, and the draws of the dates in hand.
        step = cells * (_BYTES_A_ROW * len(self._design.time) + 8 * max(draws, _CONSTANT_DRAWS))
        check_memory(step * (args.horizon + 1), "the responses", "lower --horizon or --keep")
        last = max(args.sign_horizons or [0])
        check_memory(8 * cells * draws * last, "the restricted responses", "lower --sign-horizons")

    def _plotted_horizons(self) -> list[int]:
        last = self._args.horizon
        steps = self._args.irf_horizons or [1, *(max(1, last * i // 3) for i in (1, 2, 3))]
        if max(steps) > last:
            raise ValueError(f"--irf-horizons {max(steps)} is past --horizon {last}; raise that")
        return sorted(set(steps))


def _stability_line(fit: TVPVARFit) -> str:
    attrs = fit.summary().attrs
    roots, shares = (pd.Series(attrs[name]) for name in ("largest_root", "explosive_share"))
    return (
        f"Stability at {len(roots)} dates: median largest root {roots.min():.3f} to "
        f"{roots.max():.3f}; {shares.mean():.1%} of draws explosive, at worst {shares.max():.1%}"
    )
