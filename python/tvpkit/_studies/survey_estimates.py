"""Table 10 of Tanizaki (2000): delta estimated by each method, at T = 100."""

from collections.abc import Callable
from functools import cache, partial

import numpy as np
import pandas as pd

import tvpkit as tk

from .common import Report, Settings
from .survey_design import SWAP_NOTE, ignoring_health, make_model, papers_options, printed

# Method: (N, c).
_SETTINGS = {
    "ekf": (0, 0),
    "grid": (100, 16),
    "importance": (100, 4),
    "particle": (100, 0),
    "rejection": (100, 0),
    "quasi": (1000, 0),
}
_EM_ITERATIONS = 10


def _best_hundredth(loglike: Callable[[int], float], highest: int) -> int:
    """A coarse scan and then ever finer steps: a seventh of the cost of trying every value."""
    best = max(range(10, 100, 20), key=loglike)
    for step in (10, 5, 3, 2, 1):
        best = max(best, max(best - step, 0), min(best + step, highest), key=loglike)
    return best


def _estimates(rng: np.random.Generator, model: str) -> dict[str, float]:
    y = make_model(model).simulate(100, rng=rng).observations.values
    seed, truth = int(rng.integers(2**63)), float(model.split()[1])
    highest = 110 if model.startswith("linear") else 99
    estimates = {"truth": truth}

    def loglike(method: str, hundredths: int) -> float:
        options = papers_options(method, *_SETTINGS[method])
        options.update(method=method, rng=seed)
        return make_model(model, hundredths / 100).loglike(y, **options)

    for method in _SETTINGS:
        # The extended Kalman filter's likelihood of the SV model does not depend on delta.
        if not (method == "ekf" and model.startswith("SV")):
            estimates[method] = _best_hundredth(cache(partial(loglike, method)), highest) / 100
    with ignoring_health():
        estimates["mcmc"] = tk.monte_carlo_em(
            lambda delta: make_model(model, delta),
            y,
            {"delta": truth},
            bounds={"delta": (0, highest / 100)},
            iterations=_EM_ITERATIONS,
            draws=800,
            proposal="transition",
            rng=rng,
        ).params["delta"]
    return estimates


def run(settings: Settings) -> Report:
    paper = printed("survey_estimates").set_index(["method", "statistic"])
    runs = settings.replicate("survey-table10", _estimates, 1000, {"model": list(paper.columns)})
    summary = tk.summarise(runs, truth=dict.fromkeys([*_SETTINGS, "mcmc"], "truth"))
    rows = {
        (method, model, statistic): (
            *summary.loc[model, method].reindex([statistic, f"{statistic}_se"]),
            figure,
        )
        for (method, statistic), figures in paper.iterrows()
        for model, figure in figures.dropna().items()
    }
    index = pd.MultiIndex.from_tuples(list(rows), names=["method", "model", "statistic"])
    notes = [
        SWAP_NOTE,
        "The printed RMSEs near 0.013 are far below what exact maximum likelihood attains. Every "
        "method with a consistent likelihood should match the paper's 'grid' rows instead.",
        "Our 'grid' rows use the paper's stated range, which cuts off the ARCH state's tails and "
        "biases its delta down.",
        f"'mcmc' is {_EM_ITERATIONS} iterations of Monte Carlo EM from the true value, so it stays "
        "closer to that value than the maximum is.",
    ]
    return Report(
        {"table10": pd.DataFrame(list(rows.values()), index, ["ours", "mc_error", "paper"])},
        notes=notes,
    )
