"""A whole TVP-VAR sweep against statsmodels' coefficient draw alone: python bench/var_sweep.py"""

from timing import alternate, per_unit  # isort: skip

import warnings

import numpy as np
from statsmodels.tsa.statespace.mlemodel import MLEModel
from statsmodels.tsa.statespace.simulation_smoother import SIMULATION_STATE

import tvpkit as tk

LAGS, PERIODS, SWEEPS = 4, 120, 5_000


def main() -> None:
    warnings.simplefilter("ignore", tk.ConvergenceWarning)
    data = tk.datasets.us_macro().to_numpy()[: LAGS + PERIODS]
    data = data - data.mean(axis=0)
    model = tk.TVPVAR(data, LAGS, intercept=False)

    k, n = data.shape[1], LAGS * data.shape[1] ** 2
    x = np.hstack([data[LAGS - lag : -lag] for lag in range(1, LAGS + 1)])
    peer = MLEModel(data[LAGS:], k_states=n)
    peer["design"] = np.stack([np.kron(np.eye(k), row) for row in x], axis=-1)
    peer["obs_cov"] = np.stack([np.cov(np.diff(data, axis=0).T)] * PERIODS, axis=-1)
    peer["transition"] = peer["selection"] = np.eye(n)
    peer["state_cov"] = 1e-4 * np.eye(n)
    peer.ssm.initialize_known(np.zeros(n), 10 * np.eye(n))
    smoother = peer.simulation_smoother(simulation_output=SIMULATION_STATE)

    ours = per_unit(lambda: model.sample(SWEEPS, burn=0, chains=1, rng=1, progress=False), SWEEPS)
    print(tk.build_info())
    print(alternate(ours, per_unit(smoother.simulate, repeats=150)))


if __name__ == "__main__":
    main()
