"""The options with which every command reads its data. pandas is imported on first use."""

from __future__ import annotations

import argparse
import warnings
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from .options import NAMES, flag

if TYPE_CHECKING:
    from pandas import DataFrame

# The keywords of read_table that override a guess, and the flag for each.
_OVERRIDES: dict[str, dict[str, Any]] = {
    "sheet": {"metavar": "NAME", "help": "worksheet (name, or position from 1) or MATLAB array"},
    "encoding": {"metavar": "NAME", "help": "of a text file, such as cp1252, gbk or cp932"},
    "delimiter": {"metavar": "CHAR", "help": "one character, 'tab' or 'space'"},
    "decimal": {"metavar": "CHAR", "choices": (".", ","), "help": "the decimal mark: . or ,"},
    "header": {"metavar": "ROW", "type": int, "help": "row of names, from 1; 0 if there is none"},
    "last_row": {"metavar": "ROW", "type": int, "help": "last row of the file to read"},
    "missing": NAMES
    | {"metavar": "MARK", "help": "further marks of a missing value, such as -999"},
    "dates": {
        "metavar": "NAME",
        "nargs": "+",
        "help": "column of dates, or those of year and quarter or month; 'none' ignores dates",
    },
    "date_format": {
        "metavar": "FORMAT",
        "help": "day-first, month-first, year-first, excel, matlab, or a pattern like %%d.%%m.%%Y",
    },
    "frequency": {
        "metavar": "NAME",
        "help": "annual, quarterly, monthly, or dated to keep the dates as they are",
    },
    "fill_gaps": {
        "action": "store_true",
        "default": None,
        "help": "read skipped periods as missing",
    },
}


def add_table_options(parser: argparse.ArgumentParser) -> None:
    """Add FILE and the options that `load_table` reads."""
    parser.add_argument(
        "file", nargs="?", metavar="FILE", help="data: CSV or other text, xlsx, xls, dta or mat"
    )
    add = parser.add_argument_group("choosing the data").add_argument
    add("--columns", **NAMES, help="variables to use, in order")
    add("--start", metavar="DATE", help="first date; without dates, a count from 1")
    add("--end", metavar="DATE", help="last date; without dates, a count from 1")
    some: dict[str, Any] = NAMES | {"nargs": "*"}
    add("--log", **some, help="take natural logs of these, or of all")
    add("--diff", **some, help="then difference these, or all")
    guesses = parser.add_argument_group("reading the file (each is worked out unless given)")
    for keyword, settings in _OVERRIDES.items():
        guesses.add_argument(flag(keyword), **settings)


def load_table(
    args: argparse.Namespace,
    columns: list[str] | None,
    example: Callable[[], DataFrame] | None = None,
) -> DataFrame:
    """These columns, as `args` asks for them: from its file, or from `example` if that is given.

    Nothing is printed or warned of. Show `describe_table` of the result, which has the notes.
    """
    from .._reader.transforms import between, differences, logs, match_columns

    columns = columns and split_commas(columns)
    overrides = {key: value for key in _OVERRIDES if (value := getattr(args, key)) is not None}
    if example is None:
        frame = _read_file(args.file, columns, overrides)
    elif args.file is not None:
        raise ValueError("give either a data file or --example, not both")
    elif overrides:
        raise ValueError(f"{flag(next(iter(overrides)))} applies only to a data file")
    else:
        frame = example()
        frame = frame[match_columns(frame, columns or list(frame))]
    frame = between(frame, args.start, args.end)
    for transform, names in ((logs, args.log), (differences, args.diff)):
        if names is not None:
            frame = transform(frame, split_commas(names))
    return frame


def split_commas(names: list[str] | None) -> list[str]:
    """Both "p x i" and "p,x,i" list three names; a comma before a space is part of a name."""
    return [x for name in names or [] for x in ([name] if ", " in name else name.split(",")) if x]


def _read_file(path: str | None, columns: list[str] | None, overrides: dict[str, Any]) -> DataFrame:
    from .._reader.table import ReadingNote, read_table

    if path is None:
        raise ValueError("no data file was given; put its name before the options")
    if "dates" in overrides:
        dates = split_commas(overrides["dates"])
        overrides = overrides | {"dates": False if dates == ["none"] else dates}
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", ReadingNote)
            return read_table(path, columns=columns, **overrides)
    except OSError as error:
        raise ValueError(f"cannot read {path}: {error.strerror}") from None
