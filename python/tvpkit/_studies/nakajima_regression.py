"""Table 1 and Figures 1-4 of Nakajima (2011), on one simulated data set."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from .._plots.studies import line_panels
from .common import Report, Settings
from .comparison import compare_posterior
from .nakajima_design import (
    CASES,
    COEFFICIENTS,
    PRINTED,
    TRUE,
    fit_model,
    path_accuracy,
    simulate,
    split_at_breaks,
)


def run(settings: Settings, draws: int = 20_000) -> Report:
    paths, fits = {}, {}
    for truth, model in CASES:
        rng = np.random.default_rng(settings.seed)
        paths[truth, model], fit = fit_model(simulate(rng, truth), model, draws, rng)
        if truth == "drifting" and fit is not None:
            fits[model] = fit
    table = pd.concat(
        {x: compare_posterior(fits[x].summary(), draws, rows) for x, rows in PRINTED.items()},
        names=["model", "parameter"],
    )
    table.insert(0, "true", table.index.get_level_values("parameter").map(TRUE))
    accuracy = pd.DataFrame({case: path_accuracy(x) for case, x in paths.items()}).T
    data = simulate(np.random.default_rng(settings.seed), "drifting")
    states = {name: data[name].to_frame("True value") for name in [*COEFFICIENTS, "h"]}
    drifting = {case: x for case, x in paths.items() if case[0] == "drifting"}
    others = {case: x for case, x in paths.items() if case not in drifting}
    figures = {
        "figure1": line_panels("The simulated states", states, 3, xlabel="t"),
        "figure2": fits["tvp-sv"].plot_diagnostics(list(TRUE)),
        "figure3": _paths_figure("Four models of drifting coefficients", drifting),
        "figure4": _paths_figure("TVP with stochastic volatility, under other truths", others),
    }
    parts = ", ".join(f"{x.index[0]}-{x.index[-1]}" for x in split_at_breaks(data))
    notes = [
        "The paper's data set is another draw from this design, so its estimates differ by "
        "sampling error. mc_error is only that of the chain. See nakajima-coverage.",
        "sigma_eta is 0.5, as in the paper's Table 1. Its text has 0.7.",
        f"The CUSUM of squares divides the sample into the periods {parts}.",
    ]
    return Report(
        {"table1": table, "paths": accuracy.rename_axis(["truth", "model"])}, figures, notes
    )


def _paths_figure(heading: str, paths: Mapping[tuple[str, str], pd.DataFrame]) -> Figure:
    labels = {"mean": "Posterior mean", "true": "True value"}
    panels = {
        f"{CASES[case]}: {name}": table.loc[name].rename(columns=labels)
        for case, table in paths.items()
        for name in COEFFICIENTS
    }
    return line_panels(heading, panels, 2, xlabel="t", same_scale=True)
