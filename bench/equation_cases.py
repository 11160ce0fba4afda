"""The coefficients drawn an equation at a time, against the joint draw, in effective draws.

The package chooses between the two by itself, so this case overrides its private rule.
"""

import time
from unittest import mock

import arviz
import numpy as np

import tvpkit as tk
from scaling_cases import series
from timing import print_row

_DRAWS = 1_000


def _sample(model: tk.TVPVAR, by_equation: bool) -> tuple[float, float]:
    """Seconds a sweep, and the first percentile of the coefficients' effective draws a second."""
    with mock.patch("tvpkit._var.sampler._tuning", return_value=(by_equation, 0)):
        start = time.perf_counter()
        fit = model.sample(_DRAWS, burn=100, chains=1, keep=_DRAWS, rng=1, progress=False)
        seconds = time.perf_counter() - start
    sizes = arviz.ess(fit.posterior[["coef"]].isel(time=60))["coef"].values
    return seconds / (_DRAWS + 100), np.quantile(sizes, 0.01) / seconds


def by_equation() -> None:
    print("\n| variables, correlation | ms a sweep | joint | effective draws a second | joint |")
    print("| --- " * 5 + "|")
    for k, correlation in ((3, 0.3), (6, 0.3), (6, 0.95), (10, 0.3)):
        model = tk.TVPVAR(series(122, k, correlation), 2)
        model.sample(1, burn=0, chains=1)  # Imports are not timed.
        sweeps, rates = np.transpose([_sample(model, True), _sample(model, False)])
        print_row(f"{k}, {correlation}", *(f"{x:.3g}" for x in (*sweeps * 1e3, *rates)))
