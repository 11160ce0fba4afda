"""Each estimator against the Kalman filter's answer, on an AR(1) state plus noise."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import tvpkit as tk
from monte_carlo import assert_mean, z_limit

pytestmark = pytest.mark.filterwarnings("error::tvpkit.ConvergenceWarning")
START = {"delta": 0.5, "state_var": 1.5}
BOUNDS = {"delta": (-1, 1), "state_var": (0.01, None)}


def nonlinear(delta, state_var=1.0):
    return tk.models.AR1Noise(delta, state_var=state_var)


def linear(delta, state_var=1.0):
    start = tk.Known([0], [[delta**2 + state_var]])
    return tk.StateSpace(design=1, transition=delta, obs_cov=1, state_cov=state_var, initial=start)


@pytest.fixture(scope="module")
def y():
    return nonlinear(0.7, 2).simulate(100, rng=0).observations.values


@pytest.fixture(scope="module")
def exact(y):
    return tk.maximum_likelihood(linear, y, START, bounds=BOUNDS)


def test_a_deterministic_likelihood_gives_the_kalman_estimate(y, exact):
    fit = tk.maximum_likelihood(nonlinear, y, START, bounds=BOUNDS, method="ekf")
    assert_allclose(fit.summary(), exact.summary(), rtol=1e-3)


def test_a_simulated_likelihood_comes_within_its_noise_of_the_maximum(y, exact):
    fit = tk.maximum_likelihood(nonlinear, y, START, bounds=BOUNDS, size=1000, rng=0)
    noise = np.std([fit.model.loglike(y, size=1000, rng=seed) for seed in range(30)])
    assert abs(fit.loglike - exact.loglike) < z_limit(300) * noise
    assert exact.loglike - linear(**fit.params).loglike(y) < z_limit(1) * noise
    assert_allclose(np.log(fit.std_errors / exact.std_errors), 0, atol=np.log(1.5))


def test_grid_search_returns_the_profile(y):
    grid = {"state_var": [1, 2, 4], "delta": np.linspace(0.3, 0.9, 4)}
    fit = tk.maximum_likelihood(nonlinear, y, START, grid=grid, method="ekf")
    expected = [[linear(d, v).loglike(y) for v in grid["state_var"]] for d in grid["delta"]]
    assert_allclose(fit.profile.transpose("delta", "state_var"), expected)
    assert_allclose([fit.loglike, linear(**fit.params).loglike(y)], np.max(expected))


def test_random_numbers_are_common_and_an_edge_is_reported(y):
    grid, rng = {"delta": [0.1, 0.1, 0.2]}, np.random.default_rng(0)
    with pytest.warns(tk.ConvergenceWarning, match="edge of the grid"):
        fit = tk.maximum_likelihood(nonlinear, y, START, grid=grid, rng=rng)
    assert fit.profile[0] == fit.profile[1]
    assert (fit.at_bound, fit.params["state_var"]) == (["delta"], 1.5)


def test_health_is_checked_once(y):
    grid = {"delta": [-0.9, 0.5, 2]}
    with pytest.warns(tk.ConvergenceWarning) as caught:
        tk.maximum_likelihood(nonlinear, np.r_[y, [[40]]], START, grid=grid, rng=0)
    assert sum("weights collapse" in str(warning.message) for warning in caught) == 1


@pytest.mark.filterwarnings("ignore::tvpkit.ConvergenceWarning")
def test_monte_carlo_em_settles_at_the_kalman_estimate(y, exact):
    # Iterations are correlated, so the error comes from independent runs.
    options = {"bounds": BOUNDS, "iterations": 14, "draws": 40}
    fits = [tk.monte_carlo_em(nonlinear, y, START, rng=seed, **options) for seed in range(10)]
    assert_mean([fit.params for fit in fits], exact.params.to_numpy())
    assert np.median([fit.converged for fit in fits]) == 1


def test_monte_carlo_em_reports_drift(y):
    with pytest.warns(tk.ConvergenceWarning) as caught:
        tk.monte_carlo_em(nonlinear, y, START | {"state_var": 0.01}, iterations=10, draws=20, rng=0)
    assert "still moving" in str(caught[-1].message)


def test_particle_mcmc_finds_the_kalman_posterior(y):
    def log_prior(delta):
        return -(delta**2) / (2 * 0.3**2)

    nodes = np.linspace(-1, 1, 201)
    weights = np.exp([linear(d).loglike(y[:15]) + log_prior(d) for d in nodes])
    weights /= weights.sum()
    fit = tk.particle_mcmc(
        nonlinear, y[:15], {"delta": 0.0}, log_prior=log_prior, size=50, draws=3000, burn=300, rng=0
    )
    batches = fit.draws.values.reshape(40, -1, 1) ** [1, 2]
    assert_mean(batches.mean(axis=1), [weights @ nodes, weights @ nodes**2])
    assert list(fit.summary().index) == ["delta"]


def test_particle_mcmc_reports_failures_and_short_chains(y):
    with pytest.warns(tk.ConvergenceWarning) as caught:
        tk.particle_mcmc(
            lambda p: nonlinear(0.5, p[0]), y[:3], [1], log_prior=lambda p: -p[0], draws=30, rng=0
        )
    assert "state_var must be positive" in str(caught[0].message)
    assert "too few draws" in str(caught[1].message)


def test_misplaced_options_are_refused(y):
    with pytest.raises(TypeError, match="leave out 'size'"):
        tk.maximum_likelihood(linear, y, START, size=100)
    with pytest.raises(ValueError, match="no likelihood"):
        tk.maximum_likelihood(nonlinear, y, START, method="mcmc")
    with pytest.raises(ValueError, match="grid names"):
        tk.maximum_likelihood(nonlinear, y, START, grid={"rho": [0.1]})
