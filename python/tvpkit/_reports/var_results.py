"""Each function adds one result of any VAR's fit to a folder, and computes it once."""

import warnings
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr

from .. import _plots
from .._analysis.connectedness_plots import shares_note
from .._analysis.constant import CONSTANT_DRAWS, constant_responses
from .._analysis.design import Design
from .._analysis.forecasts import VarForecasts
from .._analysis.plot_methods import VarResults
from .._plots.bands import band_of, fan_of
from .._plots.selection import RECENT_PERIODS
from .connectedness_text import table_text, totals_text
from .csv_files import tidy, tidy_measures
from .folder import OutputFolder
from .var_options import VarOptions

_DRAWS = ("chain", "draw")


def coefficients(design: Design, folder: OutputFolder, band: xr.DataArray, **more: Any) -> None:
    labels = design.variables, range(1, design.lags + 1), list(design.exog)
    table = tidy(band, **more)
    folder.add("coefficients", table, lambda: _plots.var.coefficients_figure(band, *labels))


def volatilities(fit: VarResults, folder: OutputFolder, ask: VarOptions) -> None:
    band = band_of(draws := fit.volatility(), ask.quantiles)
    table = tidy(band, mean=draws.mean(_DRAWS, skipna=False))
    folder.add("volatilities", table, lambda: _plots.var.volatility_figure(band))


def relations(fit: VarResults, folder: OutputFolder, ask: VarOptions) -> None:
    band, names = band_of(draws := fit.relations(), ask.quantiles), fit._paths.design.variables
    table = tidy(band, mean=draws.mean(_DRAWS, skipna=False))
    folder.add("relations", table, lambda: _plots.var.relations_figure(band, names))


def responses(fit: VarResults, folder: OutputFolder, ask: VarOptions, *, constant: bool) -> None:
    """With `constant`, the constant-parameter VAR's as well."""
    names = ("quantiles", "size", "frozen", "cumulative", "stable", "restrictions", "rng")
    irf, paths, summed = fit.irf(ask.horizon, **ask.keywords(*names)), fit._paths, ask.cumulative
    folder.add("irf", tidy(irf))
    if "acceptance" in irf.coords:
        share = irf["acceptance"].values
        folder.say(
            f"Sign restrictions: {share.mean():.1%} of rotations accepted, "
            f"from {share.min():.1%} to {share.max():.1%} by date"
        )
    rival, size = None, "unit" if ask.size == "unit" else "average"
    if constant:
        try:
            rival = constant_responses(
                paths.design, ask.horizon, ask.quantiles, size, summed, CONSTANT_DRAWS, ask.rng
            )
        except ValueError as error:
            warnings.warn(f"{error}, so its responses are left out", stacklevel=1)
        else:
            folder.add("irf_constant", tidy(rival))
    steps, dates = ask.plotted(paths.time)
    at_dates = irf.isel(time=dates)
    folder.drawings |= {
        "irf_over_time": lambda: _plots.responses.over_time_figure(irf, steps, summed),
        "irf_at_dates": lambda: _plots.responses.at_dates_figure(at_dates, rival, summed),
        "irf_surface": lambda: _plots.responses.surface_figure(irf, summed),
    }


def forecast(fit: VarForecasts, folder: OutputFolder, ask: VarOptions) -> None:
    draws = fit.forecast(ask.steps, **ask.keywords("exog", "conditions", "stable", "rng"))
    fan, recent = fan_of(draws, ask.quantiles), fit._paths.design.data.iloc[-RECENT_PERIODS:]
    edges = xr.concat(fan, "quantile").drop_duplicates("quantile").sortby("quantile")
    table, paths = tidy(edges, mean=draws.mean(_DRAWS)), ask.conditions
    folder.add("forecast", table, lambda: _plots.forecasts.forecast_figure(fan, recent, paths))


def fevd(fit: VarResults, folder: OutputFolder, ask: VarOptions) -> None:
    options, generalised = ask.keywords("generalised", "stable", "rng"), ask.generalised
    options["restrictions"] = None if generalised else ask.restrictions
    band, mean = (fit.fevd(ask.horizon, quantiles=q, **options) for q in (ask.quantiles, "mean"))
    table = tidy(band, mean=mean)
    folder.add("fevd", table, lambda: _plots.decompositions.fevd_figure(mean, generalised))


def connectedness(fit: VarResults, folder: OutputFolder, ask: VarOptions) -> None:
    bands = fit.connectedness(ask.horizon, **ask.keywords("quantiles", "stable"))
    table = tidy_measures(bands)
    folder.add("connectedness", table, lambda: _plots.decompositions.connectedness_figure(bands))
    pairs = {name: tidy(bands[name]) for name in ("pairwise", "net_pairwise")}
    folder.add("connectedness_pairwise", pd.concat(pairs, names=["measure"]))
    table = fit.connectedness_table(ask.horizon, **ask.keywords("stable"))
    folder.add("connectedness_table", table)
    note = shares_note(ask.horizon, True, False, fit._paths.time)
    folder.say(
        f"\n{note}\n{table_text(table, 'connectedness_table.csv')}\n\n{totals_text(table)}\n"
    )


def historical(fit: VarResults, folder: OutputFolder, ask: VarOptions) -> None:
    band = fit.historical_decomposition(**ask.keywords("quantiles"))
    mean = fit.historical_decomposition(quantiles="mean", **ask.keywords())
    table = tidy(band, mean=mean)
    folder.add("historical", table, lambda: _plots.decompositions.historical_figure(mean))


def correlations(fit: VarResults, folder: OutputFolder, ask: VarOptions) -> None:
    band = fit.residual_corr(quantiles=ask.quantiles)
    below = np.tri(band.sizes["variable"], k=-1, dtype=bool)
    table = tidy(band)[np.tile(below.ravel(), band.sizes["time"])]
    folder.add("correlations", table, lambda: _plots.var.correlations_figure(band))


def stability(fit: VarResults, folder: OutputFolder, ask: VarOptions) -> None:
    roots = fit.largest_root(quantiles=None)
    band, share = band_of(roots, ask.quantiles), (roots > 1).mean(_DRAWS)
    table = tidy(band, explosive_share=share)
    folder.add("stability", table, lambda: _plots.var.stability_figure(band, share))


# Made only on request. Each has a table and a figure of its name.
EXTRAS = {
    add.__name__: add
    for add in (forecast, fevd, connectedness, historical, correlations, stability)
}
