"""The dates of a VAR's results: those asked for, or as many as keep a table small."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from .._analysis.paths import VarPaths
from .._dates import date_text
from .folder import OutputFolder
from .var_options import VarOptions, positions_of
from .wording import option

# Unless its dates are asked for, a table of more rows than the first (30 MB) is cut to the second.
_MOST_ROWS, _FEWER_ROWS = 300_000, 100_000
_FEWEST_DATES = 50  # that draw a path, where the most rows allow them


def date_step(dates: int, rows: int, ask: VarOptions) -> int:
    """The spacing of the dates of a table that has `rows` at each."""
    if ask.at or ask.every or dates * rows <= _MOST_ROWS:
        return ask.every or 1
    return -(-dates // max(1, _FEWER_ROWS // rows, min(_FEWEST_DATES, _MOST_ROWS // rows)))


def table_dates(
    name: str,
    paths: VarPaths,
    rows: int,
    folder: OutputFolder,
    ask: VarOptions,
    *,
    also: Sequence[int] = (),
    narrower: bool = False,
) -> pd.Index:
    """Those of the result `name`, which has `rows` at each. It says when it leaves some out.

    The positions `also` are included. `narrower` says that the options can choose among the rows.
    """
    count = len(paths.time)
    if ask.at:
        wanted = positions_of("at", ask.at, paths.design.time)
        return paths.time[sorted({*nearest_stored(paths, wanted, folder, asked=True), *also})]
    step = date_step(count, rows, ask)
    dates = paths.time[sorted({*range(0, count, step), count - 1, *also})]
    if not ask.every and len(dates) < count:
        fewer = f"; {option('shocks')} and {option('responses')} make room for more" * narrower
        folder.say(
            f"Note: {name} has {len(dates):,} of the {count:,} dates; {option('every', 1)} gives "
            f"all, in {rows * count:,} rows{fewer}"
        )
    return dates


def nearest_stored(
    paths: VarPaths, positions: Sequence[int], folder: OutputFolder, *, asked: bool
) -> list[int]:
    """For positions in the sample, the nearest in `paths`, which may hold only some dates."""
    sample = paths.design.time
    stored = sample.get_indexer(paths.time)
    nearest = np.abs(stored - np.array(positions)[:, None]).argmin(axis=1)
    for wanted, found in zip(positions, stored[nearest], strict=True):
        if asked and wanted != found:
            folder.say_once(
                f"Note: the fit keeps no draws at {date_text(sample[wanted])}; "
                f"{date_text(sample[found])} is the nearest date that has them"
            )
    return sorted(set(nearest.tolist()))
