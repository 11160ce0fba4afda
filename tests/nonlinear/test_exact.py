"""The nonlinear methods against exact answers: the Kalman filter, and enumeration."""

import itertools

import numpy as np
import pytest
from scipy import stats

import tvpkit as tk
from monte_carlo import FALSE_ALARM

pytestmark = [
    pytest.mark.both_builds,
    pytest.mark.filterwarnings("ignore::tvpkit.ConvergenceWarning"),
]

# Method, size, options.
MONTE_CARLO = [
    ("importance", 300, {"spread": 2}),
    ("importance", 300, {"spread": 2, "antithetic": True}),
    ("particle", 400, {"ess_threshold": 1, "resampling": "multinomial"}),
    ("particle", 400, {"ess_threshold": 0.3}),
    ("particle", 1500, {"resampling": "stratified", "smoother": "paths"}),
    ("particle", 1500, {"resampling": "residual", "smoother": "genealogy"}),
    ("rejection", 300, {}),
    ("rejection", 300, {"tries": 2}),
    ("rejection", 60, {"weights": "full"}),
    ("mcmc", 120, {"particles": 6}),
    ("mcmc", 400, {"proposal": "transition"}),
    ("mcmc", 400, {"proposal": "ekf", "spread": 1.5, "start": "ekf"}),
    ("mcmc", 500, {"proposal": "random_walk", "spread": 2}),
    ("mcmc", 2000, {"proposal": "uniform", "bounds": (-5, 5)}),
]
RUNS = 24


def assert_centred(runs, expected):
    """The mean of independent runs is within its Student-t error of the exact answer."""
    runs = np.reshape(runs, (len(runs), -1))
    error = runs.std(axis=0, ddof=1) / len(runs) ** 0.5
    limit = stats.t.isf(FALSE_ALARM / (2 * runs.shape[1]), len(runs) - 1)
    assert (np.abs(runs.mean(axis=0) - np.ravel(expected)) <= limit * error + 1e-12).all()
    assert error.max() < 0.1


def raw_moments(result):
    mean = result.mean.values
    return np.r_[mean.ravel(), (result.cov.values + mean[:, :, None] * mean[:, None, :]).ravel()]


def scalar_case():
    model = tk.models.AR1Noise(0.8, state_var=0.5, exog=np.arange(6) / 5, beta=1)
    kalman = tk.StateSpace(
        1, 1, 0.8, 0.5, obs_intercept=np.arange(6) / 5, initial=tk.Known(0, 1.14)
    )
    return model, kalman, np.array([0.8, -0.3, np.nan, 1.5, 0.2, 1.4])


def vector_case():
    model = tk.StateSpace(
        design=[[1, 0.5], [0, 1]],
        obs_cov=[[2, 0.6], [0.6, 1.5]],
        transition=[[[0.7, 0.2], [-0.2, 0.5]], [[0.4, 0], [0.3, 0.6]]] * 2,
        state_cov=[[0.6, 0.2], [0.2, 0.4]],
        state_intercept=[0.1, -0.1],
        initial=tk.Known([0.2, 0], [[0.8, -0.2], [-0.2, 0.5]]),
    )
    return model, model, np.array([[0.5, -0.4], [np.nan, 0.9], [np.nan, np.nan], [1.2, 0.1]])


@pytest.mark.parametrize("case", [scalar_case, vector_case])
@pytest.mark.parametrize(("method", "size", "options"), MONTE_CARLO)
def test_monte_carlo_methods_are_centred_on_the_kalman_result(case, method, size, options):
    model, kalman, y = case()
    for task in ("filter", "smooth"):
        runs = [getattr(model, task)(y, method, size=size, rng=i, **options) for i in range(RUNS)]
        assert_centred([raw_moments(run) for run in runs], raw_moments(getattr(kalman, task)(y)))
    if method != "mcmc":
        assert_centred(np.exp([run.loglike - kalman.loglike(y) for run in runs]), 1)


@pytest.mark.parametrize("case", [scalar_case, vector_case])
@pytest.mark.parametrize(("method", "size"), [("ekf", None), ("grid", 32**2)])
def test_deterministic_methods_equal_the_kalman_result(case, method, size):
    model, kalman, y = case()
    for task in ("filter", "smooth"):
        ours, exact = getattr(model, task)(y, method, size=size), getattr(kalman, task)(y)
        np.testing.assert_allclose(raw_moments(ours), raw_moments(exact), atol=1e-7)
        assert ours.loglike == pytest.approx(exact.loglike, abs=1e-7)


@pytest.mark.parametrize("method", ["ekf", "grid", "importance", "particle", "rejection", "mcmc"])
def test_predictions_quantiles_and_expectations(method):
    model, kalman, y = scalar_case()

    def figures(ahead, future):
        return np.r_[
            raw_moments(ahead),
            ahead.quantiles([0.2, 0.9]).values.ravel(),
            future.expect(np.cos).values,
            raw_moments(future),
        ]

    options = {"proposal": "transition"} if method == "mcmc" else {}
    runs = [
        figures(
            model.predict(y, 2, method, size=400, rng=i, **options),
            model.forecast(y[:4], 2, method, size=400, rng=i, **options),
        )
        for i in range(1 if method in ("ekf", "grid") else RUNS)
    ]
    ahead, future = kalman.predict(y, 2).states, kalman.forecast(y[:4], 2).states
    expected = np.r_[
        raw_moments(ahead),
        stats.norm.ppf([[0.2], [0.9]], ahead.mean[:, 0], ahead.sd[:, 0]).ravel(),
        np.cos(future.mean[:, 0]) * np.exp(-future.cov[:, 0, 0] / 2),
        raw_moments(future),
    ]
    if len(runs) > 1:
        assert_centred(runs, expected)
    else:
        # Quantiles interpolate between nodes about 0.04 sds apart: an error of that squared.
        np.testing.assert_allclose(runs[0], expected, atol=0.04**2)


def test_a_guided_filter_is_exact_and_sharper():
    class Guided(tk.models.AR1Noise):
        def proposal(self, t, prev, y):
            return tk.dists.Normal((0.8 * prev + 20 * y) / 21, 21**-0.5)

    model, y = Guided(0.8, obs_var=0.05), np.array([0.5, np.nan, -1, 0.3])
    kalman = tk.StateSpace(1, 0.05, 0.8, 1, initial=tk.Known(0, 1.64))
    runs = [model.filter(y, size=300, proposal="guided", rng=i) for i in range(RUNS)]
    assert_centred([raw_moments(run) for run in runs], raw_moments(kalman.filter(y)))
    assert_centred(np.exp([run.loglike - kalman.loglike(y) for run in runs]), 1)
    assert runs[0].health["ess"].min() > 2 * model.filter(y, size=300, rng=0).health["ess"].min()


@pytest.mark.parametrize("method", ["particle", "mcmc"])
def test_whole_paths_have_the_lag_one_covariances(method):
    model, kalman, y = scalar_case()
    exact = kalman.smooth(y)
    expected = (
        exact.lag_one_cov.values[1:, 0, 0] + exact.mean.values[1:, 0] * exact.mean.values[:-1, 0]
    )
    paths = np.array([model.sample_states(y, 300, method, rng=i)[..., 0] for i in range(RUNS)])
    assert_centred(np.mean(paths[..., 1:] * paths[..., :-1], axis=1), expected)


class Regimes(tk.NonlinearModel):
    START = np.array([0.5, 0.3, 0.2])
    MOVES = np.array([[0.7, 0.3, 0], [0.1, 0.6, 0.3], [0.2, 0.2, 0.6]])
    RATES = np.array([0.5, 2, 5])

    def presample(self):
        return tk.dists.Categorical(self.START)

    def transition(self, t, prev):
        return tk.dists.Categorical(self.MOVES[prev])

    def observation(self, t, state):
        return tk.dists.Poisson(t**0.5 * self.RATES[state])


def test_the_recursions_equal_full_enumeration():
    model, y = Regimes(), np.array([1, 4, np.nan, 2])
    paths = np.array(list(itertools.product(range(3), repeat=5)))
    prior = model.START[paths[:, 0]] * model.MOVES[paths[:, :-1], paths[:, 1:]].prod(axis=1)
    likelihoods = stats.poisson.pmf(y, np.sqrt([1, 2, 3, 4]) * model.RATES[paths[:, 1:]])
    joint = prior[:, None] * np.nancumprod(likelihoods, axis=1)
    filtered = (joint * paths[:, 1:]).sum(axis=0) / joint.sum(axis=0)
    smoothed = joint[:, -1] @ paths[:, 1:] / joint[:, -1].sum()

    np.testing.assert_allclose(model.filter(y, "grid").mean[:, 0], filtered)
    np.testing.assert_allclose(model.smooth(y, "grid").mean[:, 0], smoothed)
    assert model.loglike(y, "grid") == pytest.approx(np.log(joint[:, -1].sum()))
    for method, size in (("particle", 200), ("rejection", 200), ("mcmc", 60)):
        assert_centred(
            [model.smooth(y, method, size=size, rng=i).mean for i in range(RUNS)], smoothed
        )
