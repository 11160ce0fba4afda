"""The folder of a sampled TVP-VAR."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import pandas as pd

from .. import _plots
from .._analysis.constant import CONSTANT_DRAWS
from .._analysis.forecasts import check_forecast_size
from .._execution import check_memory, thread_count
from .._plots.bands import band_levels, band_of
from .._var.fit import TVPVARFit
from .._var.specification import VarSpecification
from ..priors import Shrinkage
from . import var_results
from .csv_files import tidy
from .findings import finding_names, write_findings
from .folder import OutputFolder
from .sampling import write_sampling
from .var_options import VarOptions

_TABLES = ["summary", "coefficients", "volatilities", "relations", "irf", "irf_constant"]
# Slowest first, so that the workers finish together.
_FIGURES = ["irf_surface", "diagnostics", "coefficients", "irf_at_dates", "irf_over_time"]
_FIGURES += ["volatilities", "relations"]
_BYTES_A_ROW = 120


def plan_var(
    model: VarSpecification,
    draws: int,
    folder: OutputFolder,
    ask: VarOptions,
    more: Sequence[str] = (),
) -> None:
    """Check the options and the folder before `draws` are sampled, and plan for `more` tables."""
    design = model._design
    k, in_hand = len(design.variables), max(thread_count(ask.threads) * draws, CONSTANT_DRAWS)
    # A step holds a row of the table for each date, and the draws of the dates in hand.
    step = k**2 * (_BYTES_A_ROW * len(design.time) + 8 * in_hand)
    check_memory(step * (ask.horizon + 1), "the responses", "lower --horizon or --keep")
    band_levels(ask.quantiles)
    ask.plotted(design.time)
    for name in ask.extras:
        if name in ("connectedness", "correlations") and k == 1:
            raise ValueError(f"--{name} needs at least two variables")
    check_forecast_size(draws, ask.steps * ("forecast" in ask.extras), k)
    # The constant VAR's closed form is for recursive shocks and complete data.
    absent = ["relations"] * (k == 1) + ["irf_constant"] * bool(ask.restrictions or design.gaps)
    extras = ["missing"] * bool(design.gaps) + list(ask.extras)
    found, drawn = finding_names(
        shrinkage=isinstance(model.prior, Shrinkage), student="errors" in model._extras
    )
    tables, figures = [*_TABLES, *found, *extras, *more], _FIGURES + drawn + extras
    tables += ["connectedness_pairwise", "connectedness_table"] * ("connectedness" in extras)
    folder.plan(*([x for x in xs if x not in absent] for xs in (tables, figures)), fit=True)


def write_var(
    fit: TVPVARFit[Any], folder: OutputFolder, ask: VarOptions, warned: Sequence[Warning | str] = ()
) -> None:
    """The fit, its tables and its figures. Random results use the fit's seed unless given one."""
    design, summary, trace = fit._paths.design, fit.summary(), fit._scalar_draws()[0]
    if not folder.planned:
        plan_var(fit.model, fit._paths.source.draws, folder, ask)
    if ask.rng is None:
        ask = replace(ask, rng=fit.settings["rng"])
    write_sampling(fit, folder, warned)
    folder.drawings["diagnostics"] = lambda: _plots.mcmc.diagnostics_figure(trace, summary)
    roots, shares = (pd.Series(summary.attrs[x]) for x in ("largest_root", "explosive_share"))
    folder.say(
        f"Stability at {len(roots)} dates: median largest root {roots.min():.3f} to "
        f"{roots.max():.3f}; {shares.mean():.1%} of draws explosive, at worst {shares.max():.1%}"
    )
    write_findings(fit, folder)
    coef = band_of(fit.posterior["coef"], ask.quantiles)
    var_results.coefficients(design, folder, coef, mean=fit.mean["coef"], sd=fit.sd["coef"])
    var_results.volatilities(fit, folder, ask)
    if design.pairs:
        var_results.relations(fit, folder, ask)
    var_results.responses(fit, folder, ask, constant="irf_constant.csv" in folder.planned)
    if design.gaps:
        draws, data = fit.completed_data(), design.data
        band = band_of(draws, ask.quantiles)
        gaps = data.iloc[-band.sizes["time"] :].isna().to_numpy().ravel()
        table = tidy(band, mean=draws.mean(("chain", "draw")))[gaps]
        folder.add("missing", table, lambda: _plots.forecasts.missing_figure(band, data))
    for name in ask.extras:
        var_results.EXTRAS[name](fit, folder, ask)
    folder.write_figures()
