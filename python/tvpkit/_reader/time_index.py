"""Dates to an index: its frequency, its order, and its repeats and gaps."""

import numpy as np
import pandas as pd

from .date_text import Stamp
from .grid import listing, option

FREQUENCIES = {"annual": "Y", "quarterly": "Q", "monthly": "M", "dated": "D"}
_LONGEST_HOLIDAY = 14  # days


def to_index(stamps: list[Stamp], frequency: str | None = None) -> pd.Index:
    starts = pd.DatetimeIndex([stamp.start for stamp in stamps], name="date")
    unit = FREQUENCIES[frequency] if frequency else _find_unit(starts, stamps[0].unit)
    return starts if unit == "D" else starts.to_period(unit)


def _find_unit(starts: pd.DatetimeIndex, written: str) -> str:
    if written in ("Y", "Q"):
        return written
    starts = starts.unique().sort_values()
    steps = np.diff(starts.year * 12 + starts.month)
    days = np.asarray(starts.day)
    # The same day of each month, give or take a weekend, or always its last days.
    if len(steps) == 0 or steps.min() == 0 or (np.ptp(days) > 6 and days.min() < 24):
        return written
    return {1: "M", 3: "Q", 12: "Y"}.get(int(np.gcd.reduce(steps)), "D")


def _steps(index: pd.Index) -> np.ndarray:
    """Periods, or days, between successive distinct dates."""
    ordered = index.unique().sort_values()
    if isinstance(ordered, pd.PeriodIndex):
        return np.diff([period.ordinal for period in ordered])
    return np.diff(ordered.to_numpy()) / np.timedelta64(1, "D")


def is_regular(index: pd.Index) -> bool:
    """Whether the dates mostly follow one another, as the values of a variable would not."""
    steps = _steps(index)
    if len(steps) < max(2, 0.7 * (len(index) - 1)):
        return False
    return bool(max(np.mean(steps == 1), np.mean(steps == 7)) >= 0.6)


def frequency_name(index: pd.Index) -> str:
    if isinstance(index, pd.PeriodIndex):
        names = {unit: name for name, unit in FREQUENCIES.items()}
        return names.get(index.freqstr[0], "dated")
    if not isinstance(index, pd.DatetimeIndex):
        return "undated"
    steps = _steps(index)
    if len(steps) and np.median(steps) == 7:
        return "weekly"
    return "daily" if len(steps) and steps.min() == 1 and np.median(steps) <= 3 else "dated"


def label(moment: object) -> str:
    return str(moment).removesuffix(" 00:00:00")


def put_in_order(
    frame: pd.DataFrame, rows: list[int], fill_gaps: bool, notes: list[str]
) -> pd.DataFrame:
    """`frame` oldest first, with each period once. `rows` are its rows' numbers in the file."""
    index = frame.index
    if index.has_duplicates:
        repeated = index[index.duplicated()][0]
        places = [row for row, moment in zip(rows, index, strict=True) if moment == repeated]
        raise ValueError(
            f"the date {label(repeated)} is duplicated, in rows {listing(places)}; "
            f"keep one row a period, or set {option('dates')} or {option('frequency')}"
        )
    if not index.is_monotonic_increasing:
        order = "newest first" if index.is_monotonic_decreasing else "out of order"
        notes.append(f"the rows were {order}; put them oldest first")
        frame = frame.sort_index()
    skipped = _skipped_periods(frame.index, notes)
    if skipped.empty:
        return frame
    named = listing([label(moment) for moment in skipped], 4)
    if not fill_gaps:
        raise ValueError(
            f"the {frequency_name(frame.index)} dates skip {named}; add the rows, "
            f"or set {option('fill_gaps')} to read them as missing, or {option('frequency')}"
        )
    notes.append(f"added missing values for the skipped {named}")
    return frame.reindex(frame.index.append(skipped).sort_values().rename("date"))


def _skipped_periods(index: pd.Index, notes: list[str]) -> pd.Index:
    if isinstance(index, pd.PeriodIndex):
        return pd.period_range(index[0], index[-1]).difference(index)
    steps, name = _steps(index), frequency_name(index)
    if name == "weekly" and not (steps % 7).any():
        return pd.date_range(index[0], index[-1], freq="7D").difference(list(index))
    if len(steps):
        longest = {"daily": _LONGEST_HOLIDAY, "weekly": 11}.get(name, 1.5 * np.median(steps))
        if gaps := [
            f"{label(index[i])} to {label(index[i + 1])}"
            for i in range(len(steps))
            if steps[i] > longest
        ]:
            notes.append(f"the dates jump from {listing(gaps, 3)}; rows are taken as consecutive")
    return index[:0]
