"""A VAR's algebra in plain NumPy, and small data sets and fits to try it on."""

import warnings

import numpy as np
import pandas as pd

NAMES = ["p", "x", "i"]


def simulate(periods, seed=0):
    """A stable VAR(2) with an intercept and correlated shocks of unequal size."""
    first = np.array([[0.5, 0.1, -0.1], [-0.2, 0.7, 0.1], [0.3, -0.1, 0.6]])
    impact = np.array([[1, 0, 0], [0.3, 0.5, 0], [-0.8, 0.6, 2]])
    y = np.random.default_rng(seed).standard_normal((periods, 3)) @ impact.T + [1, -0.5, 2]
    for t in range(2, periods):
        y[t] += first @ y[t - 1] + 0.1 * y[t - 2]
    return pd.DataFrame(y, pd.period_range("1960Q1", periods=periods, freq="Q"), NAMES)


def short_fit(model, draws=20, chains=2, keep=None):
    """For checks that hold draw by draw, converged or not."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", UserWarning)
        return model.sample(draws, burn=30, chains=chains, keep=keep or draws, rng=1)


def impacts(fit):
    """A^-1 diag(exp(h / 2)), as (chain, draw, time, response, shock)."""
    h = fit.posterior["h"].values
    k = h.shape[-1]
    relations = np.tile(np.eye(k), (*h.shape[:-1], 1, 1))
    relations[..., *np.tril_indices(k, -1)] = fit.posterior["a"].values
    return np.linalg.inv(relations) * np.exp(h / 2)[..., None, :]


def companions(fit):
    lagged = [f"{name}.L{lag + 1}" for lag in range(fit.model.lags) for name in fit.model.data]
    coef = fit.posterior["coef"].sel(regressor=lagged).values
    k, n = coef.shape[-2:]
    matrices = np.tile(np.eye(n, k=-k), (*coef.shape[:-2], 1, 1))
    matrices[..., :k, :] = coef
    return matrices


def moving_average(fit, steps):
    """Each date's reduced-form responses, as (chain, draw, time, step, response, residual)."""
    matrices, k = companions(fit), fit.model.data.shape[1]
    return np.stack([np.linalg.matrix_power(matrices, s)[..., :k, :k] for s in range(steps)], 3)


def largest_roots(fit):
    return np.abs(np.linalg.eigvals(companions(fit))).max(axis=-1)


def assert_near_least_squares(draws, estimate):
    """In a long sample, least squares is in the middle half of the posterior: (draw, ...)."""
    lower, upper = np.quantile(draws, (0.25, 0.75), axis=0)
    assert np.all((lower - 1e-12 <= estimate) & (estimate <= upper + 1e-12))
