"""A column of cells to dates. What one cell leaves open, the rest of the column settles."""

from datetime import datetime, timedelta

import numpy as np

from .date_text import Stamp, date_fields, period_stamp, stamp_from_fields, unit_of_parts
from .grid import Column, as_text, option
from .numbers import any_number
from .time_index import is_regular, to_index

_ORDERS = {"day-first": "dmy", "month-first": "mdy", "year-first": "ymd"}
_DAY_COUNTS = {"excel": 0, "matlab": 693_960}  # each system's number for 30 December 1899
DATE_FORMATS = (*_ORDERS, *_DAY_COUNTS)


def read_stamps(
    column: Column, date_format: str | None, frequency: str | None, notes: list[str]
) -> list[Stamp]:
    if date_format is not None and date_format not in DATE_FORMATS:
        return _by_pattern(column, date_format)
    numbers = [any_number(cell) for cell in column.cells]
    values = [number for number in numbers if number is not None]
    if 2 * len(values) <= len(numbers):
        return _spelled(column, date_format, frequency, notes)
    if None in numbers:
        raise not_a_date(column, numbers.index(None))
    try:
        return numeric_stamps(values, date_format, frequency, notes)
    except (ValueError, OverflowError):
        raise ValueError(
            f"the numbers in column {column.name!r} are not all dates of one form; correct them, "
            f"or set {option('date_format')} or {option('dates')}"
        ) from None


def not_a_date(column: Column, position: int) -> ValueError:
    return ValueError(
        f"{column.locate(position)} where a date should be; correct it, "
        f"or set {option('date_format')}, {option('dates')} or {option('last_row')}"
    )


def _by_pattern(column: Column, pattern: str) -> list[Stamp]:
    stamps = []
    for position, cell in enumerate(column.cells):
        try:
            start = (
                cell if isinstance(cell, datetime) else datetime.strptime(as_text(cell), pattern)
            )
        except ValueError:
            raise not_a_date(column, position) from None
        stamps.append(Stamp(start.replace(tzinfo=None), "D"))
    return stamps


def _spelled(
    column: Column, date_format: str | None, frequency: str | None, notes: list[str]
) -> list[Stamp]:
    fields: list[dict[str, str]] = []
    for position, cell in enumerate(column.cells):
        found = date_fields(as_text(cell))
        if found is None:
            raise not_a_date(column, position)
        fields.append(found)
    parted = [found for found in fields if "part" in found]
    years, parts = ([int(found[key]) for found in parted] for key in ("year", "part"))
    part_unit = unit_of_parts(years, parts, frequency) if parted else "M"
    short_years = any(len(found["year"]) == 2 for found in fields)

    orders = ["dmy", "mdy", "ymd"] if short_years else ["dmy", "mdy"]
    if date_format in _ORDERS or not any("first" in found for found in fields):
        orders = [_ORDERS.get(date_format or "", "dmy")]
    readings: dict[str, list[Stamp]] = {order: [] for order in orders}
    for order, stamps in readings.items():
        for found in fields:
            try:
                stamps.append(stamp_from_fields(found, order, part_unit))
            except ValueError:
                break
    whole = {order: stamps for order, stamps in readings.items() if len(stamps) == len(fields)}
    if not whole:
        raise not_a_date(column, max(map(len, readings.values())))
    stamps = _choose_order(column, whole, notes)
    if short_years:
        span = [stamp.start.year for stamp in stamps]
        notes.append(f"read two-digit years as {min(span)} to {max(span)}")
    return stamps


def _choose_order(
    column: Column, readings: dict[str, list[Stamp]], notes: list[str]
) -> list[Stamp]:
    first, *others = readings.values()
    if all(to_index(other).equals(to_index(first)) for other in others):
        return first
    # 01/04/1977, 01/07/1977, ...: over more than a year, only one order gives whole months.
    monthly = [
        order
        for order, stamps in readings.items()
        if getattr(index := to_index(stamps), "freqstr", None) in ("M", "Q-DEC")
        and is_regular(index)
        and len({stamp.start.year for stamp in stamps}) > 1
    ]
    names = {order: name for name, order in _ORDERS.items()}
    if len(monthly) == 1:
        notes.append(f"read the dates {names[monthly[0]]}, which spaces them evenly")
        return readings[monthly[0]]
    position = next(i for i, stamp in enumerate(first) if any(o[i] != stamp for o in others))
    raise ValueError(
        f"{column.locate(position)}, and no date shows which part is the day; "
        f"set {option('date_format')} to {' or '.join(names[order] for order in readings)}"
    )


def numeric_stamps(
    values: list[float], date_format: str | None, frequency: str | None, notes: list[str]
) -> list[Stamp]:
    """Dates from numbers, told apart by their size. Raises ValueError if they are not dates."""
    low, high = min(values), max(values)
    integers = [int(value) for value in values]
    whole = integers == values
    if date_format in _DAY_COUNTS:
        return _day_counts(values, date_format)
    if low >= 1000 and high < 2300:
        if whole:
            return [period_stamp(year, 1, "Y") for year in integers]
        return _decimal_years(values, notes)
    if whole and low >= 18000 and high < 23000 and all(1 <= n % 10 <= 4 for n in integers):
        return [period_stamp(n // 10, n % 10, "Q") for n in integers]
    if whole and low >= 1000_00 and high < 2300_00:
        years, parts = [n // 100 for n in integers], [n % 100 for n in integers]
        unit = unit_of_parts(years, parts, frequency)
        return [period_stamp(year, part, unit) for year, part in zip(years, parts, strict=True)]
    if whole and low >= 1000_00_00 and high < 2300_00_00:
        return [Stamp(datetime(n // 10_000, n // 100 % 100, n % 100), "D") for n in integers]
    for system, name in (("excel", "Excel"), ("matlab", "MATLAB")):
        if low >= _DAY_COUNTS[system] + 3000 and high < _DAY_COUNTS[system] + 80_000:
            stamps = _day_counts(values, system)
            notes.append(f"read {name} day numbers: {values[0]:g} is {stamps[0].start:%Y-%m-%d}")
            return stamps
    raise ValueError("not dates")


def _day_counts(values: list[float], system: str) -> list[Stamp]:
    seconds = (round(86_400 * (value - _DAY_COUNTS[system])) for value in values)
    return [Stamp(datetime(1899, 12, 30) + timedelta(seconds=count), "D") for count in seconds]


def _decimal_years(values: list[float], notes: list[str]) -> list[Stamp]:
    fractions, years = np.modf(values)
    for unit, count, scale, offset, tolerance in (
        ("Q", 4, 4, 1, 1e-3),  # 1977.25
        ("Q", 4, 10, 0, 1e-3),  # 1977.2
        ("M", 12, 100, 0, 1e-2),  # 1977.04
        ("M", 12, 12, 1, 0.05),  # 1977.083, even to two decimals
    ):
        exact = fractions * scale + offset
        parts = np.rint(exact).astype(int)
        if np.abs(exact - parts).max() < tolerance and parts.min() >= 1 and parts.max() <= count:
            example = int(np.argmax(fractions > 0))
            period = f"{years[example]:.0f}{unit}{parts[example]}"
            notes.append(f"read the date {as_text(values[example])} as {period}")
            return [period_stamp(int(y), p, unit) for y, p in zip(years, parts, strict=True)]
    raise ValueError("not dates")
