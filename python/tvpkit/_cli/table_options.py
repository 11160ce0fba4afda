"""The options with which every command reads its data. pandas is imported on first use."""

from __future__ import annotations

import argparse
import warnings
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any

from .options import NAMES, flag, group, split_commas

if TYPE_CHECKING:
    from pandas import DataFrame

# The keywords of read_table that override a guess.
_OVERRIDES = ["sheet", "encoding", "delimiter", "decimal", "header", "last_row", "missing"]
_OVERRIDES += ["dates", "date_format", "frequency", "fill_gaps"]


def add_table_options(parser: argparse.ArgumentParser) -> None:
    """Add FILE and the options that `load_table` reads."""
    parser.add_argument(
        "file", nargs="?", metavar="FILE", help="data: CSV or other text, xlsx, xls, dta or mat"
    )
    add = group(parser, "choosing the data")
    add("--columns", "variables to use, in order", **NAMES)
    add("--start", "first date; without dates, a count from 1", metavar="DATE")
    add("--end", "last date; without dates, a count from 1", metavar="DATE")
    add("--log", "take natural logs of these, or of all", **NAMES | {"nargs": "*"})
    add("--diff", "then difference these, or all", **NAMES | {"nargs": "*"})
    add = group(parser, "reading the file (each is worked out unless given)")
    add("--sheet", "worksheet (name, or position from 1) or MATLAB array", metavar="NAME")
    add("--encoding", "of a text file, such as cp1252, gbk or cp932", metavar="NAME")
    add("--delimiter", "one character, 'tab' or 'space'", metavar="CHAR")
    add("--decimal", "the decimal mark: . or ,", metavar="CHAR", choices=(".", ","))
    add("--header", "row of names, from 1; 0 if there is none", metavar="ROW", type=int)
    add("--last-row", "last row of the file to read", metavar="ROW", type=int)
    text = "further marks of a missing value, such as -999"
    add("--missing", text, **NAMES | {"metavar": "MARK"})
    text = "column of dates, or those of year and quarter or month; 'none' ignores dates"
    add("--dates", text, metavar="NAME", nargs="+")
    text = "day-first, month-first, year-first, excel, matlab, or a pattern like %%d.%%m.%%Y"
    add("--date-format", text, metavar="FORMAT")
    text = "annual, quarterly, monthly, or dated to keep the dates as they are"
    add("--frequency", text, metavar="NAME")
    add("--fill-gaps", "read skipped periods as missing", action="store_true", default=None)


def load_table(
    args: argparse.Namespace,
    columns: list[str] | None,
    example: Callable[[], DataFrame] | None = None,
    aside: Sequence[str] = (),
) -> DataFrame:
    """These columns, as `args` asks for them: from its file, or from `example` if that is given.

    Nothing is printed or warned of. Show `describe_table` of the result, which has the notes.
    The columns `aside` are transformed only by name.
    """
    from .._reader.transforms import between, differences, logs, match_columns

    columns = columns and split_commas(columns)
    overrides = _overrides(args)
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
    if not (rest := list(frame.columns.drop(match_columns(frame, aside)))):
        raise ValueError(f"the data have no column but {aside[0]!r}")
    for transform, names in ((logs, args.log), (differences, args.diff)):
        if names is not None:
            frame = transform(frame, split_commas(names) or rest)
    return frame


def load_second_table(
    path: str, columns: list[str] | None, settings: list[str] | None, option: str
) -> DataFrame:
    """A file that may skip periods. The `settings` of `option`, as in sheet=2, say how to read."""
    parser = argparse.ArgumentParser(exit_on_error=False)
    add_table_options(parser)
    words = [f"--{setting}" for setting in settings or []]
    for word in words:
        if word.partition("=")[0] not in map(flag, _OVERRIDES):
            raise ValueError(
                f"{flag(option)} takes options for reading a file, such as sheet=2 or "
                f"date-format=day-first, not {word[2:]!r}"
            )
    try:
        overrides = _overrides(parser.parse_args(words))
    except argparse.ArgumentError as error:
        raise ValueError(f"{flag(option)}: {error}") from None
    try:
        return _read_file(path, columns, overrides | {"fill_gaps": True})
    except ValueError as error:
        if named := [x for x in map(flag, _OVERRIDES) if x in str(error)]:
            error.add_note(f"for this file, write {flag(option)} {named[0][2:]}=...")
        raise


def _overrides(args: argparse.Namespace) -> dict[str, Any]:
    return {key: value for key in _OVERRIDES if (value := getattr(args, key)) is not None}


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
