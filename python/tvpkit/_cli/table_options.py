"""The options with which every command reads its data. pandas is imported on first use."""

from __future__ import annotations

import argparse
import re
import warnings
from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING, Any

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
    "missing": {
        "metavar": "MARK",
        "nargs": "+",
        "action": "extend",
        "help": "further marks of a missing value, such as -999",
    },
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
    data = parser.add_argument_group("choosing the data")
    names: dict[str, Any] = {"metavar": "NAME", "action": "extend"}
    data.add_argument("--columns", nargs="+", help="variables to use, in order", **names)
    data.add_argument("--start", metavar="DATE", help="first date; without dates, a count from 1")
    data.add_argument("--end", metavar="DATE", help="last date; without dates, a count from 1")
    data.add_argument("--log", nargs="*", help="take natural logs of these, or of all", **names)
    data.add_argument("--diff", nargs="*", help="then difference these, or all", **names)
    guesses = parser.add_argument_group("reading the file (each is worked out unless given)")
    for keyword, settings in _OVERRIDES.items():
        guesses.add_argument("--" + keyword.replace("_", "-"), **settings)


def load_table(
    args: argparse.Namespace, example: Callable[[], DataFrame] | None = None
) -> DataFrame:
    """The data that `args` asks for: from its file, or from `example` if that is given.

    Nothing is printed or warned of. Show `describe_table` of the result, which has the notes.
    """
    overrides = {key: value for key in _OVERRIDES if (value := getattr(args, key)) is not None}
    if example is None:
        frame = _read_file(args.file, _split_commas(args.columns), overrides)
    elif args.file is not None:
        raise ValueError("give either a data file or --example, not both")
    elif overrides:
        raise ValueError(f"--{next(iter(overrides)).replace('_', '-')} applies only to a data file")
    else:
        frame = example()
        frame = frame[match_columns(frame, _split_commas(args.columns) or frame.columns)]
    notes = list(frame.attrs.get("notes", []))
    frame = _transform(_span(frame, args.start, args.end), args.log, args.diff, notes)
    frame.attrs["notes"] = notes
    return frame


def match_columns(frame: DataFrame, names: Iterable[str]) -> list[str]:
    """The columns that `names` stand for, ignoring case where that is unambiguous."""
    from .._reader.names import match_names

    return match_names(list(frame.columns), names)


def describe_table(frame: DataFrame) -> str:
    """Rows, span, frequency and columns in order, then a line for each note."""
    from .._reader.time_index import frequency_name, label

    frequency = frequency_name(frame.index)
    span = (
        "" if frequency == "undated" else f", {label(frame.index[0])} to {label(frame.index[-1])}"
    )
    lines = [
        f"Data: {len(frame)} {frequency} row{'s' * (len(frame) != 1)}{span}",
        f"Columns, in order: {', '.join(frame.columns)}",
    ]
    if holes := [f"{count} in {name}" for name, count in frame.isna().sum().items() if count]:
        lines.append(f"Missing values: {', '.join(holes)}")
    return "\n".join(lines + [f"Note: {note}" for note in frame.attrs.get("notes", [])])


def _split_commas(names: list[str] | None) -> list[str] | None:
    """Both "p x i" and "p,x,i" list three names; a comma before a space is part of a name."""
    if names is None:
        return None
    return [
        part for name in names for part in ([name] if ", " in name else name.split(",")) if part
    ]


def _read_file(path: str | None, columns: list[str] | None, overrides: dict[str, Any]) -> DataFrame:
    from .._reader.table import ReadingNote, read_table

    if path is None:
        raise ValueError("no data file was given; put its name before the options")
    if "dates" in overrides:
        dates = _split_commas(overrides["dates"])
        overrides = overrides | {"dates": False if dates == ["none"] else dates}
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", ReadingNote)
            return read_table(path, columns=columns, **overrides)
    except OSError as error:
        raise ValueError(f"cannot read {path}: {error.strerror}") from None


def _span(frame: DataFrame, start: str | None, end: str | None) -> DataFrame:
    """The rows that lie wholly or partly between the beginning of `start` and the end of `end`."""
    import pandas as pd

    from .._reader.time_index import label

    index = frame.index
    dated = isinstance(index, pd.PeriodIndex | pd.DatetimeIndex)
    first, last = (label(index[0]), label(index[-1])) if dated else (1, len(frame))
    bounds: list[Any] = []
    for flag, text in (("--start", start), ("--end", end)):
        if text is None:
            bounds.append(None)
        elif dated:
            period = _period(flag, text)
            edge = period.start_time if flag == "--start" else period.end_time
            bounds.append(
                edge.to_period(index.freqstr) if isinstance(index, pd.PeriodIndex) else edge
            )
        elif text.isdecimal() and 1 <= int(text) <= len(frame):
            bounds.append(index[int(text) - 1])
        else:
            raise ValueError(f"the data have no dates, so {flag} takes a count from 1 to {last}")
    frame = frame.loc[bounds[0] : bounds[1]]
    if frame.empty:
        raise ValueError(f"--start and --end leave no rows; the data run from {first} to {last}")
    return frame


def _period(flag: str, text: str) -> Any:
    import pandas as pd

    from .._reader.date_values import read_stamps
    from .._reader.grid import Column

    try:
        (stamp,) = read_stamps(Column(flag, True, [text.strip()], [1]), None, None, [])
    except ValueError:
        stamp = None
    # Alone, 1990:2 and 1990.2 may be a quarter or a month.
    if stamp is None or re.fullmatch(r"\d{4}[:.]\d", text.strip()):
        raise ValueError(f"{flag} {text} is not a clear date; write 1990, 1990Q2 or 1990-06-30")
    return pd.Period(stamp.start, stamp.unit)


def _transform(
    frame: DataFrame, log: list[str] | None, diff: list[str] | None, notes: list[str]
) -> DataFrame:
    import numpy as np

    from .._reader.time_index import frequency_name, label

    frame = frame.copy()
    if log is not None:
        names = match_columns(frame, _split_commas(log) or frame.columns)
        for name in names:
            bad = frame[name][frame[name] <= 0]
            if len(bad):
                undated = frequency_name(frame.index) == "undated"
                place = f"observation {bad.index[0] + 1}" if undated else label(bad.index[0])
                raise ValueError(
                    f"column {name!r} is {bad.iloc[0]:g} at {place}, which has no log; "
                    "give --log only the positive columns"
                )
        frame[names] = np.log(frame[names])
        notes.append(f"took natural logs of {', '.join(names)}")
    if diff is not None:
        names = match_columns(frame, _split_commas(diff) or frame.columns)
        if len(frame) < 2:
            raise ValueError("--diff needs at least two rows; widen --start and --end")
        frame[names] = frame[names].diff()
        frame = frame.iloc[1:]
        notes.append(f"took first differences of {', '.join(names)}, which uses up the first row")
    return frame
