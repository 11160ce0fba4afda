"""How the range of the survey's nodes sets its errors: python bench/grid_range.py [REPLICATIONS]

Filtering RMSEs at T = 100 with 50 nodes within root c sds of the extended Kalman filter, the share
of periods in which the true state lies outside them, and the mean estimate of ARCH's delta.
"""

import sys
import warnings

import numpy as np
from scipy.optimize import minimize_scalar

import tvpkit as tk

MODELS = {"ARCH 0.9": tk.models.ARCHNoise(0.9), "growth": tk.models.Growth()}


def _best_delta(y: np.ndarray, c: float) -> float:
    def cost(delta: float) -> float:
        return -tk.models.ARCHNoise(delta).loglike(y, "grid", nodes="ekf", spread=c, size=50)

    return float(minimize_scalar(cost, bounds=(0, 0.99), options={"xatol": 0.01}).x)


def errors(rng: np.random.Generator, model: str, c: float) -> dict[str, object]:
    warnings.simplefilter("ignore", tk.ConvergenceWarning)
    system = MODELS[model]
    sample = system.simulate(100, rng=rng)
    y, truth = sample.observations.values, sample.states.values
    guides = (system.predict(y, 1, "ekf").to_numpy(), system.filter(y, "ekf").to_numpy())
    distances = np.array([(truth - mean) / np.sqrt(c * cov[:, 0]) for mean, cov in guides])
    return {
        "error": system.filter(y, "grid", nodes="ekf", spread=c, size=50).to_numpy()[0] - truth,
        "outside": np.mean((distances > 1).all(axis=0) | (distances < -1).all(axis=0)),
        "delta": np.nan if model == "growth" else _best_delta(y, c),
    }


if __name__ == "__main__":
    replications = int(sys.argv[1]) if len(sys.argv) > 1 else 1000
    designs = {"model": list(MODELS), "c": [9, 16, 25, 36, 49]}
    table = tk.replicate(errors, replications, designs=designs, rng=1)
    summary = tk.summarise(table, truth={"error": 0}, elements=False)
    means = summary["mean"].unstack("result").reindex(columns=["outside", "delta"])
    print(summary.xs("error", level="result")[["rmse", "rmse_se"]].join(means))
