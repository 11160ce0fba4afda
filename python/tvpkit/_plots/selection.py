"""What a figure shows: the user's choice, checked, or a default."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from .._arguments import whole_number
from .._tables import column_name

RECENT_PERIODS = 40  # of data, before a forecast


def chosen(name: str, wanted: Any, labels: Sequence[Any]) -> list[Any]:
    """`wanted`, which is one of `labels` or several, as a list. None stands for all."""
    if wanted is None:
        return list(labels)
    return list(dict.fromkeys(column_name(item, name, labels) for item in _as_list(name, wanted)))


def chosen_horizons(horizons: Any) -> list[int]:
    return sorted({whole_number("horizons", step, 0) for step in _as_list("horizons", horizons)})


def chosen_parameters(summary: pd.DataFrame, parameters: Any) -> list[str]:
    """Rows of `summary`, each named in full (``h_drift_var[p]``) or by kind (``h_drift_var``)."""
    if parameters is None:
        return slowest_parameters(summary, 2)
    names = []
    for item in _as_list("parameters", parameters):
        found = [name for name in summary.index if item in (name, _kind(name))]
        if not found:
            raise ValueError(
                f"parameters has {item!r}; give names from summary(), such as {summary.index[-1]!r}"
            )
        names += found
    return list(dict.fromkeys(names))


def slowest_parameters(summary: pd.DataFrame, count: int) -> list[str]:
    """Of each kind of parameter, `count`: the highest R-hat, and then the lowest ESS."""
    names = set()
    for _, rows in summary.groupby(_kind):
        by_ess = rows["ess"].sort_values(na_position="first").index
        names.update(list(dict.fromkeys([rows["r_hat"].fillna(np.inf).idxmax(), *by_ess]))[:count])
    return [name for name in summary.index if name in names]


def spread_dates(index: pd.Index) -> list[Any]:
    """The middle date of each third of the sample."""
    return list(index[np.unique(len(index) * np.array([1, 3, 5]) // 6)])


def _kind(parameter: str) -> str:
    return parameter.partition("[")[0]


def _as_list(name: str, value: Any) -> list[Any]:
    items = list(value) if pd.api.types.is_list_like(value) else [value]
    if not items:
        raise ValueError(f"{name} is empty")
    return items
