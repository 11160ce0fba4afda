"""Smoothing RMSE on the growth model, T = 100: python bench/growth_model.py [REPLICATIONS]"""

import sys
import warnings

import numpy as np

import tvpkit as tk


def errors(rng: np.random.Generator, method: str) -> dict[str, np.ndarray]:
    warnings.simplefilter("ignore", tk.ConvergenceWarning)
    model = tk.models.Growth()
    sample = model.simulate(100, rng=rng)
    return {
        "error": (model.smooth(sample.observations, method, rng=rng).mean - sample.states).values
    }


if __name__ == "__main__":
    replications = int(sys.argv[1]) if len(sys.argv) > 1 else 100
    table = tk.replicate(
        errors, replications, designs={"method": ["grid", "particle", "mcmc"]}, rng=1
    )
    print(tk.summarise(table, truth={"error": 0}).xs("error", level="result")[["rmse", "rmse_se"]])
