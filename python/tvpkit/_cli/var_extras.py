"""The results of ``tvpkit var`` that are made only when asked for, and the missing values."""

import argparse
from collections.abc import Callable
from importlib import import_module
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr

from .._analysis.forecasts import check_forecast_size
from .._analysis.sign_restrictions import SignRestrictions
from .._mcmc.run import DEFAULT_KEEP
from .._plots.bands import band_levels, band_of, fan_of
from .._plots.selection import RECENT_PERIODS
from .._var.fit import TVPVARFit
from .._var.model import TVPVAR
from .csv_files import tidy, write_csv
from .output import OutputFolder
from .sampling import progress
from .var_requests import conditions, future_exog

_ON_REQUEST = ("forecast", "fevd", "connectedness", "historical", "correlations", "stability")
_DRAWS = ("chain", "draw")

# Tables by name, and what draws the figure.
Result = tuple[dict[str, pd.DataFrame], Callable[[], Any]]


class VarExtras:
    """Checks what is asked for at once. Each of `names` has a method, a table and a figure."""

    def __init__(
        self,
        model: TVPVAR,
        exog_ahead: pd.DataFrame,
        restrictions: SignRestrictions | None,
        args: argparse.Namespace,
    ) -> None:
        design = model._design
        self.names = ["missing"] * bool(design.gaps) + [x for x in _ON_REQUEST if getattr(args, x)]
        self.tables = self.names + ["connectedness_pairwise"] * args.connectedness
        for name in ("connectedness", "correlations"):
            if name in self.names and len(design.variables) == 1:
                raise ValueError(f"--{name} needs at least two variables")
        draws = args.chains * min(args.draws, args.keep or DEFAULT_KEEP)
        check_forecast_size(draws, args.forecast or 0, len(design.variables))
        self._args, self._restrictions = args, restrictions
        self._levels = band_levels(args.quantiles)
        self._running = {"threads": args.threads, "progress": progress(args)}
        self._conditions = conditions(args, design.variables)
        self._exog = future_exog(exog_ahead, args.forecast) if args.forecast else None

    def write(self, fit: TVPVARFit, folder: OutputFolder) -> dict[str, Callable[[], Any]]:
        """Write the tables, and return what draws each figure."""
        figures = {}
        for name in self.names:
            tables, figures[name] = getattr(self, f"_{name}")(fit)
            for title, table in tables.items():
                write_csv(folder, f"{title}.csv", table)
        return figures

    def _missing(self, fit: TVPVARFit) -> Result:
        draws, data = fit.completed_data(), fit.model.data
        band = band_of(draws, self._levels)
        gaps = data.iloc[-band.sizes["time"] :].isna().to_numpy().ravel()
        table = tidy(band, mean=draws.mean(_DRAWS))[gaps]
        return {"missing": table}, lambda: _plots("forecasts").missing_figure(band, data)

    def _forecast(self, fit: TVPVARFit) -> Result:
        draws = fit.forecast(
            self._args.forecast,
            exog=self._exog,
            conditions=self._conditions,
            stable=self._args.stable,
            rng=fit.settings["rng"],
            **self._running,
        )
        fan, recent = fan_of(draws, self._levels), fit.model.data.iloc[-RECENT_PERIODS:]
        paths = self._conditions  # The figure is pickled, and must not refer to `self`.
        edges = xr.concat(fan, "quantile").drop_duplicates("quantile").sortby("quantile")
        return (
            {"forecast": tidy(edges, mean=draws.mean(_DRAWS))},
            lambda: _plots("forecasts").forecast_figure(fan, recent, paths),
        )

    def _fevd(self, fit: TVPVARFit) -> Result:
        generalised = self._args.fevd == "generalised"
        options: dict[str, Any] = self._running | {
            "generalised": generalised,
            "stable": self._args.stable,
            "restrictions": None if generalised else self._restrictions,
            "rng": fit.settings["rng"],
        }
        band = fit.fevd(self._args.horizon, quantiles=self._levels, **options)
        mean = fit.fevd(self._args.horizon, quantiles="mean", **options)
        return (
            {"fevd": tidy(band, mean=mean)},
            lambda: _plots("decompositions").fevd_figure(mean, generalised),
        )

    def _connectedness(self, fit: TVPVARFit) -> Result:
        bands = fit.connectedness(
            self._args.horizon, quantiles=self._levels, stable=self._args.stable, **self._running
        )
        single = {"total": tidy(bands["total"].expand_dims(variable=["(all)"], axis=2))}
        single |= {name: tidy(bands[name]) for name in ("to_others", "from_others", "net")}
        pairs = {name: tidy(bands[name]) for name in ("pairwise", "net_pairwise")}
        tables = {
            "connectedness": pd.concat(single, names=["measure"]),
            "connectedness_pairwise": pd.concat(pairs, names=["measure"]),
        }
        return tables, lambda: _plots("decompositions").connectedness_figure(bands)

    def _historical(self, fit: TVPVARFit) -> Result:
        band = fit.historical_decomposition(quantiles=self._levels, **self._running)
        mean = fit.historical_decomposition(quantiles="mean", **self._running)
        table = tidy(band, mean=mean)
        return {"historical": table}, lambda: _plots("decompositions").historical_figure(mean)

    def _correlations(self, fit: TVPVARFit) -> Result:
        band = fit.residual_corr(quantiles=self._levels)
        below = np.tri(band.sizes["variable"], k=-1, dtype=bool)
        table = tidy(band)[np.tile(below.ravel(), band.sizes["time"])]
        return {"correlations": table}, lambda: _plots("var").correlations_figure(band)

    def _stability(self, fit: TVPVARFit) -> Result:
        roots = fit.largest_root(quantiles=None)
        band, share = band_of(roots, self._levels), (roots > 1).mean(_DRAWS)
        table = tidy(band, explosive_share=share)
        return {"stability": table}, lambda: _plots("var").stability_figure(band, share)


def _plots(module: str) -> Any:
    """On first use, so that --no-figures never loads matplotlib."""
    return import_module(f".._plots.{module}", __package__)
