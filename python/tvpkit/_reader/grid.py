"""What every file format is reduced to: numbered rows of cells."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import datetime
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

Cell = str | float | datetime  # "" is an empty cell
_PLAIN_LINES = re.compile(r"(?:-?[0-9]+(?:\.[0-9]+)?(?:[eE][-+]?[0-9]+)?\n)*")


class Row(NamedTuple):
    number: int  # as an editor or spreadsheet shows it, from 1
    cells: list[Cell]


@dataclass
class Grid:
    rows: list[Row]
    delimiter: str | None = None  # None unless the file is text
    names: Row | None = None  # from formats that store names apart from values
    notes: list[str] = field(default_factory=list)


@dataclass(frozen=True)
class Column:
    name: str
    named: bool  # False when the name was made up
    cells: list[Cell]
    rows: list[int]
    code: int | None = None  # of a transformation, as in FRED-MD

    @cached_property
    def plain(self) -> NDArray[np.float64] | None:
        """The values under a decimal point, if each cell is a plain finite number, empty or NA."""
        if not are_plain([cell for cell in self.cells if cell not in ("", "NA")]):
            return None
        texts: list[Any] = ["nan" if cell in ("", "NA") else cell for cell in self.cells]
        values = np.fromiter(map(float, texts), float)
        return None if np.isinf(values).any() else values

    def locate(self, position: int) -> str:
        """The cell at `position` and where it is, to open a message."""
        return f"row {self.rows[position]}, column {self.name!r} has {show(self.cells[position])}"


def are_plain(cells: Sequence[Any]) -> bool:
    """Whether all are text such as -1.5e3. One match is far quicker than one for each cell."""
    try:
        lines = "\n".join([*cells, ""])
    except TypeError:
        return False
    return lines.count("\n") == len(cells) and _PLAIN_LINES.fullmatch(lines) is not None


def as_text(cell: Cell) -> str:
    return f"{cell:.15g}" if isinstance(cell, float) else str(cell)


def show(cell: Cell) -> str:
    """A cell, short and on one line."""
    text = as_text(cell)
    return repr(text if len(text) <= 40 else text[:37] + "...") if text else "nothing"


def listing(items: Sequence[object], limit: int = 8) -> str:
    shown = ", ".join(str(item) for item in items[:limit])
    return shown if len(items) <= limit else f"{shown} and {len(items) - limit} more"


def option(keyword: str) -> str:
    """An override as Python and the command line spell it."""
    return f"{keyword}= (--{keyword.replace('_', '-')})"
