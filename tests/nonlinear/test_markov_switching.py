import itertools

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import stats
from statsmodels.tsa.regime_switching.markov_regression import MarkovRegression

import tvpkit as tk
from monte_carlo import assert_mean
from tvpkit.models import MarkovSwitching

MOVES = np.array([[0.7, 0.3, 0.0], [0.1, 0.6, 0.3], [0.25, 0.05, 0.7]])
MEANS, VARIANCES = np.array([-1.0, 0.5, 2.0]), np.array([1.0, 0.5, 2.0])
INITIAL, Y = np.array([0.5, 0.2, 0.3]), np.array([0.3, 2.0, np.nan, -1.0, 0.7])
X = np.linspace(-1, 1, 5)


class InPython(MarkovSwitching):
    def transition(self, t, prev):
        return super().transition(t, prev)


def small(kind=MarkovSwitching):
    return kind(MOVES, MEANS, VARIANCES, exog=X, beta=0.4, initial=INITIAL)


def enumerated(seen):
    """The (time, regime) probabilities and the log likelihood, given the first `seen` periods."""
    paths = np.array(list(itertools.product(range(3), repeat=len(Y) + 1)))
    now = paths[:, 1:]
    densities = stats.norm.pdf(Y, MEANS[now] + 0.4 * X, VARIANCES[now] ** 0.5)
    weights = INITIAL[paths[:, 0]] * MOVES[paths[:, :-1], now].prod(axis=1)
    weights *= np.nanprod(densities[:, : max(seen, 0)], axis=1)
    return np.tensordot(weights, np.eye(3)[now], 1) / weights.sum(), np.log(weights.sum())


@pytest.mark.parametrize("kind", [MarkovSwitching, InPython])
def test_recursions_equal_enumeration(kind):
    model, (expected, loglike) = small(kind), enumerated(5)
    smoothed = model.smooth(Y)
    assert_allclose(smoothed.probabilities, expected)
    assert_allclose([smoothed.loglike, model.loglike(Y)], loglike)
    mean = expected @ [0, 1, 2]
    assert_allclose(smoothed.mean[:, 0], mean)
    assert_allclose(smoothed.cov[:, 0, 0], expected @ [0, 1, 4] - mean**2)
    assert_allclose(smoothed.expect(lambda s: MEANS[s]), expected @ MEANS)
    quantiles = [stats.rv_discrete(values=(range(3), p)).ppf([0.1, 0.5, 0.9]) for p in expected]
    assert_allclose(smoothed.quantiles([0.1, 0.5, 0.9])[..., 0].T, quantiles)
    for lag, result in [(0, model.filter(Y)), (2, model.predict(Y, 2))]:
        assert_allclose(result.probabilities, [enumerated(t + 1 - lag)[0][t] for t in range(5)])
    assert_allclose(model.forecast(Y[:3], 2).probabilities, enumerated(3)[0][3:])


@pytest.mark.parametrize("method", ["particle", "rejection", "mcmc"])
def test_monte_carlo_methods_find_the_exact_probabilities(method):
    runs = [small().smooth(Y, method, size=300, rng=seed).probabilities for seed in range(20)]
    assert_mean(runs, enumerated(5)[0])


def test_grid_is_exact():
    assert_allclose(small().smooth(Y, "grid").probabilities, enumerated(5)[0])


def test_far_tails_stay_finite():
    # Regime 1 is absorbing, so regime 0 must come back from a probability of exp(-5000).
    model = MarkovSwitching([[0.5, 0.5], [0, 1]], [0, 100], 1, initial=[1, 0])
    result = model.smooth(np.array([100.0, -1e4]))
    assert_allclose(result.probabilities, [[1, 0], [1, 0]])
    assert_allclose(result.loglike, np.log(0.25) + stats.norm.logpdf([100, -1e4]).sum())


@pytest.mark.parametrize("switching_variance", [True, False])
def test_fit_agrees_with_statsmodels(switching_variance):
    x = np.random.default_rng(0).normal(size=200)
    truth = MarkovSwitching([[0.9, 0.1], [0.2, 0.8]], [0, 3], [1, 2], exog=x, beta=0.5)
    y = truth.simulate(200, rng=1).observations.values[:, 0]
    fit = MarkovSwitching.fit(
        y, exog=x, switching_variance=switching_variance, starts=1 + switching_variance
    )
    peer = MarkovRegression(
        y, 2, exog=x, switching_exog=False, switching_variance=switching_variance
    )
    order = [0, 1, 2, 3, -1, *range(4, len(fit.params) - 1)]
    params = fit.params.to_numpy()[order]
    params[0] = 1 - params[0]
    theirs = peer.smooth(params, cov_type="approx")
    assert_allclose(fit.loglike, theirs.llf)
    assert -1e-6 < fit.loglike - peer.fit().llf < 1e-4
    assert_allclose(fit.std_errors.to_numpy()[order], theirs.bse, rtol=1e-3)
    assert_allclose(fit.model.smooth(y).probabilities, theirs.smoothed_marginal_probabilities)
    assert_allclose(fit.model.filter(y).probabilities, theirs.filtered_marginal_probabilities)


def test_the_default_start_is_stationary():
    start = MarkovSwitching(MOVES, MEANS, 1).predict(Y).probabilities.values[0]
    assert_allclose(start @ MOVES, start)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: MarkovSwitching(MOVES.T, MEANS, 1), "each row of transition"),
        (lambda: MarkovSwitching(MOVES, [0, 1], 1), "means has shape"),
        (lambda: MarkovSwitching(MOVES, MEANS, 0), "variances must be positive"),
        (lambda: MarkovSwitching(np.eye(2), [0, 1], 1), "give initial"),
        (lambda: small().filter(np.zeros(6)), "inputs end in period 5"),
        (lambda: small().filter(Y, "ekf"), "discrete state"),
        (lambda: MarkovSwitching.fit(np.ones(30)), "y is constant"),
        (lambda: MarkovSwitching.fit(np.arange(30.0), exog=np.ones(30)), "holds a constant"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(ValueError, match=message):
        call()


def test_a_collapsed_variance_is_reported():
    y = np.r_[np.zeros(15), np.random.default_rng(0).normal(3, 1, 15)]
    with pytest.warns(tk.ConvergenceWarning) as caught:
        assert not MarkovSwitching.fit(y, starts=1).converged
    assert "variance fell to 0" in str(caught[0].message)
