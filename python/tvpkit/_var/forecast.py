"""Predictive draws from a TVP-VAR's fit."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from .._arguments import FloatArray, RandomSource, flag, seed_words
from .._errors import warn
from .._execution import check_memory, progress_bar, thread_count
from .._tables import as_table, counts_from_zero, date_positions, name_list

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
    future_exog, given = (
        _future_exog(design.exog, exog, time),
        _conditions(design.variables, conditions, time),
    )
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


def _numbers_periods(index: pd.Index, time: pd.Index) -> bool:
    """Whether whole numbers, such as years, name periods of the forecast and not positions."""
    return index.dtype.kind == "i" and not counts_from_zero(index) and bool(index.isin(time).any())


def _future_exog(past: pd.DataFrame, exog: Any, time: pd.Index) -> FloatArray:
    names = list(past.columns)
    if exog is None:
        if names:
            raise ValueError(f"the forecast needs exog: {len(time)} rows of {name_list(names)}")
        return np.empty((len(time), 0))
    if isinstance(exog, pd.DataFrame) and names:
        exog = exog.rename(columns=str)
        if absent := [name for name in names if name not in exog]:
            raise ValueError(f"exog lacks {name_list(absent)}")
        exog = exog[names]
    table = as_table(exog, "exog", prefix="x", missing=False)
    dates = pd.PeriodIndex | pd.DatetimeIndex
    both_dated = isinstance(table.index, dates) and isinstance(time, dates)
    if both_dated or (time.dtype.kind == "i" and _numbers_periods(table.index, time)):
        if not time.isin(table.index).all():
            raise ValueError(f"exog must cover the forecast, from {time[0]} to {time[-1]}")
        table = table.loc[time]
    if table.shape != (len(time), len(names)):
        raise ValueError(f"exog must have shape {(len(time), len(names))}, not {table.shape}")
    return np.asarray(table)


def _conditions(variables: list[str], conditions: Any, time: pd.Index) -> FloatArray:
    given = np.full((len(time), len(variables)), np.nan)
    if conditions is not None and not isinstance(conditions, Mapping | pd.DataFrame):
        raise TypeError("conditions must be a dict or a DataFrame, with a path for each variable")
    for name, path in ({} if conditions is None else conditions).items():
        if name not in variables:
            raise ValueError(f"conditions has {name!r}, which is not one of {variables}")
        what = f"the condition on {name!r}"
        table = as_table(
            np.full(len(time), path) if np.isscalar(path) else path, what, prefix="y", missing=True
        )
        if table.shape[1] != 1 or len(table) > len(time):
            raise ValueError(f"{what} must be one path of at most {len(time)} steps")
        dated = table.index.dtype.kind != "i" or _numbers_periods(table.index, time)
        given[
            date_positions(time, table.index) if dated else slice(len(table)), variables.index(name)
        ] = table.iloc[:, 0]
    return given
