"""The design of Nakajima (2011, section 3) over many data sets: do the 95% intervals cover?"""

from functools import partial

import numpy as np
import pandas as pd

import tvpkit as tk

from .common import Report, Settings
from .comparison import compare, convergence_warnings, unconverged_note
from .nakajima_design import CASES, PRINTED, TRUE, fit_model, path_accuracy, simulate


def assess(rng: np.random.Generator, truth: str, model: str, draws: int) -> dict[str, float]:
    with convergence_warnings() as unconverged:
        paths, fit = fit_model(simulate(rng, truth), model, draws, rng)
    result = path_accuracy(paths) | {"unconverged": bool(unconverged)}
    if truth == "drifting" and fit is not None:
        for name, row in fit.summary().loc[list(PRINTED[model])].iterrows():
            result[name] = row["mean"]
            if name in TRUE:
                result[f"covers {name}"] = float(row["lower"] <= TRUE[name] <= row["upper"])
    return result


def run(settings: Settings, draws: int = 20_000) -> Report:
    designs = [{"truth": truth, "model": model} for truth, model in CASES]
    runs = settings.replicate("nakajima-coverage", partial(assess, draws=draws), 200, designs)
    means = compare(tk.summarise(runs))
    parameters = {}
    for model, printed in PRINTED.items():
        results = means.xs(("drifting", model), level=["truth", "model"])
        table = results.loc[list(printed)].assign(paper=[row[0] for row in printed.values()])
        covers = results.reindex("covers " + table.index).set_axis(table.index)
        table.insert(0, "true", table.index.map(TRUE))
        parameters[model] = table.assign(coverage=covers["ours"], coverage_error=covers["mc_error"])
    paths = means[means.index.isin(["rmse", "coverage", "width"], level="result")]
    notes = [
        "In parameters, ours is the average posterior mean, paper is that of the paper's one data "
        "set, and coverage is the share of 95% intervals that hold the true value.",
        "paths has the RMSE of both drifting coefficients, and the coverage and width of their "
        "95% bands. The paper has no such figures.",
        f"Each TVP fit is one chain of {draws:,} draws.",
        unconverged_note(runs),
    ]
    tables = {"parameters": pd.concat(parameters, names=["model", "parameter"]), "paths": paths}
    return Report(tables, notes=notes)
