"""Decompositions, roots and rotations against NumPy draw by draw, and against statsmodels."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import stats
from statsmodels.tsa.api import VAR

import tvpkit as tk
from dense_var import (
    NAMES,
    assert_near_least_squares,
    companions,
    impacts,
    largest_roots,
    moving_average,
    short_fit,
    simulate,
)
from monte_carlo import z_limit

pytestmark = pytest.mark.filterwarnings("ignore:.*of the draws .* left out")


@pytest.fixture(scope="module")
def fit():
    """Persistent enough for some draws to be explosive."""
    return short_fit(tk.TVPVAR(tk.datasets.us_macro().iloc[:60].set_axis(NAMES, axis=1), 2))


def covariances(fit):
    return impacts(fit) @ impacts(fit).swapaxes(-1, -2)


def shares(fit, steps, generalised):
    psi, cov = moving_average(fit, steps), covariances(fit)[:, :, :, None]
    if generalised:
        parts = np.cumsum((psi @ cov) ** 2, axis=3) / np.einsum("...jj->...j", cov)[..., None, :]
        return parts / parts.sum(axis=-1, keepdims=True)
    variance = np.einsum("...ij,...jk,...ik->...i", psi, cov, psi).cumsum(axis=3)
    return np.cumsum((psi @ np.linalg.cholesky(cov)) ** 2, axis=3) / variance[..., None]


def test_the_flat_prior_agrees_with_statsmodels():
    data = simulate(1000).reset_index(drop=True)
    peer = VAR(data).fit(3)
    fit = short_fit(tk.TVPVAR(data, 3, prior=tk.priors.Flat()), 200, chains=1)
    at = {"dates": 500, "quantiles": None}
    assert_near_least_squares(fit.irf(24, **at).values[0, :, 0], peer.irf(24).orth_irfs)
    # Shares are sums of squares, so uncertainty lifts small ones, by about regressors / periods.
    found = fit.fevd(24, **at).values[0, :, 0]
    error = found.mean(axis=0) - peer.fevd(24).decomp.swapaxes(0, 1)
    assert np.all(np.abs(error) < z_limit(error.size) * stats.sem(found) + 10 / len(data))
    # A draw that is set to the least-squares estimates must match exactly.
    fit.posterior["coef"].values[0, 0] = peer.params.T.values
    root = np.linalg.cholesky(peer.sigma_u)
    fit.posterior["h"].values[0, 0] = 2 * np.log(np.diag(root))
    fit.posterior["a"].values[0, 0] = np.linalg.inv(root / np.diag(root))[np.tril_indices(3, -1)]
    assert_allclose(fit.irf(24, **at)[0, 0, 0], peer.irf(24).orth_irfs, atol=1e-11)
    assert_allclose(fit.fevd(24, **at)[0, 0, 0], peer.fevd(24).decomp.swapaxes(0, 1), atol=1e-11)


@pytest.mark.parametrize("generalised", [False, True])
def test_variance_shares(fit, generalised):
    found = fit.fevd(6, generalised=generalised, quantiles=None)
    expected = shares(fit, 6, generalised)
    assert list(found["horizon"]) == [1, 2, 3, 4, 5, 6]
    assert_allclose(found, expected, atol=1e-11)
    assert_allclose(found.sum("shock"), 1)
    assert_allclose(
        fit.fevd(6, generalised=generalised),
        np.quantile(expected, (0.16, 0.5, 0.84), axis=(0, 1)),
        atol=1e-11,
    )


@pytest.mark.parametrize("generalised", [False, True])
def test_connectedness(fit, generalised):
    table = 100 * shares(fit, 5, generalised)[:, :, :, -1]
    across = table * (1 - np.eye(3))
    expected = {
        "total": across.sum(axis=(-1, -2)) / 3,
        "to_others": across.sum(axis=-2),
        "from_others": across.sum(axis=-1),
        "net": across.sum(axis=-2) - across.sum(axis=-1),
        "pairwise": table,
        "net_pairwise": table - table.swapaxes(-1, -2),
    }
    found = fit.connectedness(5, generalised=generalised, quantiles=None)
    assert set(found) == set(expected)
    for name, values in expected.items():
        assert_allclose(found[name], values, atol=1e-9, err_msg=name)


def test_residual_moments(fit):
    cov = covariances(fit)
    sd = np.sqrt(np.einsum("...ii->...i", cov))
    assert_allclose(fit.residual_sd(), sd)
    assert_allclose(fit.residual_cov(quantiles=None), cov)
    assert_allclose(fit.residual_corr(quantiles=None), cov / sd[..., None] / sd[..., None, :])


def test_roots_and_explosive_draws(fit):
    roots = largest_roots(fit)
    explosive = roots > 1
    assert 0 < explosive.mean() < 1
    assert_allclose(fit.largest_root(quantiles=None), roots, rtol=1e-7)
    assert_allclose(fit.explosive_share(), explosive.mean(axis=(0, 1)))
    with pytest.warns(UserWarning, match="are explosive and are left out"):
        stable = fit.irf(3, stable=True, quantiles="mean")
    assert_array_equal(stable["explosive_draws"], explosive.sum(axis=(0, 1)))
    kept = np.where(explosive[..., None, None, None], np.nan, fit.irf(3, quantiles=None))
    assert_allclose(stable, np.nanmean(kept, axis=(0, 1)), atol=1e-12)


@pytest.mark.parametrize("intercept", [True, False])
@pytest.mark.parametrize("awkward", [False, True])
def test_the_historical_decomposition_adds_up(awkward, intercept):
    data, exog = simulate(50), None
    if awkward:
        exog = pd.DataFrame({"z": np.sin(np.arange(50))}, data.index)
        data.iloc[10:13, 0] = data.iloc[30] = data.iloc[-1, 1:] = np.nan
    fit = short_fit(tk.TVPVAR(data, 2, exog=exog, intercept=intercept))
    total = fit.historical_decomposition(quantiles=None).sum("shock", skipna=False).values
    assert_allclose(total, fit.completed_data(), atol=1e-9)
    seen = data.iloc[2:].notna().values
    assert np.abs(total[:, :, seen] - data.values[2:][seen]).max() < 1e-9


def test_each_shocks_history(fit):
    y = fit.model.data.values
    x = np.column_stack([np.ones(len(y) - 2), y[1:-1], y[:-2]])
    residuals = y[2:] - np.einsum("cdtij,tj->cdti", fit.posterior["coef"].values, x)
    impact, companion = impacts(fit), companions(fit)
    pushes = impact * np.linalg.solve(impact, residuals[..., None]).swapaxes(-1, -2)
    found = fit.historical_decomposition(quantiles=None).sel(shock=NAMES).values
    state = np.zeros((*impact.shape[:2], 6, 3))
    for t in range(len(x)):
        state = companion[:, :, t] @ state
        state[..., :3, :] += pushes[:, :, t]
        assert_allclose(found[:, :, t], state[..., :3, :], atol=1e-9)
