"""A regression's data, checked and aligned."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from .._arguments import FloatArray, one_of
from .._linear.labels import future_index
from .._linear.matrices import system_matrix
from .._tables import as_table, date_text, dependent_columns, name_list


@dataclass(frozen=True)
class Design:
    y: pd.Series  # NaN where missing
    varying: pd.DataFrame
    fixed: pd.DataFrame
    transition: FloatArray | None  # None is the identity
    estimate_transition: bool
    full_drift: bool

    def __post_init__(self) -> None:
        count, needed = int(self.y.count()), self.regressors.shape[1] + 1
        if count < needed:
            raise ValueError(f"y has {count} observed values, and at least {needed} are needed")
        names = self._unidentified()
        if len(names) == 1:
            raise ValueError(f"regressor {names[0]!r} is zero wherever y is observed; leave it out")
        if names:
            raise ValueError(
                f"regressors {name_list(names)} are duplicates or exact linear combinations of "
                "each other; leave one out"
            )

    @property
    def regressors(self) -> FloatArray:
        """The varying ones, then the fixed ones."""
        return np.hstack([self.varying.to_numpy(float), self.fixed.to_numpy(float)])

    def _unidentified(self) -> list[str]:
        observed, p = self.y.notna().to_numpy(), self.varying.shape[1]
        x, names = self.regressors, [*self.varying.columns, *self.fixed.columns]

        def dependent(columns: slice) -> list[str]:
            return dependent_columns(x[observed, columns], names[columns]) if names[columns] else []

        if self.estimate_transition:
            return dependent(slice(p)) or dependent(slice(p, None))
        found = dependent(slice(None))
        if not found or self.transition is None:
            return found
        # A transition can tell equal regressors apart: the first state acts through z_t' M^t.
        power = np.eye(p)
        with np.errstate(over="ignore", invalid="ignore"):
            for row in x:
                row[:p], power = row[:p] @ power, power @ self.transition
            return found if not np.isfinite(x).all() else dependent(slice(None))

    def future(
        self, steps: int, varying: Any, fixed: Any
    ) -> tuple[pd.Index, FloatArray, FloatArray]:
        """The dates after the sample, and the varying and fixed regressors for them."""
        time = future_index(self.y.index, steps)
        return (
            time,
            _future_values("varying", varying, self.varying, time),
            _future_values("fixed", fixed, self.fixed, time),
        )


def make_design(y: Any, varying: Any, fixed: Any, transition: Any, drift: str) -> Design:
    given = {"y": y, "varying": varying, "fixed": fixed}
    tables = {
        name: as_table(given[name], name, prefix=prefix, missing=name == "y")
        for name, prefix in (("y", "y"), ("varying", "z"), ("fixed", "x"))
        if name == "y" or _has_columns(given[name])
    }
    if tables["y"].shape[1] != 1:
        raise ValueError(f"y must be one series, not {tables['y'].shape[1]} columns")
    time = _common_index(tables, [name for name in tables if _is_labelled(given[name])])
    y, varying, fixed = (
        tables[name].set_axis(time) if name in tables else pd.DataFrame(index=time, dtype=float)
        for name in given
    )
    p = varying.shape[1]
    if transition is not None and not p:
        raise ValueError("transition needs varying regressors; leave it out")
    estimate = isinstance(transition, str)
    if estimate and transition != "estimate":
        raise ValueError(f"transition must be None, a matrix or 'estimate', not {transition!r}")
    matrix = None if estimate or transition is None else transition_matrix(transition, p)
    full = one_of("drift", drift, ("diagonal", "full")) == "full"
    return Design(y.iloc[:, 0], varying, fixed, matrix, estimate, full)


def transition_matrix(value: Any, size: int) -> FloatArray:
    if np.ndim(value) > 2 or np.size(value) != size**2:
        raise ValueError(f"transition must have shape ({size}, {size}), not {np.shape(value)}")
    return np.asarray(system_matrix("transition", value, (size, size))[0])


def _has_columns(data: Any) -> bool:
    return data is not None and getattr(data, "shape", ())[1:] != (0,)


def _is_labelled(data: Any) -> bool:
    return isinstance(data, pd.Series | pd.DataFrame) or hasattr(data, "to_pandas")


def _common_index(tables: dict[str, pd.DataFrame], labelled: list[str]) -> pd.Index:
    """Plain arrays take the dates of the other arguments."""
    first = labelled[0] if labelled else "y"
    time = tables[first].index
    for name, table in tables.items():
        if len(table) != len(time):
            raise ValueError(f"{name} has {len(table)} rows and {first} has {len(time)}")
        if name in labelled and not table.index.equals(time):
            row = int(np.argmax([a != b for a, b in zip(table.index, time, strict=True)]))
            raise ValueError(
                f"the index of {name} has {date_text(table.index[row])} where that of {first} has "
                f"{date_text(time[row])}; align them first"
            )
    return time


def _future_values(name: str, given: Any, past: pd.DataFrame, time: pd.Index) -> FloatArray:
    columns, steps = list(past.columns), len(time)
    if not columns:
        if _has_columns(given):
            raise ValueError(f"the model has no {name} regressors; leave out {name}")
        return np.empty((steps, 0))
    if given is None:
        if (past.nunique() > 1).any():
            raise ValueError(f"give {name}, the values of {name_list(columns)} in the forecast")
        return np.tile(past.to_numpy()[-1], (steps, 1))
    table = as_table(given, name, prefix=name[0], missing=False)
    if isinstance(given, pd.DataFrame):
        if absent := [column for column in columns if column not in table.columns]:
            raise ValueError(f"{name} lacks {name_list(absent)}")
        table = table[columns]
    if table.shape != (steps, len(columns)):
        raise ValueError(f"{name} must have shape ({steps}, {len(columns)}), not {table.shape}")
    dated = isinstance(time, pd.PeriodIndex | pd.DatetimeIndex)
    if dated and type(table.index) is type(time) and not table.index.equals(time):
        raise ValueError(
            f"the dates of {name} must run from {date_text(time[0])} to {date_text(time[-1])}"
        )
    return table.to_numpy(float)
