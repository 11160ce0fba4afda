"""Excel workbooks to a grid."""

import io
import re
import warnings
from datetime import date, datetime
from decimal import Decimal
from typing import Any

from .grid import Cell, Grid, Row, listing, option
from .names import match_names
from .survey import Kind, kind_of

Sheets = dict[str, list[list[Cell]]]
UNCALCULATED = "(a formula with no saved value)"


def load_xlsx(raw: bytes) -> Sheets:
    import openpyxl

    def load(data_only: bool) -> dict[str, list[Any]]:
        book = openpyxl.load_workbook(io.BytesIO(raw), read_only=True, data_only=data_only)
        for sheet in book.worksheets:
            sheet.reset_dimensions()  # some programs record a wrong size
        return {sheet.title: list(sheet.iter_rows()) for sheet in book.worksheets}

    def convert(saved: Any, written: Any) -> Cell:
        if saved.value is None and written.data_type == "f" and saved.data_type == "n":
            return UNCALCULATED
        return _as_cell(saved.value, saved.number_format or "")

    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", module="openpyxl")  # styles and extensions it skips
        values, formulas = load(True), load(False)
    return {
        name: [list(map(convert, *pair)) for pair in zip(rows, formulas[name], strict=True)]
        for name, rows in values.items()
    }


def load_xls(raw: bytes) -> Sheets:
    import xlrd

    book = xlrd.open_workbook(file_contents=raw, formatting_info=True, logfile=io.StringIO())

    def convert(cell: Any) -> Cell:
        if cell.ctype == xlrd.XL_CELL_DATE:
            return xlrd.xldate_as_datetime(cell.value, book.datemode)
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return xlrd.error_text_from_code[cell.value]
        style = book.format_map.get(book.xf_list[cell.xf_index].format_key)
        return _as_cell(cell.value, (style and style.format_str) or "")

    return {s.name: [list(map(convert, row)) for row in s.get_rows()] for s in book.sheets()}


def _as_cell(value: object, number_format: str) -> Cell:
    if isinstance(value, int | float):
        if "%" in re.sub(r'"[^"]*"|[\\_].', "", number_format):  # stored as 0.05, shown as 5%
            return f"{Decimal(f'{value:.15g}').scaleb(2):e}%"
        return float(value)
    if isinstance(value, date):
        return value if isinstance(value, datetime) else datetime(*value.timetuple()[:3])
    return "" if value is None else str(value).strip()


def choose_sheet(sheets: Sheets, sheet: str | int | None) -> Grid:
    names = list(sheets)
    if sheet is None:
        filled = [name for name in names if _holds_data(sheets[name])] or names[:1]
        if len(filled) != 1:
            raise ValueError(f"sheets {listing(filled)} hold data; choose with {option('sheet')}")
        name = filled[0]
    elif isinstance(sheet, int) or (sheet.isdecimal() and sheet not in names):
        if not 1 <= int(sheet) <= len(names):
            raise ValueError(
                f"there is no sheet {sheet}; {option('sheet')} counts from 1 in {listing(names)}"
            )
        name = names[int(sheet) - 1]
    else:
        name = match_names(names, [sheet], "sheet")[0]
    rows = [Row(number, cells) for number, cells in enumerate(sheets[name], 1)]
    for row in rows:
        if UNCALCULATED in row.cells:
            raise ValueError(
                f"row {row.number} has a formula with no saved value; "
                "open the workbook in a spreadsheet program and save it again"
            )
    guessed = sheet is None and len(names) > 1
    return Grid(rows, notes=[f"read sheet {name!r}, the only one with data"] if guessed else [])


def _holds_data(rows: list[list[Cell]]) -> bool:
    return sum(any(kind_of(cell) is Kind.NUMBER for cell in row) for row in rows) > 1
