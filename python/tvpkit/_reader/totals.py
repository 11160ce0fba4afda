"""Rows of totals or averages at the foot of a table, which look like data where it has no dates."""

import re

import numpy as np

from .date_text import spells_date
from .grid import Cell, Row, as_text
from .numbers import parse_number

_LABEL = re.compile(
    r"((grand |sub-?)?total[se]?|sums?|summe|gesamt|means?|averages?|avg|median|min|max|count"
    r"|sd|std?[. ]*dev|std|合計|合计|平均)\W*",
    re.I,
)
_MOST_ROWS = 8


def without_totals(body: list[Row], by_value: bool) -> list[Row]:
    """Up to the first of the last rows that is labelled a total, or `by_value` is one."""
    after_blank = [i for i in range(1, len(body)) if body[i].number > body[i - 1].number + 1]
    spaced = 2 * len(after_blank) > len(body)
    for end in range(max(2, len(body) - _MOST_ROWS), len(body)):
        data, foot = body[:end], body[end:]
        set_apart = end in after_blank and not spaced
        if any(spells_date(cell) for row in foot for cell in row.cells):
            continue
        if _is_labelled(foot[0]) and not any(map(_is_labelled, data)):
            return data
        suspects = foot if by_value and (set_apart or len(foot) == 1) else []
        if any(_sums_up(row, data, mark, set_apart) for row in suspects for mark in ".,"):
            return data
    return body


def _is_labelled(row: Row) -> bool:
    return bool(_LABEL.fullmatch(next(as_text(cell) for cell in row.cells if cell != "")))


def _sums_up(row: Row, data: list[Row], mark: str, set_apart: bool) -> bool:
    """Whether each number is its column's sum or, if the row is set apart, its mean or far out."""
    evidence = 0
    for i, cell in enumerate(row.cells):
        if (total := parse_number(cell, mark)) is None:
            continue
        cells = [x for r in data for x in r.cells[i : i + 1] if parse_number(x, mark) is not None]
        values = np.array([parse_number(x, mark) for x in cells], dtype=float)
        if not cells or not np.isfinite(values).all():
            return False
        # What was summed may have had more digits than the file shows.
        own, each = _rounding([cell], mark), _rounding(cells, mark) + 1e-12 * np.abs(values).max()
        slack = own + np.sqrt(len(cells)) * each
        fits = abs(total - values.sum()) <= slack
        if set_apart and not fits:
            fits = abs(total - values.mean()) <= (slack := own + each)
        # A value that an observation could well take by chance proves less.
        is_far = abs(total) > 2 * np.abs(values).max()
        is_sharp = 1000 * (slack + 0.5 * total.is_integer()) < np.ptp(values)
        if not (fits or (set_apart and is_far)):  # The data may have been edited since.
            return False
        evidence += (1 + (fits and (is_far or is_sharp))) * values.any() if set_apart else is_far
    return evidence >= 2


def _rounding(cells: list[Cell], mark: str) -> float:
    """Half a unit in the last decimal place shown. Whole numbers count as exact."""
    places = max(len(re.split(r"\D", as_text(x).partition(mark)[2])[0]) for x in cells)
    return 0.5 * 10.0**-places if places else 0.0
