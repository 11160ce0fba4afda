"""Delimited text to a grid."""

import csv
import re
from collections import Counter
from functools import cache

from .encoding import decode
from .grid import Cell, Grid, Row, option
from .survey import Kind, kind_of

_DELIMITERS = ("\t", ";", "|", ",", " ")  # a tie goes to the earlier
_DELIMITER_NAMES = {"tab": "\t", "\\t": "\t", "space": " ", "whitespace": " "}
_SAMPLE_LINES = 200
_SPACED_DATE = re.compile(r"^(?:\d{4} [QM]\d\d?|Q\d \d{4})(?= )", re.I)


def read_text(raw: bytes, encoding: str | None, delimiter: str | None) -> Grid:
    notes: list[str] = []
    lines = re.split(r"\r*\n|\r", decode(raw, encoding, notes))
    if declared := re.fullmatch(r'"?sep=(.)"?', lines[0]):  # Excel's own hint
        delimiter, lines[0] = delimiter or declared[1], ""
    if delimiter is None:
        delimiter = _find_delimiter(lines)
        if delimiter == "," and _is_one_named_column(lines):
            delimiter = ";"
            notes.append("read one column, as there is one name, though its numbers have commas")
    delimiter = _DELIMITER_NAMES.get(delimiter, delimiter)
    if len(delimiter) != 1 or delimiter in '"\r\n':
        raise ValueError(f"{option('delimiter')} takes one character, 'tab' or 'space'")
    return Grid(_split(lines, delimiter), delimiter, notes=notes)


def _split(lines: list[str], delimiter: str) -> list[Row]:
    if delimiter == " ":
        lines = [line.replace("\t", " ").replace("\u3000", " ").strip() for line in lines]
        lines = [_SPACED_DATE.sub(r'"\g<0>"', line) for line in lines]
    reader = csv.reader((line + "\n" for line in lines), delimiter=delimiter, skipinitialspace=True)
    rows, start = [], 1
    try:
        for fields in reader:
            if reader.line_num > start and any(_swallows_data(f, delimiter) for f in fields):
                raise csv.Error
            cells: list[Cell] = [field.replace("\u200b", "").strip() for field in fields]
            rows.append(Row(start, cells))
            start = reader.line_num + 1
    except csv.Error:
        raise ValueError(f"row {start} opens a quotation that does not close; correct it") from None
    return rows


def _swallows_data(field: str, delimiter: str) -> bool:
    """Whether a quoted field runs on over lines of numbers, unlike a name set on two lines."""
    later = [line.split(delimiter) for line in field.split("\n")[1:]]
    return sum(kind_of(part.strip()) is Kind.NUMBER for line in later for part in line) > 1


def _find_delimiter(lines: list[str]) -> str:
    """The delimiter that most evenly splits the lines into numbers and dates."""
    numeric = [line for line in lines if re.search(r"\d", line)]
    sample = numeric[:: 1 + len(numeric) // _SAMPLE_LINES]

    @cache
    def merit(delimiter: str) -> float:
        rows = [_split([line], delimiter)[0].cells for line in sample]
        rows = [cells for cells in rows if any(kind_of(cell) is Kind.NUMBER for cell in cells)]
        if not rows:
            return 0
        width = Counter(map(len, rows)).most_common(1)[0][0]
        values = sum(kind_of(c) is not Kind.TEXT for row in rows if len(row) == width for c in row)
        return values / width if width > 1 else 0

    best = max(_DELIMITERS, key=merit)
    # With one column, no delimiter gains anything, and a tab leaves the lines whole.
    whole = sum(kind_of(line.strip(' "')) is Kind.NUMBER for line in sample)
    return best if 2 * merit(best) > whole else "\t"


def _is_one_named_column(lines: list[str]) -> bool:
    """Whether lines such as 1,5 stand under a single name."""
    name, *values = (line.strip() for line in lines if line.strip())
    single = len(_split([name], ",")[0].cells) == 1 and kind_of(name) is Kind.TEXT
    return single and all(kind_of(value) is not Kind.TEXT for value in values)
