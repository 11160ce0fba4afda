"""Tidy tables, as text and as CSV files that are safe to open in a spreadsheet."""

import os
import re
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr

# Where a formula could begin. Spreadsheets may also split a line at a semicolon or a tab.
_FORMULA_START = re.compile(r"(?:^|(?<=[;\t\r\n]))(?=[\s\"]*[=+\-@\uff1d\uff0b\uff0d\uff20])")
_ROWS_AT_ONCE = 20_000


def tidy(band: xr.DataArray, **more: xr.DataArray) -> pd.DataFrame:
    """A row for each combination of labels: the columns `more`, then one for each quantile."""
    quantiles = {f"q{100 * q:.10g}": band.sel(quantile=q) for q in band["quantile"].values}
    dims = [dim for dim in band.dims if dim != "quantile"]
    index = pd.MultiIndex.from_product([band.get_index(dim) for dim in dims], names=dims)
    columns = {name: x.transpose(*dims).values.ravel() for name, x in (more | quantiles).items()}
    return pd.DataFrame(columns, index)


def tidy_measures(bands: xr.Dataset) -> pd.DataFrame:
    """Measures of connectedness by (measure, time, variable). The total's variable is "(all)"."""
    each = {"total": bands["total"].expand_dims(variable=["(all)"], axis=2)} | {
        name: bands[name] for name in ("to_others", "from_others", "net")
    }
    return pd.concat({name: tidy(band) for name, band in each.items()}, names=["measure"])


def as_text(table: pd.DataFrame) -> str:
    return table.to_string(float_format="{:.4g}".format, na_rep="-")


def write_csv(table: pd.DataFrame, path: Path, decimals: int | None = None) -> None:
    """Write a table of numbers, whose index becomes the first columns.

    With `decimals`, a long table takes half the room and a fraction of the time.
    """
    index = table.index
    if not isinstance(index, pd.MultiIndex):
        index = pd.MultiIndex.from_arrays([index])
    levels, header = [_cells(level) for level in index.levels], _cells(table.columns)
    # Excel needs the byte-order mark to recognise UTF-8; some other readers trip over it.
    is_ascii = all(str(cell).isascii() for cells in (*levels, header) for cell in cells)
    encoding = "utf-8" if is_ascii else "utf-8-sig"
    if decimals is not None and table.notna().all(axis=None):
        texts = [np.array([*map(_quoted, level)], object) for level in levels]
        line = ",".join(["%s"] * len(levels) + [f"%.{decimals}f"] * len(header)) + os.linesep
        with path.open("w", encoding=encoding, newline="") as file:
            file.write(",".join(map(_quoted, [*index.names, *header])) + os.linesep)
            for start in range(0, len(table), _ROWS_AT_ONCE):
                part = slice(start, start + _ROWS_AT_ONCE)
                keys = [x[codes[part]] for x, codes in zip(texts, index.codes, strict=True)]
                cells = np.column_stack([*keys, table.iloc[part].to_numpy()])
                file.write(line * len(cells) % tuple(cells.ravel().tolist()))
        return
    labels = {
        title: level.take(codes)
        for title, level, codes in zip(index.names, levels, index.codes, strict=True)
    }
    values = table.reset_index(drop=True).set_axis(header, axis=1)
    rows = pd.concat([pd.DataFrame(labels), values], axis=1)
    rows.to_csv(path, index=False, encoding=encoding)


def _quoted(label: Any) -> str:
    text = str(label)
    return '"{}"'.format(text.replace('"', '""')) if re.search(r'[,"\r\n]', text) else text


def _cells(labels: pd.Index) -> Any:
    if labels.dtype.kind in "iuf":
        return labels
    return labels.astype(str).map(lambda text: _FORMULA_START.sub("'", text))
