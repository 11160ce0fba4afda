"""Telling a file's format by its first bytes, whatever its name."""

from collections.abc import Callable
from pathlib import Path
from typing import TypeVar

from .grid import Grid, option
from .stat_files import choose_arrays, load_matlab, load_stata
from .text import read_text
from .workbooks import choose_sheet, load_xls, load_xlsx

Loaded = TypeVar("Loaded")


def read_grid(
    path: Path, sheet: str | int | None, encoding: str | None, delimiter: str | None
) -> Grid:
    raw = path.read_bytes()
    if not raw.strip():
        raise ValueError("the file is empty")
    if raw.startswith(b"PK\x03\x04"):
        return choose_sheet(_load(load_xlsx, raw, "an xlsx workbook"), sheet)
    if raw.startswith(b"\xd0\xcf\x11\xe0"):
        return choose_sheet(_load(load_xls, raw, "an xls workbook"), sheet)
    if raw.startswith(b"MATLAB 7.3 MAT"):
        raise ValueError("version 7.3 MAT-files are not supported; save it with the -v7 option")
    if raw.startswith(b"MATLAB 5.0 MAT") or (path.suffix.lower() == ".mat" and b"\0" in raw):
        return choose_arrays(_load(load_matlab, raw, "a MAT-file"), sheet)
    if sheet is not None:
        raise ValueError(f"the file has no sheets; leave out {option('sheet')}")
    if raw.startswith(b"<stata_dta>") or (path.suffix.lower() == ".dta" and b"\0" in raw):
        return _load(load_stata, raw, "a Stata file")
    return read_text(raw, encoding, delimiter)


def _load(loader: Callable[[bytes], Loaded], raw: bytes, what: str) -> Loaded:
    try:
        return loader(raw)
    except ImportError:
        raise
    except Exception as error:  # each library has its own many ways to fail on a damaged file
        reason = " ".join(str(error).split())[:100] or type(error).__name__
        raise ValueError(
            f"cannot open the file as {what} ({reason}); save it again, or as CSV"
        ) from error
