"""From a file to a DataFrame, one step after another."""

import os
import re
import warnings
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import filterfalse
from pathlib import Path
from typing import Literal

import pandas as pd

from .date_columns import counts_rows, find_date_columns, runs_like_dates, stamps_from_columns
from .date_text import spells_date
from .date_values import DATE_FORMATS
from .formats import read_grid
from .grid import Cell, Column, as_text, listing, option
from .layout import find_columns
from .names import match_names, names_a_date
from .numbers import any_number, column_values, find_decimal_mark, is_missing, numbers_in
from .time_index import FREQUENCIES, put_in_order, to_index


class ReadingNote(UserWarning):
    """Something that `read_table` skipped, reordered or assumed."""


def read_table(
    path: str | os.PathLike[str],
    *,
    columns: str | Sequence[str] | None = None,
    sheet: str | int | None = None,
    encoding: str | None = None,
    delimiter: str | None = None,
    decimal: str | None = None,
    header: int | None = None,
    last_row: int | None = None,
    missing: str | Sequence[str | float] = (),
    dates: str | Sequence[str] | Literal[False] | None = None,
    date_format: str | None = None,
    frequency: str | None = None,
    fill_gaps: bool = False,
) -> pd.DataFrame:
    """Read time series from a text, Excel, Stata or MATLAB file.

    Every option left at None is worked out from the file.

    Parameters
    ----------
    path : str or path-like
        A file with one row a period and one column a variable.
    columns : str or sequence of str, optional
        The variables to read, in order. Case counts only where it must. Variables without a name
        in the file are ``y1``, ``y2``, ...
    sheet : str or int, optional
        A worksheet's name or its position from 1, or the name of a MATLAB array.
    encoding : str, optional
        Of a text file, such as ``"gbk"`` or ``"cp932"``.
    delimiter : str, optional
        One character, ``"tab"``, or ``"space"`` for any run of blanks.
    decimal : {".", ","}, optional
        The decimal mark. The other may separate thousands.
    header : int, optional
        The row of column names, counted from 1 as an editor does; 0 if there is none.
    last_row : int, optional
        The last row to read, counted in the same way.
    missing : str or sequence, optional
        Further marks of a missing value, such as ``["x", -999]``.
    dates : str, sequence of str or False, optional
        The column of dates; or those of the year and the quarter or month (and day); or False to
        ignore dates. ``"#1"`` names the first column if the file does not.
    date_format : str, optional
        ``"day-first"``, ``"month-first"``, ``"year-first"``, ``"excel"`` or ``"matlab"`` (day
        numbers), or a `strptime` pattern.
    frequency : {"annual", "quarterly", "monthly", "dated"}, optional
        ``"dated"`` keeps the dates as they are, however they are spaced.
    fill_gaps : bool
        Give skipped periods rows of NaN instead of raising an error.

    Returns
    -------
    pandas.DataFrame
        Floats, NaN where missing, oldest first. The index is a PeriodIndex for annual, quarterly
        and monthly data, a DatetimeIndex for other dates, and a RangeIndex without dates.
        ``attrs["notes"]`` lists what was skipped, reordered or assumed.

    Raises
    ------
    ValueError
        If the file is damaged or ambiguous. The message names the place and the option to set.

    Warns
    -----
    UserWarning
        With the notes, if there are any.
    """
    file = Path(path).expanduser()
    _check_options(decimal, header, last_row, date_format, frequency)
    try:
        grid = read_grid(file, sheet, encoding, delimiter)
        notes = grid.notes
        if marks := {str(mark).strip() for mark in _as_list(missing)}:
            numbers = {any_number(mark) for mark in marks} - {None}
            for row in grid.rows:
                row.cells[:] = [_unless_marked(cell, marks, numbers) for cell in row.cells]
        found = find_columns(grid, header, last_row, notes)

        if dates is None:
            date_columns = find_date_columns(found) or found[: date_format is not None]
        else:
            date_columns = _pick(found, _as_list(dates or []))
        if not date_columns and frequency is not None:
            raise ValueError(f"found no dates to go with the frequency; set {option('dates')}")
        stamps = []
        if date_columns:
            stamps = stamps_from_columns(date_columns, date_format, frequency, notes)

        variables = _choose_variables(found, date_columns, columns, notes)
        decimal = decimal or find_decimal_mark(variables, grid.delimiter, notes)
        frame = pd.DataFrame({v.name: column_values(v, decimal, notes) for v in variables})
        if stamps:
            frame.index = to_index(stamps, frequency)
            frame = put_in_order(frame, found[0].rows, fill_gaps, notes)
    except ValueError as error:
        raise ValueError(f"{file.name}: {error}") from error.__cause__
    frame.attrs["notes"] = notes
    frame.attrs["source"] = [file.name]
    if codes := {v.name: v.code for v in variables if v.code is not None}:
        frame.attrs["codes"] = codes
    if notes:
        warnings.warn(f"{file.name}: {'; '.join(notes)}", ReadingNote, stacklevel=2)
    return frame


def _check_options(
    decimal: str | None,
    header: int | None,
    last_row: int | None,
    date_format: str | None,
    frequency: str | None,
) -> None:
    if decimal not in (None, ".", ","):
        raise ValueError(f"{option('decimal')} takes '.' or ',', not {decimal!r}")
    for keyword, row in (("header", header), ("last_row", last_row)):
        if row is not None and (not isinstance(row, int) or row < 0):
            raise ValueError(f"{option(keyword)} takes a row number, not {row!r}")
    if date_format is not None and date_format not in DATE_FORMATS and "%" not in date_format:
        raise ValueError(
            f"{option('date_format')} takes {listing(DATE_FORMATS)} or a pattern such as %d.%m.%Y"
        )
    if frequency is not None and frequency not in FREQUENCIES:
        raise ValueError(f"{option('frequency')} takes one of {listing(list(FREQUENCIES))}")


def _as_list(value: str | Sequence[str | float]) -> list[str]:
    return [str(value)] if isinstance(value, str | int | float) else [str(item) for item in value]


def _unless_marked(cell: Cell, marks: set[str], codes: set[float | None]) -> Cell:
    return "NA" if cell in marks or (codes and any_number(cell) in codes) else cell


def _pick(columns: list[Column], names: list[str]) -> list[Column]:
    available = [column.name for column in columns]
    matched = match_names(list(dict.fromkeys(available)), names)
    for name in matched:
        if available.count(name) > 1:
            raise ValueError(f"two columns are named {name!r}; rename one in the file")
    return [columns[available.index(name)] for name in matched]


def _choose_variables(
    found: list[Column],
    date_columns: list[Column],
    wanted: str | Sequence[str] | None,
    notes: list[str],
) -> list[Column]:
    variables, left_out, reasons = [], [], []
    for column in found:
        if any(column is dated for dated in date_columns):
            continue
        if reason := _why_no_variable(column, column is found[0]):
            left_out.append(column)
            reasons.append(f"left out column {column.name!r}, which {reason}")
        else:
            variables.append(column)
    if made_up := [f"y{n}" for n, column in enumerate(variables, 1) if not column.named]:
        notes.append(f"named the unnamed columns {listing(made_up)}")
    variables = [c if c.named else replace(c, name=f"y{n}") for n, c in enumerate(variables, 1)]
    if wanted is None:
        notes += reasons
        chosen = _pick(variables, list(dict.fromkeys(column.name for column in variables)))
    else:
        chosen = _pick(variables + left_out, _as_list(wanted))
    if not chosen:
        raise ValueError(
            f"found no variable to read; set {option('columns')}, {option('dates')} "
            f"or {option('delimiter')}"
        )
    return chosen


def _why_no_variable(column: Column, is_first: bool) -> str | None:
    def filled() -> Iterator[Cell]:
        return filterfalse(is_missing, column.cells)

    if next(filled(), None) is None:
        return "is empty"
    if counts_rows(column, is_first):
        return "numbers the rows"
    numbers = numbers_in(column)
    if names_a_date(column.name) and all(number.is_integer() for number in numbers):
        return "holds dates or parts of them"
    if all(map(spells_date, filled())) or runs_like_dates(column):
        return "holds dates"
    # Text that opens with a number is a spelling we do not know: that deserves an error.
    if not numbers and not any(re.match(r"\W*\d", as_text(cell)) for cell in filled()):
        return "holds text"
    return None
