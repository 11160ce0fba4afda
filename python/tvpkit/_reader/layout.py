"""Where the table lies in a grid: titles above, the names, the data, and notes below."""

import re
from collections import Counter
from enum import IntEnum, auto

from .codes import find_codes
from .date_columns import runs_like_dates
from .date_text import spells_date
from .grid import Cell, Column, Grid, Row, are_plain, as_text, listing, option, show
from .names import names_a_date, tidy_name
from .numbers import any_number, is_missing
from .totals import without_totals

_UNIT = re.compile(r"[(\[].*[)\]]|%.*|percent.*|units?|[-=]+", re.I)
_SET_HEADER = f"set {option('header')} to the row of names, or to 0 if there is none"


class Kind(IntEnum):
    EMPTY = auto()
    MISSING = auto()
    NUMBER = auto()
    DATE = auto()
    TEXT = auto()


def kind_of(cell: Cell) -> Kind:
    if is_missing(cell):
        return Kind.MISSING if cell else Kind.EMPTY
    if any_number(cell) is not None:
        return Kind.NUMBER
    return Kind.DATE if spells_date(cell) else Kind.TEXT


def _kinds(cells: list[Cell]) -> list[Kind]:
    if cells and are_plain(cells[1:]):
        return [kind_of(cells[0])] + [Kind.NUMBER] * (len(cells) - 1)
    return [kind_of(cell) for cell in cells]


def _cell(row: Row, position: int) -> Cell:
    return row.cells[position] if position < len(row.cells) else ""


class _Survey:
    """The kinds of the cells in the columns that hold mostly numbers or dates."""

    def __init__(self, rows: list[Row]) -> None:
        kinds = [_kinds(row.cells) for row in rows]
        tallies = [Counter[Kind]() for _ in range(max(map(len, kinds), default=0))]
        for row_kinds, count in Counter(map(tuple, kinds)).items():
            if Kind.NUMBER in row_kinds:
                for tally, kind in zip(tallies, row_kinds, strict=False):
                    tally[kind] += count
        self.positions = [
            position
            for position, tally in enumerate(tallies)
            if tally[Kind.NUMBER] + tally[Kind.DATE] >= max(tally[Kind.TEXT], 1)
        ]
        if not self.positions:
            raise ValueError(f"found no rows of numbers; check the file, or {option('delimiter')}")
        self.kinds = {
            row.number: [of_row[p] if p < len(of_row) else Kind.EMPTY for p in self.positions]
            for row, of_row in zip(rows, kinds, strict=True)
        }
        first = tallies[self.positions[0]]
        self.starts_with_dates = first[Kind.DATE] > first[Kind.NUMBER]

    def count(self, row: Row, *kinds: Kind) -> int:
        return sum(map(self.kinds[row.number].count, kinds))

    def is_words(self, row: Row) -> bool:
        """Whether a row has no values. Dashes alone are a rule or "no unit"; NA alone is data."""
        if self.count(row, Kind.NUMBER, Kind.DATE):
            return False
        cells = (as_text(_cell(row, position)) for position in self.positions)
        return self.count(row, Kind.TEXT) > 0 or not "".join(cells).strip("-\u2013\u2014")

    def is_full(self, row: Row) -> bool:
        """Whether a row fills most columns; the first is often left without a name."""
        kinds = self.kinds[row.number][1:] or self.kinds[row.number]
        return 2 * kinds.count(Kind.EMPTY) <= len(kinds)

    def is_note(self, row: Row) -> bool:
        """Whether a row at the foot of the table is a remark or a total, not an observation."""
        if self.is_words(row):
            return True
        if self.kinds[row.number][0] is not Kind.TEXT:
            return False
        opening = as_text(_cell(row, self.positions[0]))
        if opening.startswith("#") or opening.endswith(":"):
            return True
        if self.starts_with_dates:
            return not re.search(r"\d", opening)
        return self.count(row, Kind.TEXT) > self.count(row, Kind.NUMBER)


def find_columns(
    grid: Grid, header: int | None, last_row: int | None, notes: list[str]
) -> list[Column]:
    """The table's columns, without those that have neither a name nor a value."""
    rows = [
        row
        for row in grid.rows
        if any(cell != "" for cell in row.cells) and (last_row is None or row.number <= last_row)
    ]
    code_row, codes = (None, {}) if grid.names else find_codes(rows)
    if code_row:
        rows.remove(code_row)
        notes.append(f"kept the transformation codes of row {code_row.number} aside")
    if grid.names or header is None:
        survey = _Survey(rows)
        names = grid.names or _find_header(rows, survey)
    else:
        names = next((row for row in rows if row.number == header), None)
        if header and names is None:
            raise ValueError(f"row {header} is empty; {_SET_HEADER}")
        survey = _Survey([row for row in rows if row.number > header])

    body = [row for row in rows if names is None or row.number > names.number]
    if grid.names is None:
        while body and (survey.is_words(body[0]) or (not names and survey.is_note(body[0]))):
            body.pop(0)
        while body and survey.is_note(body[-1]):
            body.pop()
        # An explicit last row is data unless it says otherwise.
        body = without_totals(body, by_value=last_row is None)
        while body and survey.is_note(body[-1]):
            body.pop()
    if not body:
        raise ValueError(f"found no rows of numbers below the names; {_SET_HEADER}")
    _refuse_time_across([names, body[0]] if names else body[:1])
    above = [row for row in rows if row.number < body[0].number and row is not names]
    below = [row for row in rows if row.number > body[-1].number]
    for place, skipped in (("above", above), ("below", below)):
        if skipped:
            opening = next(cell for cell in skipped[0].cells if cell != "")
            notes.append(f"skipped {_rows(skipped)} {place} the data, starting {show(opening)}")

    labels = _labels(names, body, grid.delimiter)
    taken = {row.number for row in body}
    empty = [r for r in grid.rows if body[0].number < r.number < body[-1].number]
    if empty := [row for row in empty if row.number not in taken]:
        if len(survey.positions) == 1 and len(empty) < len(body) - 1:
            body = sorted(body + empty, key=lambda row: row.number)
            notes.append(f"read the empty {_rows(empty)} of the only column as missing")
        else:
            notes.append(f"skipped the empty {_rows(empty)}")
    numbers = [row.number for row in body]
    columns = []
    for position, name in enumerate(labels):
        cells = [_cell(row, position) for row in body]
        if name or any(cell != "" for cell in cells):
            label = name or f"#{position + 1}"
            columns.append(Column(label, bool(name), cells, numbers, codes.get(position)))
    return columns


def _rows(rows: list[Row]) -> str:
    return f"row{'s' * (len(rows) > 1)} {listing([row.number for row in rows])}"


def _find_header(rows: list[Row], survey: _Survey) -> Row | None:
    clean = [i for i, row in enumerate(rows) if not survey.count(row, Kind.TEXT)]
    clean = [i for i in clean if not survey.is_words(rows[i])]
    start = next(
        (i for i in clean if survey.is_full(rows[i])), clean[0] if clean else len(rows) - 1
    )
    top = start
    while top > 0 and not survey.is_words(rows[top - 1]):
        top -= 1
    # Rows top..start-1 mix words and numbers: damaged data, or names such as "date, 1, 5, 10".
    mixed = [row for row in rows[top:start] if survey.count(row, Kind.TEXT) and survey.is_full(row)]
    for row in reversed(mixed):
        if names_a_date(as_text(_cell(row, survey.positions[0]))):
            return row

    candidates: list[Row] = []
    for row in reversed(rows[:top]):
        if candidates and (row.number < candidates[-1].number - 1 or not survey.is_full(row)):
            break
        if survey.is_words(row) and survey.is_full(row):
            candidates.append(row)
    if candidates:
        return _choose_header(candidates[::-1], survey)
    if mixed:
        raise ValueError(f"row {mixed[-1].number} mixes words and numbers; {_SET_HEADER}")
    return _numbered_header(rows[start:], survey)


def _choose_header(candidates: list[Row], survey: _Survey) -> Row:
    """The row of names among adjacent rows of words, such as a title, names and units."""

    def merit(row: Row) -> tuple[bool, bool, bool]:
        words = [as_text(cell) for cell in row.cells if cell != ""]
        remark = words[0].endswith(":") or all(map(_UNIT.fullmatch, words[1:] or words))
        fits = len(words) <= survey.positions[-1] + 1
        return not remark and len(set(words)) == len(words), names_a_date(words[0]), fits

    best = max(map(merit, candidates))
    tied = [row for row in candidates if merit(row) == best]
    if len(tied) > 1:
        raise ValueError(f"any of {_rows(tied)} could hold the column names; {_SET_HEADER}")
    return tied[0]


def _numbered_header(rows: list[Row], survey: _Survey) -> Row | None:
    """The first row, if it is names that are whole numbers, as pandas writes for an array."""
    first, *rest = ([as_text(_cell(row, p)) for p in survey.positions] for row in rows)
    indexed = survey.starts_with_dates or all(row[0].isdigit() for row in rest)
    if rest and indexed and first[0] == "" and all(map(str.isdigit, first[1:])):
        return rows[0]
    counting = [[str(n + base) for n in range(len(first))] for base in (0, 1)]
    if len(first) > 1 and first in counting and rest and not all(map(str.isdigit, rest[0])):
        raise ValueError(f"row {rows[0].number} may be column numbers or data; {_SET_HEADER}")
    return None


def _refuse_time_across(rows: list[Row]) -> None:
    for row in rows:
        cells = [cell for cell in row.cells if cell != ""]
        dates = sum(map(spells_date, cells))
        if (dates >= 3 and 3 * dates > 2 * len(cells)) or (
            len(cells) > 3 and runs_like_dates(Column("", False, cells, []))
        ):
            raise ValueError(
                f"the dates run along row {row.number}; transpose the table to one row a period"
            )


def _labels(names: Row | None, body: list[Row], delimiter: str | None) -> list[str]:
    """A name, or "", for each column. Every row of a text file must fit them."""
    labels = [tidy_name(as_text(cell)) for cell in names.cells] if names else []
    widest = max(len(row.cells) for row in body)
    if delimiter is not None:
        usual = Counter(len(row.cells) for row in body).most_common(1)[0][0]
        if len(labels) > usual and labels[0] == "#":
            labels.pop(0)  # NumPy writes the names as a comment
        elif labels:
            labels[0] = labels[0].removeprefix("# ")
        short = len(labels) == usual - 1 and any(row.cells[-1] != "" for row in body)
        if labels and short and not names_a_date(labels[0]) and _starts_with_row_names(body):
            labels.insert(0, "")  # R leaves out the name of the first column
        most = len(labels) or usual
        least = max((i + 1 for i, name in enumerate(labels) if name), default=usual)
        for row in body:
            if len(row.cells) < least or any(cell != "" for cell in row.cells[most:]):
                raise ValueError(
                    f"row {row.number} has {len(row.cells)} fields where {most} are expected; "
                    f"correct it, or set {option('delimiter')} or {option('header')}"
                )
    return labels + [""] * (widest - len(labels))


def _starts_with_row_names(body: list[Row]) -> bool:
    cells = [row.cells[0] for row in body]
    return (
        cells == [str(n + 1) for n in range(len(body))]
        or all(kind_of(cell) in (Kind.DATE, Kind.TEXT) for cell in cells)
        or runs_like_dates(Column("", False, cells, []))
    )
