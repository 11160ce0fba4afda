"""A choice of rows, and transformations. Each gives a new table, and adds to its `notes`.

Columns are named as for `read_table`. Naming none stands for all of them.
"""

import re
from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from .date_values import read_stamps
from .grid import Column
from .names import match_names
from .time_index import frequency_name, label


def match_columns(frame: pd.DataFrame, names: Sequence[str]) -> list[str]:
    """The columns that `names` stand for, ignoring case where that is unambiguous."""
    return match_names(list(frame.columns), names)


def between(frame: pd.DataFrame, start: str | None = None, end: str | None = None) -> pd.DataFrame:
    """The rows that lie wholly or partly between the beginning of `start` and the end of `end`."""
    index = frame.index
    dated = isinstance(index, pd.PeriodIndex | pd.DatetimeIndex)
    first, last = (label(index[0]), label(index[-1])) if dated else (1, len(frame))
    bounds: list[Any] = []
    for flag, text in (("--start", start), ("--end", end)):
        if text is None:
            bounds.append(None)
        elif dated:
            period = _period(flag, text)
            edge = period.start_time if flag == "--start" else period.end_time
            bounds.append(
                edge.to_period(index.freqstr) if isinstance(index, pd.PeriodIndex) else edge
            )
        elif text.isdecimal() and 1 <= int(text) <= len(frame):
            bounds.append(index[int(text) - 1])
        else:
            raise ValueError(f"the data have no dates, so {flag} takes a count from 1 to {last}")
    frame = frame.loc[bounds[0] : bounds[1]]
    if frame.empty:
        raise ValueError(f"--start and --end leave no rows; the data run from {first} to {last}")
    return frame


def _period(flag: str, text: str) -> Any:
    try:
        (stamp,) = read_stamps(Column(flag, True, [text.strip()], [1]), None, None, [])
    except ValueError:
        stamp = None
    # Alone, 1990:2 and 1990.2 may be a quarter or a month.
    if stamp is None or re.fullmatch(r"\d{4}[:.]\d", text.strip()):
        raise ValueError(f"{flag} {text} is not a clear date; write 1990, 1990Q2 or 1990-06-30")
    return pd.Period(stamp.start, stamp.unit)


def logs(frame: pd.DataFrame, columns: Sequence[str] = ()) -> pd.DataFrame:
    names = match_columns(frame, columns or list(frame))
    for name in names:
        if len(bad := frame[name][frame[name] <= 0]):
            undated = frequency_name(frame.index) == "undated"
            place = f"observation {bad.index[0] + 1}" if undated else label(bad.index[0])
            raise ValueError(
                f"column {name!r} is {bad.iloc[0]:g} at {place}, which has no log; "
                "give --log only the positive columns"
            )
    return _changed(frame, np.log(frame[names]), f"took natural logs of {', '.join(names)}")


def differences(frame: pd.DataFrame, columns: Sequence[str] = ()) -> pd.DataFrame:
    names = match_columns(frame, columns or list(frame))
    if len(frame) < 2:
        raise ValueError("--diff needs at least two rows; widen --start and --end")
    note = f"took first differences of {', '.join(names)}, which uses up the first row"
    return _changed(frame, frame[names].diff(), note).iloc[1:]


def demeaned(frame: pd.DataFrame) -> pd.DataFrame:
    means = frame.mean()
    listed = ", ".join(f"{mean:.6g} from {name}" for name, mean in means.items())
    # An infinite value is the model's to report, in its own row.
    centred = frame - means.where(means.abs() < np.inf, 0)
    return _changed(frame, centred, f"subtracted the means: {listed}")


def _changed(frame: pd.DataFrame, columns: Any, note: str) -> pd.DataFrame:
    frame = frame.copy()
    frame[columns.columns] = columns
    frame.attrs["notes"] = [*frame.attrs.get("notes", []), note]
    return frame


def describe_table(frame: pd.DataFrame) -> str:
    """Rows, span, frequency and columns in order, then a line for each note."""
    frequency = frequency_name(frame.index)
    span = (
        "" if frequency == "undated" else f", {label(frame.index[0])} to {label(frame.index[-1])}"
    )
    lines = [
        f"Data: {len(frame)} {frequency} row{'s' * (len(frame) != 1)}{span}",
        f"Columns, in order: {', '.join(frame.columns)}",
    ]
    if holes := [f"{count} in {name}" for name, count in frame.isna().sum().items() if count]:
        lines.append(f"Missing values: {', '.join(holes)}")
    return "\n".join(lines + [f"Note: {note}" for note in frame.attrs.get("notes", [])])
