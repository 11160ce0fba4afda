"""A VAR(1) whose shocks are known, and meet the assumptions of every scheme at once.

The long-run effects are lower triangular. With constant lags, the first shock is then a fixed
combination of the residuals, as an instrument needs.
"""

from types import SimpleNamespace

import numpy as np
import pandas as pd

NAMES = ["y", "r"]
LAG = np.array([[0.4, -0.25], [0.1, 0.5]])
INTERCEPT = np.array([0.5, 1.0])


def simulate_structural(rng, periods, change):
    """The impacts move by `change` times a fixed amount, steadily over the middle half.

    ``impact`` is (time, response, shock), and ``slope`` (time, response) the effect of ``exog``.
    ``instrument`` has a correlation of 0.7 with the first shock. ``sparse`` is the same in the
    last two thirds of the sample, but zero in two periods of three.
    """
    moved = change * np.clip(np.linspace(-0.5, 1.5, periods), 0, 1)
    long_run = np.array([[2, 0], [-0.5, 1.5]]) + moved[:, None, None] * [[0.5, 0], [2, 0]]
    impact = (np.eye(2) - LAG) @ long_run
    slope = np.array([1, 0.2]) + moved[:, None] * [0.5, 0.6]
    shocks, (x, noise) = rng.standard_normal((periods, 2)), rng.standard_normal((2, periods))
    plain = INTERCEPT + np.einsum("tij,tj->ti", impact, shocks)
    both = np.stack([plain, plain + slope * x[:, None]], axis=1)
    both[0] += LAG @ np.linalg.solve(np.eye(2) - LAG, INTERCEPT)
    for t in range(1, periods):
        both[t] += both[t - 1] @ LAG.T
    time = pd.period_range("1950-01", periods=periods, freq="M")
    instrument = pd.Series(shocks[:, 0] + noise, time)
    return SimpleNamespace(
        time=time,
        data=pd.DataFrame(both[:, 0], time, NAMES),
        data_with_exog=pd.DataFrame(both[:, 1], time, NAMES),
        exog=pd.DataFrame({"x": x}, time),
        instrument=instrument,
        sparse=instrument.where(rng.random(periods) < 1 / 3, 0).iloc[periods // 3 :],
        impact=impact,
        slope=slope,
    )
