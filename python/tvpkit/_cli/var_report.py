"""The tables and figures that ``tvpkit var`` leaves. Each quantity is computed once."""

import argparse
import warnings
from typing import Any

import xarray as xr

from .._plots.bands import band_levels, band_of
from .._plots.selection import spread_dates
from .._tables import date_positions
from .._var.fit import TVPVARFit
from .._var.model import TVPVAR
from .csv_files import tidy, write_csv
from .output import OutputFolder
from .sampling import SAMPLING_FILES, progress

_TABLES = ["coefficients", "volatilities", "relations", "irf", "irf_constant"]
_FIGURES = ["diagnostics", "coefficients", "volatilities", "relations"]
_FIGURES += ["irf_over_time", "irf_at_dates", "irf_surface"]


class VarReport:
    """Made before sampling, so that a bad option or output folder costs no waiting."""

    def __init__(self, model: TVPVAR, args: argparse.Namespace) -> None:
        self._args = args
        self._design = model._design
        self._levels = band_levels(args.quantiles)
        self._horizons = self._plotted_horizons()
        self._dates = self._plotted_dates()
        absent = ["relations"] if len(self._design.variables) == 1 else []
        self.folder = OutputFolder(
            args,
            SAMPLING_FILES + [f"{name}.csv" for name in _TABLES if name not in absent],
            [name for name in _FIGURES if name not in absent],
        )

    def write(self, fit: TVPVARFit) -> None:
        args = self._args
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
            threads=args.threads,
            progress=progress(args),
        )
        self._write_table("irf", bands)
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
        if self.folder.wants_figures:
            self._write_figures(fit, bands)

    def _write_table(self, name: str, bands: dict[str, xr.DataArray], **more: xr.DataArray) -> None:
        write_csv(self.folder, f"{name}.csv", tidy(bands[name], **more))

    def _write_figures(self, fit: TVPVARFit, bands: dict[str, xr.DataArray]) -> None:
        from .._plots import mcmc, responses, var

        names, lags = self._design.variables, range(1, self._design.lags + 1)
        irf, cumulative = bands["irf"], self._args.cumulative
        self.folder.write_figures(
            {
                "diagnostics": lambda: mcmc.diagnostics_figure(
                    fit._scalar_draws()[0], fit.summary()
                ),
                "coefficients": lambda: var.coefficients_figure(bands["coefficients"], names, lags),
                "volatilities": lambda: var.volatility_figure(bands["volatilities"]),
                "relations": lambda: var.relations_figure(bands["relations"], names),
                "irf_over_time": lambda: responses.over_time_figure(
                    irf, self._horizons, cumulative
                ),
                "irf_at_dates": lambda: responses.at_dates_figure(
                    irf.isel(time=self._dates), bands.get("irf_constant"), cumulative
                ),
                "irf_surface": lambda: responses.surface_figure(irf, cumulative),
            }
        )

    def _plotted_horizons(self) -> list[int]:
        last = self._args.horizon
        steps = self._args.irf_horizons or [1, *(max(1, last * i // 3) for i in (1, 2, 3))]
        if max(steps) > last:
            raise ValueError(f"--irf-horizons {max(steps)} is past --horizon {last}; raise that")
        return sorted(set(steps))

    def _plotted_dates(self) -> list[int]:
        time = self._design.time
        dates: list[Any] = self._args.irf_dates or spread_dates(time)
        if time.dtype.kind == "i":
            dates = [int(date) if str(date).isdecimal() else date for date in dates]
        try:
            return sorted(set(date_positions(time, dates)))
        except ValueError as error:
            raise ValueError(f"--irf-dates: {error}") from None
