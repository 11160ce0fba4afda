"""Tables 2-8 of Tanizaki (2000): the RMSE of each filter and smoother."""

from functools import partial
from typing import Any

import numpy as np
import pandas as pd

import tvpkit as tk

from .common import Report, Settings
from .survey_design import SWAP_NOTE, ignoring_health, make_model, papers_options, printed

_METHODS = dict(
    enumerate(["ekf", "grid", "importance", "particle", "rejection", "mcmc", "quasi"], 2)
)
_KEYS = ["estimate", "proposal", "T", "N", "c"]
_LONGEST = 100
_RANGE_NOTE = (
    "Table 3's nodes span root c sds, as the paper states. Its printed ARCH and growth cells match "
    "a range that is 2 sds wider on each side."
)

Cell = tuple[str, str, int, int, int]


def _errors(
    rng: np.random.Generator, model: str, method: str, cells: list[Cell]
) -> dict[str, np.ndarray]:
    """The shorter samples are the first periods of the longest, so one filter serves them all."""
    system = make_model(model)
    sample = system.simulate(_LONGEST, rng=rng)
    y, truth = sample.observations.values, sample.states.values
    errors, filtered = {}, {}
    with ignoring_health():
        for cell in sorted(cells, key=lambda cell: (cell[0] == "filter", -cell[2])):
            estimate, proposal, periods, size, spread = cell
            options: dict[str, Any] = {"method": method, "rng": rng} | papers_options(
                method, size, spread, proposal
            )
            if estimate == "smoother":
                result = system.smooth(y[:periods], **options)
                mean = result.to_numpy()[0]
                if periods == _LONGEST and result.filtered is not None:
                    filtered[proposal, size, spread] = result.filtered.to_numpy()[0]
            else:
                if (proposal, size, spread) not in filtered:
                    filtered[proposal, size, spread] = system.filter(y, **options).to_numpy()[0]
                mean = filtered[proposal, size, spread][:periods]
            errors[str(cell)] = (mean - truth[:periods]).astype(np.float32)
    return errors


def _table(settings: Settings, number: int) -> pd.DataFrame:
    paper = printed("survey_rmse").query("table == @number").drop(columns="table")
    paper = paper.fillna({"proposal": ""}).set_index(_KEYS)
    task = partial(_errors, method=_METHODS[number], cells=paper.index.tolist())
    runs = settings.replicate(f"survey-table{number}", task, 1000, {"model": list(paper.columns)})
    summary = tk.summarise(runs, truth={str(cell): 0 for cell in paper.index}, elements=False)
    summary = summary.reindex(columns=["rmse", "rmse_se"])
    rows = [
        (*cell, model, *summary.loc[model, str(cell)], figure)
        for cell, figures in paper.iterrows()
        for model, figure in figures.items()
    ]
    table = pd.DataFrame(rows, columns=[*_KEYS, "model", "ours", "mc_error", "paper"])
    unused = [key for key in _KEYS if not table[key].astype(bool).any()]
    return table.drop(columns=unused).set_index([k for k in (*_KEYS, "model") if k not in unused])


def _run(numbers: list[int], settings: Settings) -> Report:
    tables = {f"table{number}": _table(settings, number) for number in numbers}
    return Report(tables, notes=[SWAP_NOTE, _RANGE_NOTE] if 3 in numbers else [SWAP_NOTE])


table2, table3, table4, table5, table6, table7, table8 = (partial(_run, [n]) for n in _METHODS)
all_tables = partial(_run, list(_METHODS))
