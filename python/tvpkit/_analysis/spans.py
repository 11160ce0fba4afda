"""The dates of a sample that a span covers."""

from contextlib import suppress
from typing import Any

import pandas as pd

from .._dates import date_positions


def span_positions(index: pd.Index, span: Any) -> list[int]:
    """Of one label; of (first, last) or a slice, with both ends; or of an Index of labels."""
    if isinstance(span, slice) and span.step is None:
        span = (
            index[0] if span.start is None else span.start,
            index[-1] if span.stop is None else span.stop,
        )
    if isinstance(span, pd.Index) or not (
        pd.api.types.is_list_like(span) or isinstance(span, slice)
    ):
        return sorted(set(date_positions(index, span)))
    if isinstance(span, slice) or len(span) != 2:
        raise ValueError(f"a span is (first, last) or an Index of dates, not {span!r}")
    first, last = span_ends(index, *span)
    if last < first:
        raise ValueError(f"the span {span!r} ends before it starts, or holds no date")
    return list(range(first, last + 1))


def span_ends(index: pd.Index, first: Any, last: Any) -> tuple[int, int]:
    """Both are included. Each may be a holiday or a whole year, but not outside the sample."""
    return _covered(index, first)[0], _covered(index, last)[1]


def _covered(index: pd.Index, date: Any) -> tuple[int, int]:
    """The first position that is not before `date`, and the last that is not after it."""
    if isinstance(index, pd.DatetimeIndex | pd.PeriodIndex) and not pd.isna(date):
        with suppress(KeyError, TypeError, ValueError):
            start, stop = index.slice_locs(date, date)
            if stop > 0 and start < len(index):
                return int(start), int(stop) - 1
    (position,) = date_positions(index, [date])
    return position, position
