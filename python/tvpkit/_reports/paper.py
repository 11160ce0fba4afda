"""A table as a paper prints it: a caption, a note, and numbers with sensible digits."""

import math
from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass
from numbers import Real
from typing import Any

import numpy as np
import pandas as pd

_DIGITS = 3
_PLAIN = 1e-4, 1e7  # beyond these, a number has an exponent


@dataclass(frozen=True, eq=False)
class PaperTable:
    """The `frame` holds numbers, text or truth values. Either axis may have several levels."""

    name: str
    caption: str
    frame: pd.DataFrame
    note: str = ""
    _: KW_ONLY
    decimals: int | Mapping[Any, int] | None = None  # for all columns or some; else they are chosen
    marks: pd.DataFrame | None = None  # text after a number, such as stars; labelled as `frame`


@dataclass(frozen=True)
class Cell:
    value: float | str
    decimals: int | None = None  # of a number; None gives it an exponent
    mark: str = ""

    @property
    def digits(self) -> str:
        if isinstance(self.value, str):
            return self.value
        if self.decimals is None:
            return f"{self.value:.{_DIGITS - 1}e}"
        return f"{self.value:z,.{self.decimals}f}"


def cells(table: PaperTable) -> list[list[Cell]]:
    """By rows."""
    frame, columns = table.frame, []
    marks = None if table.marks is None else table.marks.reindex_like(frame).astype(object)
    for j, name in enumerate(frame.columns):
        given = table.decimals.get(name) if isinstance(table.decimals, Mapping) else table.decimals
        values = [_plain(value) for value in frame.iloc[:, j].tolist()]
        if given is None:
            given = _shared_decimals([x for x in values if not isinstance(x, str)])
        suffixes = [""] * len(frame) if marks is None else marks.iloc[:, j].fillna("").tolist()
        columns.append([_cell(x, given, mark) for x, mark in zip(values, suffixes, strict=True)])
    return [[column[i] for column in columns] for i in range(len(frame))]


def cell_texts(table: PaperTable) -> pd.DataFrame:
    texts = [[cell.digits + cell.mark for cell in row] for row in cells(table)]
    return pd.DataFrame(texts, table.frame.index, table.frame.columns, dtype=object)


def labels(index: pd.Index) -> list[list[str]]:
    """Each entry's text, level by level. An outer label is blank where it only repeats."""
    entries = [[str(part) for part in (x if index.nlevels > 1 else [x])] for x in index]
    return [
        [
            "" if i and n + 1 < len(entry) and entry[: n + 1] == entries[i - 1][: n + 1] else part
            for n, part in enumerate(entry)
        ]
        for i, entry in enumerate(entries)
    ]


def heading(frame: pd.DataFrame) -> list[list[str]]:
    """The rows above the numbers. The last starts with the names of the index."""
    rows = [list(level) for level in zip(*labels(frame.columns), strict=True)] or [[]]
    corner = ["" if name is None else str(name) for name in frame.index.names]
    return [[""] * len(corner) + row for row in rows[:-1]] + [corner + rows[-1]]


def _plain(value: Any) -> float | str:
    if isinstance(value, bool | np.bool_):
        return "yes" if value else "no"
    if pd.isna(value):
        return ""
    return float(value) if isinstance(value, Real) and math.isfinite(value) else str(value)


def _cell(value: float | str, decimals: int | None, mark: str) -> Cell:
    if isinstance(value, str):
        return Cell(value, mark=mark)
    return Cell(value, _own_decimals(value) if decimals is None else decimals, mark)


def _own_decimals(value: float) -> int | None:
    size = abs(float(f"{value:.{_DIGITS - 1}e}"))
    if size and not _PLAIN[0] <= size < _PLAIN[1]:
        return None
    return max(_DIGITS - 1 - math.floor(math.log10(size)), 0) if size else 0


def _shared_decimals(values: list[float]) -> int | None:
    """The same for a whole column, if the smallest then keeps two digits and none has over five."""
    if all(x.is_integer() and abs(x) < _PLAIN[1] for x in values):
        return 0
    sizes = [abs(x) for x in values if x]
    fewest, most = _own_decimals(max(sizes)), _own_decimals(min(sizes))
    if fewest is None or most is None or most - fewest > 3:
        return None
    return max(fewest, most - 1)
