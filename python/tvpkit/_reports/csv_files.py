"""Tidy tables, as text and as CSV files that are safe to open in a spreadsheet."""

import re
from pathlib import Path
from typing import Any

import pandas as pd
import xarray as xr

# Where a formula could begin. Spreadsheets may also split a line at a semicolon or a tab.
_FORMULA_START = re.compile(r"(?:^|(?<=[;\t\r\n]))(?=[\s\"]*[=+\-@\uff1d\uff0b\uff0d\uff20])")


def tidy(band: xr.DataArray, **more: xr.DataArray) -> pd.DataFrame:
    """A row for each combination of labels: the columns `more`, then one for each quantile."""
    quantiles = {f"q{100 * q:.10g}": band.sel(quantile=q) for q in band["quantile"].values}
    dims = [dim for dim in band.dims if dim != "quantile"]
    index = pd.MultiIndex.from_product([band.get_index(dim) for dim in dims], names=dims)
    columns = {name: x.transpose(*dims).values.ravel() for name, x in (more | quantiles).items()}
    return pd.DataFrame(columns, index)


def as_text(table: pd.DataFrame) -> str:
    return table.to_string(float_format="{:.4g}".format, na_rep="-")


def write_csv(table: pd.DataFrame, path: Path) -> None:
    """Write a table of numbers, whose index becomes the first columns."""
    index = table.index
    if not isinstance(index, pd.MultiIndex):
        index = pd.MultiIndex.from_arrays([index])
    levels, header = [_cells(level) for level in index.levels], _cells(table.columns)
    labels = {
        title: level.take(codes)
        for title, level, codes in zip(index.names, levels, index.codes, strict=True)
    }
    values = table.reset_index(drop=True).set_axis(header, axis=1)
    rows = pd.concat([pd.DataFrame(labels), values], axis=1)
    # Excel needs the byte-order mark to recognise UTF-8; some other readers trip over it.
    is_ascii = all(str(cell).isascii() for cells in (*levels, header) for cell in cells)
    rows.to_csv(path, index=False, encoding="utf-8" if is_ascii else "utf-8-sig")


def _cells(labels: pd.Index) -> Any:
    if labels.dtype.kind in "iuf":
        return labels
    return labels.astype(str).map(lambda text: _FORMULA_START.sub("'", text))
