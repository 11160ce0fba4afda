"""Turns a user's array, Series or DataFrame into a checked table, and finds dates in it."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from ._arguments import FloatArray


def as_table(data: Any, name: str, *, prefix: str, missing: bool) -> pd.DataFrame:
    """A float copy of `data` with text column names and an index named ``time``.

    Unnamed columns become `prefix` 1, 2, ... NaN is let through only where `missing` is true.
    """
    frame = _as_frame(data, name, prefix)
    if frame.size == 0:
        raise ValueError(f"{name} is empty: it has {len(frame)} rows and {frame.shape[1]} columns")
    names = pd.Index([str(column) for column in frame.columns])
    if names.has_duplicates:
        raise ValueError(f"{name} has two columns named {names[names.duplicated()][0]!r}")
    index = _checked_index(frame.index, name)
    values = np.column_stack(
        [_as_numbers(frame.iloc[:, j], f"column {names[j]!r} of {name}") for j in range(len(names))]
    )
    bad = np.isinf(values) if missing else ~np.isfinite(values)
    if bad.any():
        row, column = np.argwhere(bad)[0]
        fault = "is infinite" if np.isinf(values[row, column]) else "is missing"
        raise ValueError(f"column {names[column]!r} of {name} {fault} in {row_name(index, row)}")
    return pd.DataFrame(values, index=index, columns=names)


def row_name(index: pd.Index, position: int) -> str:
    return f"row {date_text(index[position])}"


def date_text(label: Any) -> str:
    return str(label).removesuffix(" 00:00:00")


def _as_frame(data: Any, name: str, prefix: str) -> pd.DataFrame:
    if hasattr(data, "to_pandas"):
        data = data.to_pandas()
    if isinstance(data, pd.DataFrame):
        return data
    if isinstance(data, pd.Series):
        return data.to_frame(f"{prefix}1" if data.name is None else data.name)
    if isinstance(data, np.ma.MaskedArray):
        data = np.ma.filled(data.astype(float), np.nan)
    try:
        array = np.asarray(data)
    except ValueError as error:
        raise ValueError(f"the rows of {name} differ in length") from error
    if array.ndim not in (1, 2):
        raise ValueError(
            f"{name} must be an array, Series or DataFrame with one row a period, "
            f"not {type(data).__name__} of {array.ndim} dimensions"
        )
    return pd.DataFrame(array).rename(columns=lambda j: f"{prefix}{j + 1}")


def _checked_index(index: pd.Index, name: str) -> pd.Index:
    if isinstance(index, pd.MultiIndex):
        raise ValueError(f"{name} must have one date a row, not a MultiIndex")
    if index.inferred_type in ("date", "datetime"):
        index = pd.DatetimeIndex(index)
    elif index.dtype == object or isinstance(index, pd.CategoricalIndex | pd.IntervalIndex):
        index = index.infer_objects()
        if index.dtype.kind == "O" and not isinstance(index, pd.PeriodIndex):
            index = pd.Index(map(str, index))
    if index.has_duplicates:
        raise ValueError(f"{name} has {row_name(index, int(index.duplicated().argmax()))} twice")
    dated = isinstance(index, pd.PeriodIndex | pd.DatetimeIndex)
    if dated and index.hasnans:
        raise ValueError(f"{name} has a row with no date")
    if (dated or _looks_like_dates(index)) and not index.is_monotonic_increasing:
        raise ValueError(f"the dates of {name} are not in order; use sort_index()")
    if dated and (gap := _first_gap(index)) is not None:
        raise ValueError(f"{name} skips the periods after {date_text(index[gap])}; reindex it")
    return index.rename("time")


def _looks_like_dates(index: pd.Index) -> bool:
    """Years, or text such as 1977Q1 and 1977-01-31 that sorts as its dates do."""
    if index.dtype.kind in "iuf":
        return bool(index.min() >= 1000)
    return bool(index.astype(str).str.fullmatch(r"\d{4}(\W?Q\d|\W?M?\d\d(\W\d\d)?)?").all())


def _first_gap(index: pd.Index) -> int | None:
    """Where monthly or slower data skip a period. Faster data may have holidays."""
    months = np.diff(12 * index.year + index.month)
    if not months.size or months.min() == 0:
        return None
    regular = isinstance(index, pd.PeriodIndex) or np.mean(months == months.min()) > 0.8
    gaps = np.flatnonzero(months > months.min())
    return int(gaps[0]) if regular and gaps.size else None


def _as_numbers(column: pd.Series, what: str) -> FloatArray:
    if column.dtype.kind in "mMc" or isinstance(column.dtype, pd.PeriodDtype):
        raise ValueError(f"{what} holds {column.dtype}, not real numbers; dates go in the index")
    if column.dtype.kind not in "biuf":
        numbers = pd.to_numeric(column.astype(object), errors="coerce")
        text = (numbers.isna() & column.notna()).to_numpy()
        if text.any() or numbers.dtype.kind == "c":
            row = int(text.argmax())
            raise ValueError(
                f"{what} has {column.iloc[row]!r} in {row_name(column.index, row)}, "
                "which is not a real number"
            )
        column = numbers
    return column.to_numpy(dtype=float, na_value=np.nan)


def triangular_factor(values: FloatArray) -> FloatArray:
    """The R of the QR decomposition."""
    return np.asarray(np.linalg.qr(values, mode="r"))


def dependent_columns(values: FloatArray, names: Sequence[str]) -> list[str]:
    """The names of the first set of columns that are linearly dependent, to rounding, if any."""
    largest = np.abs(values).max(axis=0, initial=0)
    if not largest.all():
        return [names[int(largest.argmin())]]
    scaled = values / largest
    triangle = triangular_factor(scaled / np.linalg.norm(scaled, axis=0))
    dependent = np.flatnonzero(np.abs(np.diag(triangle)) < 1e-13)
    if not dependent.size:
        return []
    last = dependent[0]
    weights = np.abs(np.linalg.solve(triangle[:last, :last], triangle[:last, last]))
    return [names[j] for j in (*np.flatnonzero(weights > 1e-8 * weights.max()), last)]


def name_list(names: Sequence[str]) -> str:
    *rest, last = map(repr, names)
    return f"{', '.join(rest)} and {last}" if rest else last


def date_positions(index: pd.Index, dates: Any) -> list[int]:
    """The position in `index` of each label in `dates`, which is one label or several."""
    positions = []
    for date in dates if pd.api.types.is_list_like(dates) else [dates]:
        try:
            found = np.atleast_1d(np.arange(len(index))[index.get_loc(date)])
        except (KeyError, TypeError, ValueError, pd.errors.InvalidIndexError):
            found = np.empty(0, dtype=int)
        if found.size != 1:
            raise ValueError(
                f"{date!r} is not one date of the sample, which runs from "
                f"{date_text(index[0])} to {date_text(index[-1])}"
            )
        positions.append(int(found[0]))
    if not positions:
        raise ValueError("dates is empty")
    return positions


def counts_from_zero(index: pd.Index) -> bool:
    """Whether an index is pandas's default one, which gives positions and not dates."""
    return isinstance(index, pd.RangeIndex) and (index.start, index.step) == (0, 1)
