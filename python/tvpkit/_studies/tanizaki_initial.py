"""Figures 2-3 of Tanizaki's TVP paper: how a wrong initial distribution biases the smoother."""

import numpy as np
import pandas as pd
from numpy.typing import NDArray

import tvpkit as tk

from .._plots.studies import line_panels
from .common import Report, Settings
from .comparison import compare

_PERIODS = 10
_MEANS, _VARIANCES = (0, 1, 3, 5), (0, 1, 2, 5)
_STARTS = [(mean, 0) for mean in _MEANS] + [(5, variance) for variance in _VARIANCES[1:]]


def smoothed(y: NDArray[np.float64], mean: float, variance: float) -> NDArray[np.float64]:
    """The local level with unit variances, given the state's moments in period 0."""
    model = tk.StateSpace(1.0, 1.0, 1.0, 1.0, initial=tk.Known(mean, variance + 1.0))
    return np.asarray(model.smooth(y).mean).ravel()


def bias(rng: np.random.Generator) -> dict[str, NDArray[np.float64]]:
    """Each start's estimates less those of the true start, as (start, time)."""
    y = rng.standard_normal(_PERIODS + 1).cumsum()[1:] + rng.standard_normal(_PERIODS)
    return {"bias": np.array([smoothed(y, *start) for start in _STARTS]) - smoothed(y, 0, 1)}


def run(settings: Settings) -> Report:
    summary = tk.summarise(settings.replicate("tanizaki-initial-value", bias, 1_000))
    table = compare(summary.drop("bias"))
    table.index = pd.MultiIndex.from_tuples(
        [(*start, t) for start in _STARTS for t in range(1, _PERIODS + 1)],
        names=["initial_mean", "initial_variance", "t"],
    )
    # The smoother is linear in y, whose expectation is zero.
    table["exact"] = np.concatenate([smoothed(np.zeros(_PERIODS), *start) for start in _STARTS])
    ours = table["ours"]
    by_mean = pd.DataFrame({f"Initial mean {x}": ours.loc[x, 0] for x in _MEANS})
    by_variance = pd.DataFrame({f"Initial variance {x}": ours.loc[5, x] for x in _VARIANCES})
    heading = "Bias of the smoothed state"
    figures = {
        "figure2": line_panels(heading, {"Initial variance 0": by_mean}, xlabel="t"),
        "figure3": line_panels(heading, {"Initial mean 5": by_variance}, xlabel="t"),
    }
    note = "The paper draws these biases and prints no numbers. exact is their expectation."
    return Report({"bias": table}, figures, [note])
