"""Predictive draws from a TVP-VAR's fit."""

from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from .._arguments import FloatArray, RandomSource, flag, seed_words
from .._errors import warn
from .._execution import check_memory, progress_bar, thread_count
from .._tables import future_paths, future_values, name_list

if TYPE_CHECKING:
    from .fit import TVPVARFit


def check_forecast_size(draws: int, steps: int, k: int, with_moments: bool = False) -> None:
    needed = 8 * draws * steps * k * (2 + with_moments * (k + 1))
    check_memory(needed, "the forecasts", "ask for fewer steps")


def simulate_future(
    fit: "TVPVARFit",
    time: pd.Index,
    *,
    exog: Any = None,
    conditions: Any = None,
    stable: bool = False,
    with_moments: bool = False,
    rng: RandomSource = None,
    threads: int | None = None,
    progress: bool | None = None,
) -> dict[str, FloatArray]:
    """``values`` by (chain, draw, step), NaN for a draw that is left out.

    `with_moments` adds ``means`` and ``covs``, those of each step given the draw's parameters.
    """
    model, design = fit.model, fit.model._design
    shape, k = fit.posterior["h"].shape[:2], len(design.variables)
    check_forecast_size(shape[0] * shape[1], len(time), k, with_moments)
    future_exog = _future_exog(design.exog, exog, len(time))
    given = future_paths(conditions, "conditions", design.data, len(time))
    chosen = _stable_draws(fit) if flag("stable", stable) else slice(None)
    laws = {
        str(name): (values := fit._flat(str(name), chosen)).reshape(len(values), values[0].size)
        for name in fit.posterior.data_vars
        if "_drift_" in str(name) or (name == "coef_level" and model._drifts.coef_persistence < 1)
    }
    centre = design.by_regressor(model._applied.centre)
    with progress_bar(progress, shape[0] * shape[1], "Forecasting", " draws") as report:
        arrays = fit._draws(chosen).forecast(
            laws,
            model._drifts.coef_persistence,
            centre,
            given,
            future_exog,
            with_moments,
            seed_words(rng),
            thread_count(threads),
            report,
        )
    results = {}
    for name, values in arrays.items():
        results[name] = np.full((*shape, *values.shape[1:]), np.nan)
        results[name].reshape(-1, *values.shape[1:])[chosen] = values
    return results


def _stable_draws(fit: "TVPVARFit") -> Any:
    explosive = fit._by_date("explosive", [], None, [fit.model._design.time[-1]]).values.ravel() > 0
    if explosive.all():
        raise ValueError("every draw is explosive at the last date, so stable=True leaves none")
    if explosive.any():
        message = f"{explosive.sum()} of the {explosive.size} draws are explosive at the last date"
        warn(f"{message}; their forecasts are left out, as NaN", UserWarning)
    return ~explosive


def _future_exog(past: pd.DataFrame, exog: Any, steps: int) -> FloatArray:
    if exog is not None:
        return future_values(exog, "exog", past, steps)
    if names := list(past.columns):
        raise ValueError(f"the forecast needs exog: {steps} rows of {name_list(names)}")
    return np.empty((steps, 0))
