"""Reading a plain CSV file, beside pandas. Both sides are in CPU seconds."""

import tempfile
import time
import warnings
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd

import tvpkit as tk
from timing import alternate, check_agreement, per_unit, print_row

COLUMNS = 5
FILES = (  # a description, the rows, their spacing and the dates' spelling
    ("ISO days", 5_000, "B", "%Y-%m-%d"),
    ("ISO days", 50_000, "B", "%Y-%m-%d"),
    ("US days", 50_000, "B", "%m/%d/%Y"),
    ("ISO minutes", 200_000, "min", "%Y-%m-%d %H:%M:%S"),
)


def reader() -> None:
    """Milliseconds for 1,000 rows, which are microseconds a row."""
    rng = np.random.default_rng(1)
    for kind, rows, step, spelling in FILES:
        dates = pd.date_range("1830-01-01", periods=rows, freq=step, name="date")
        table = pd.DataFrame(rng.normal(size=(rows, COLUMNS)).round(6), dates).add_prefix("y")
        with tempfile.TemporaryDirectory() as folder, warnings.catch_warnings(action="error"):
            table.to_csv(path := Path(folder) / "plain.csv", date_format=spelling)
            ours = partial(tk.read_table, path)
            theirs = partial(pd.read_csv, path, index_col=0, parse_dates=True)
            check_agreement("the table", ours(), theirs(), 1e-12)
            check_agreement("a date", ours().index == theirs().index, True, 0)
            timers = (per_unit(f, rows // 1000, 0.5, time.process_time) for f in (ours, theirs))
            work = f"reading 1,000 of {rows:,} rows: {kind}, {COLUMNS} series"
            print_row(work, f"pandas {pd.__version__}", *alternate(*timers).cells())
