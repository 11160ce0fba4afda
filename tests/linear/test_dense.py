"""Every linear filter and smoother against the dense Gaussian conditional, on random models."""

import numpy as np
import pytest
from scipy.stats import multivariate_normal

import tvpkit as tk
from dense_gaussian import DenseModel
from monte_carlo import assert_gaussian, assert_mean

pytestmark = [
    pytest.mark.both_builds,
    pytest.mark.filterwarnings("ignore:the data do not identify"),
]


def assert_moments(result, expected):
    means, covs = map(np.array, zip(*expected, strict=True))
    scale = max(1, np.abs(covs[np.isfinite(covs)]).max(initial=0))
    np.testing.assert_allclose(result.mean, means, atol=1e-7 * scale**0.5)
    np.testing.assert_allclose(result.cov, covs, atol=1e-7 * scale)


@pytest.mark.parametrize("singular", [False, True])
@pytest.mark.parametrize("seed", range(40))
def test_equals_the_dense_conditional(seed, singular):
    dense = DenseModel(seed, singular)
    model, y, states, end = dense.model, dense.y, dense.states, dense.periods

    def given(quantities, known):
        return [dense.moments(x, known(t)) for t, x in enumerate(quantities)]

    filtered, smoothed = model.filter(y), model.smooth(y)
    assert_moments(filtered, given(states, lambda t: t + 1))
    assert_moments(smoothed, given(states, lambda t: end))
    assert_moments(model.smooth_fixed_lag(y, 2), given(states, lambda t: t + 3))
    assert_moments(model.smooth_fixed_point(y, 1), given([states[1]] * (end - 1), lambda t: t + 2))
    assert_moments(model.predict(y, 2), given(dense.observations, lambda t: t - 1))
    assert_moments(model.forecast(y[:4], 3).states, given(states[4:], lambda t: 4))
    assert_moments(
        model.filter(y[:1]).extend(y[1:3]).extend(y[3:]), given(states[3:], lambda t: t + 4)
    )
    assert_moments(smoothed.state_disturbances, given(dense.disturbances, lambda t: end))

    loglikes = [filtered.loglike, smoothed.loglike, model.filter(y[:2]).extend(y[2:]).loglike]
    np.testing.assert_allclose(loglikes, model.loglike(y), rtol=1e-10)
    if (loglike := dense.loglike()) is not None:
        assert model.loglike(y) == pytest.approx(loglike, abs=1e-7)

    if np.isnan(smoothed.mean).any():
        return
    assert_moments(smoothed.obs_disturbances, given(dense.errors, lambda t: end))
    pairs = given(np.concatenate([states[1:], states[:-1]], axis=1), lambda t: end)
    lagged = np.array([cov[: dense.n, dense.n :] for _, cov in pairs])
    np.testing.assert_allclose(smoothed.lag_one_cov[1:], lagged, atol=1e-7 * max(1, lagged.max()))
    if not singular:
        assert_moments(model.smooth(y, method="information"), given(states, lambda t: end))


@pytest.mark.sanitized
@pytest.mark.parametrize("n", [8, 9, 15, 20, 21, 47])
def test_a_state_of_many_elements(n):
    """The filter takes its rows in bands of 4 to 20."""
    rng = np.random.default_rng(n)
    x, y, start = rng.normal(size=(6, n)), rng.normal(size=6), np.cov(rng.normal(size=(n, 2 * n)))
    model = tk.StateSpace(x[:, None], 1, np.eye(n), np.eye(n), initial=tk.Known(0, start))
    result = model.smooth(y)
    steps = np.arange(6)
    y_cov = x @ start @ x.T + np.minimum.outer(steps, steps) * (x @ x.T) + np.eye(6)
    assert result.loglike == pytest.approx(multivariate_normal(cov=y_cov).logpdf(y), rel=1e-10)
    crosses = [start @ x.T + np.minimum(steps, t) * x.T for t in steps]
    gains = [np.linalg.solve(y_cov, cross.T).T for cross in crosses]
    expected = [(gains[t] @ y, start + t * np.eye(n) - gains[t] @ crosses[t].T) for t in steps]
    assert_moments(result, expected)


@pytest.mark.parametrize("singular", [False, True])
@pytest.mark.parametrize("seed", range(12))
def test_residuals_standardise_each_element_given_all_before_it(seed, singular):
    dense = DenseModel(seed, singular)
    y, expected = dense.y.copy(), np.full(dense.y.shape, np.nan)
    dense.y[:] = np.nan
    for t, i in np.ndindex(y.shape):
        mean, cov = dense.moments(dense.observations[t][[i]], t + 1)
        if cov[0, 0] > 1e-12:
            expected[t, i] = (y[t, i] - mean[0]) / cov[0, 0] ** 0.5
        dense.y[t, i] = y[t, i]
    np.testing.assert_allclose(dense.model.filter(y).residuals, expected, atol=1e-7)


@pytest.mark.parametrize("seed", [0, 1, 2, 4, 5])  # model 3 has a state that is not identified
def test_joint_draws_and_simulations(seed):
    dense = DenseModel(seed, singular=seed > 2, periods=5)
    draws = dense.model.sample_states(dense.y, 3_000, rng=1, threads=2)
    assert draws[:9].equals(dense.model.sample_states(dense.y, 9, rng=1, threads=1))
    assert_gaussian(draws.values.reshape(3_000, -1), *dense.moments(np.vstack(dense.states), 5))

    rng = np.random.default_rng(1)
    samples = np.array([dense.model.simulate(5, rng=rng).observations[-1, 0] for _ in range(200)])
    loadings = dense.observations[-1][0]
    assert_mean(samples, loadings[-1])
    assert_mean((samples - loadings[-1]) ** 2, np.sum(loadings[: dense.noises] ** 2))
