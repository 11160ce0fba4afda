"""Table 1 of Tanizaki's TVP paper: the sampling distribution of the EM estimates."""

from typing import Literal

import numpy as np
import pandas as pd

import tvpkit as tk

from .common import Report, Settings
from .comparison import compare, convergence_warnings, unconverged_note

_QUANTILES = (0.1, 0.25, 0.5, 0.75, 0.9)
_STATISTICS = ("mean", "sd", "q10", "q25", "q50", "q75", "q90")
# By number of coefficients, sample size and parameter.
_PRINTED = {
    (1, 20, "obs_var"): (0.9602, 0.6195, 0.1693, 0.5204, 0.9079, 1.3275, 1.8005),
    (1, 20, "R11"): (1.0511, 0.7675, 0.1305, 0.4672, 0.9360, 1.4967, 2.0954),
    (1, 40, "obs_var"): (0.9442, 0.4578, 0.3609, 0.6324, 0.9060, 1.2317, 1.5480),
    (1, 40, "R11"): (1.0710, 0.5481, 0.4088, 0.7020, 1.0164, 1.3605, 1.8435),
    (1, 60, "obs_var"): (0.9713, 0.3611, 0.5253, 0.7217, 0.9612, 1.1871, 1.4266),
    (1, 60, "R11"): (1.0402, 0.4307, 0.5235, 0.7568, 0.9991, 1.2667, 1.5748),
    (2, 20, "obs_var"): (0.7681, 0.6011, 0.0913, 0.2535, 0.6679, 1.1251, 1.6200),
    (2, 20, "R11"): (2.4618, 2.0837, 0.4177, 0.9212, 1.9959, 3.4261, 5.0934),
    (2, 20, "R22"): (5.3838, 5.4951, 0.7685, 1.5849, 3.5548, 7.4936, 12.0905),
    (2, 20, "R12"): (-2.5251, 3.1764, -6.6173, -3.8384, -1.5194, -0.3839, 0.2703),
    (2, 20, "rho12"): (-0.5459, 0.4897, -0.9563, -0.8947, -0.7627, -0.3573, 0.2926),
    (2, 40, "obs_var"): (0.8275, 0.4719, 0.2538, 0.4746, 0.7524, 1.1121, 1.5068),
    (2, 40, "R11"): (1.3264, 0.7414, 0.4345, 0.7714, 1.2599, 1.7779, 2.2669),
    (2, 40, "R22"): (2.6045, 1.9174, 0.6738, 1.0771, 2.0828, 3.6591, 5.1750),
    (2, 40, "R12"): (-0.6978, 1.0058, -2.0931, -1.2270, -0.4818, -0.0217, 0.3544),
    (2, 40, "rho12"): (-0.2855, 0.4241, -0.7598, -0.6130, -0.3804, -0.0307, 0.3604),
    (2, 60, "obs_var"): (0.8539, 0.4120, 0.3607, 0.5594, 0.8052, 1.0859, 1.4262),
    (2, 60, "R11"): (1.3886, 0.6391, 0.5576, 0.9086, 1.3798, 1.8001, 2.2014),
    (2, 60, "R22"): (2.5724, 1.7710, 0.7827, 1.1563, 2.1315, 3.4697, 5.0599),
    (2, 60, "R12"): (-0.7580, 0.9217, -2.1116, -1.2581, -0.5365, -0.1135, 0.1942),
    (2, 60, "rho12"): (-0.3150, 0.3560, -0.7158, -0.5948, -0.3761, -0.0992, 0.2088),
}


def estimate(
    rng: np.random.Generator, k: int, periods: int, method: Literal["em", "mcem"]
) -> dict[str, float]:
    """Simulate `k` random-walk coefficients with unit variances, and run EM from the truth."""
    regressors = np.column_stack([np.ones(periods), rng.random((periods, k - 1))])
    coef = rng.standard_normal((periods + 1, k)).cumsum(axis=0)[1:]  # from period 0
    y = (regressors * coef).sum(axis=1) + rng.standard_normal(periods)
    with convergence_warnings() as unconverged:
        fit = tk.TVPRegression(y, regressors, drift="full").fit(
            method, start={"obs_var": 1.0, "drift_cov": np.eye(k)}, obs_var_change=0.001, rng=rng
        )
    cov = np.asarray(fit.drift_cov)
    result = {"obs_var": fit.obs_var, "R11": cov[0, 0], "unconverged": bool(unconverged)}
    if k == 2:
        correlation = cov[0, 1] / np.sqrt(cov[0, 0] * cov[1, 1])
        result |= {"R22": cov[1, 1], "R12": cov[0, 1], "rho12": correlation}
    return result


def run(settings: Settings) -> Report:
    tables = {}
    notes = [
        "ours is Monte Carlo EM with 10,000 sweeps a step, less 2,000. exact_em is exact EM on "
        "the same data. Both stop when obs_var changes by less than 0.1%.",
        "Both start from the true values: variances of 1, and no correlation. The paper does not "
        "give its starting values, on which the bivariate results depend.",
    ]
    for k, name in ((1, "table1a"), (2, "table1b")):
        designs = {"k": [k], "periods": [20, 40, 60], "method": ["mcem", "em"]}
        runs = settings.replicate(f"tanizaki-{name}", estimate, 1_000, designs)
        tables[name] = _table(tk.summarise(runs, quantiles=_QUANTILES), k)
        notes.append(f"{name}: {unconverged_note(runs)}")
    return Report(tables, notes=notes)


def _table(summary: pd.DataFrame, k: int) -> pd.DataFrame:
    estimates = {name: compare(summary, name) for name in _STATISTICS}
    rows = {}
    for (size, periods, parameter), printed in _PRINTED.items():
        if size != k:
            continue
        for statistic, paper in zip(_STATISTICS, printed, strict=True):
            simulated, exact = (
                estimates[statistic].xs((k, periods, method, parameter)).iloc[:2]
                for method in ("mcem", "em")
            )
            rows[periods, parameter, statistic] = [*simulated, paper, *exact]
    return pd.DataFrame(
        list(rows.values()),
        pd.MultiIndex.from_tuples(rows, names=["T", "parameter", "statistic"]),
        ["ours", "mc_error", "paper", "exact_em", "exact_em_error"],
    )
