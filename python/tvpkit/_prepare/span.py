"""The rows that a command's --start and --end choose."""

import re
from typing import Any

import pandas as pd

from .._dates import date_text
from .._reader.date_values import read_stamps
from .._reader.grid import Column


def span(index: pd.Index, start: str | None, end: str | None) -> slice:
    """The rows that lie wholly or partly between the beginning of `start` and the end of `end`."""
    dated = isinstance(index, pd.PeriodIndex | pd.DatetimeIndex)
    first, last = (date_text(index[0]), date_text(index[-1])) if dated else (1, len(index))
    bounds: list[Any] = []
    for flag, text in (("--start", start), ("--end", end)):
        if text is None:
            bounds.append(None)
        elif dated:
            edge = _edge(flag, text)
            bounds.append(
                edge.to_period(index.freqstr) if isinstance(index, pd.PeriodIndex) else edge
            )
        elif text.isdecimal() and 1 <= int(text) <= len(index):
            bounds.append(index[int(text) - 1])
        else:
            raise ValueError(f"the data have no dates, so {flag} takes a count from 1 to {last}")
    rows = slice(*map(int, index.slice_locs(*bounds)))
    if rows.start >= rows.stop:
        raise ValueError(f"--start and --end leave no rows; the data run from {first} to {last}")
    return rows


def _edge(flag: str, text: str) -> Any:
    try:
        (stamp,) = read_stamps(Column(flag, True, [text.strip()], [1]), None, None, [])
    except ValueError:
        stamp = None
    # Alone, 1990:2 and 1990.2 may be a quarter or a month.
    if stamp is None or re.fullmatch(r"\d{4}[:.]\d", text.strip()):
        raise ValueError(f"{flag} {text} is not a clear date; write 1990, 1990Q2 or 1990-06-30")
    moment, period = pd.Timestamp(stamp.start), pd.Period(stamp.start, stamp.unit)
    if moment != moment.normalize():
        return moment
    return period.start_time if flag == "--start" else period.end_time
