"""What every file format is reduced to: numbered rows of cells."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import datetime
from typing import NamedTuple

Cell = str | float | datetime  # "" is an empty cell


class Row(NamedTuple):
    number: int  # as an editor or spreadsheet shows it, from 1
    cells: list[Cell]


@dataclass
class Grid:
    rows: list[Row]
    delimiter: str | None = None  # None unless the file is text
    names: Row | None = None  # from formats that store names apart from values
    notes: list[str] = field(default_factory=list)


class Column(NamedTuple):
    name: str
    named: bool  # False when the name was made up
    cells: list[Cell]
    rows: list[int]

    def locate(self, position: int) -> str:
        """The cell at `position` and where it is, to open a message."""
        return f"row {self.rows[position]}, column {self.name!r} has {show(self.cells[position])}"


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
