"""Stata and MATLAB files to a grid."""

import io
from datetime import datetime
from typing import Any

import numpy as np
import pandas as pd

from .grid import Cell, Grid, Row, listing, option
from .names import match_names

Arrays = dict[str, np.ndarray]  # each (rows, columns)


def load_stata(raw: bytes) -> Grid:
    frame = pd.read_stata(io.BytesIO(raw), convert_categoricals=False)
    return _grid([(str(name), frame[name].to_numpy()) for name in frame])


def load_matlab(raw: bytes) -> Arrays:
    """Every array of numbers or of text, those in structs too."""
    from scipy.io import loadmat

    arrays: Arrays = {}

    def collect(variables: dict[str, Any], prefix: str) -> None:
        for name, value in variables.items():
            if isinstance(value, dict):
                collect(value, f"{prefix}{name}.")
            elif _is_plain_array(value):
                arrays[prefix + name] = value.reshape(len(value), -1)

    stream: Any = io.BytesIO(raw)  # the stubs of loadmat admit only paths
    collect(loadmat(stream, simplify_cells=True), "")
    return arrays


def _is_plain_array(value: object) -> bool:
    if not isinstance(value, np.ndarray) or value.size < 2 or value.ndim > 2:
        return False
    return value.dtype.kind in "fiub" or all(isinstance(item, str) for item in value.flat)


def choose_arrays(arrays: Arrays, chosen: str | int | None) -> Grid:
    """A matrix with its names and dates, or vectors of one length, side by side."""
    numeric = [name for name, array in arrays.items() if array.dtype.kind in "fiub"]
    if not numeric:
        raise ValueError("found no numeric arrays; save a MATLAB table with writetable instead")
    used = numeric if chosen is None else match_names(numeric, [str(chosen)], "variable")
    matrices = [name for name in used if arrays[name].shape[1] > 1]
    if len(matrices) > 1 or len({len(arrays[name]) for name in used}) > 1:
        raise ValueError(f"the file holds {listing(used)}; choose one with {option('sheet')}")
    length = len(arrays[used[0]])
    texts = {name: array.ravel() for name, array in arrays.items() if name not in numeric}
    columns = [(name, text) for name, text in texts.items() if len(text) == length]
    for name in used:
        width = arrays[name].shape[1]
        if width > length:
            raise ValueError(f"{name} is {length} by {width}; transpose it to one row a period")
        lists = [text for text in texts.values() if len(text) == width != length]
        labels = [name] if width == 1 else list(lists[0]) if len(lists) == 1 else [""] * width
        columns += zip(labels, arrays[name].T, strict=True)
    return _grid([(name.rpartition(".")[2] if name in arrays else name, v) for name, v in columns])


def _grid(columns: list[tuple[str, np.ndarray]]) -> Grid:
    names: list[Cell] = [str(name) for name, _ in columns]
    records = zip(*(values for _, values in columns), strict=True)
    rows = [Row(number, list(map(_as_cell, record))) for number, record in enumerate(records, 1)]
    return Grid(rows, names=Row(0, names))


def _as_cell(value: Any) -> Cell:
    if pd.isna(value):
        return "NA"
    if isinstance(value, np.datetime64 | datetime):
        return pd.Timestamp(value).to_pydatetime()
    if isinstance(value, np.float32):
        return float(str(value))  # 8.7621 as it was typed, not 8.76210021972656
    return value.strip() if isinstance(value, str) else float(value)
