import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.optimize import minimize

import tvpkit as tk
from dense_regression import Dense, simulated

TRANSITION = np.array([[0.9, 0.2], [-0.1, 0.8]])
START = {"obs_var": 0.7, "drift_cov": np.array([[0.3, -0.1], [-0.1, 0.2]])}
ONE_STEP = {"obs_var_change": 1e9}


def estimates(fit):
    return fit.summary()["estimate"].filter(regex="^(?!fixed)").to_numpy()


@pytest.mark.parametrize("estimate", [False, True])
def test_an_em_step_is_tanizakis(estimate):
    y, z, x = simulated(1, 25, fixed=1)
    y[[3, 4]] = np.nan
    model = tk.TVPRegression(
        y, z, x, transition="estimate" if estimate else TRANSITION, drift="full"
    )
    fit = model.fit(
        "em", start=START | ({"transition": TRANSITION} if estimate else {}), **ONE_STEP
    )
    dense = Dense(y, z, x, *START.values(), TRANSITION)
    steps, transition = dense.steps, TRANSITION
    if estimate:
        before, after = dense.states[1:-1], dense.states[2:]
        inverse = np.linalg.inv(dense.second_moment(before, before))
        transition = dense.second_moment(after, before) @ inverse
        steps = after - transition @ before
    assert_allclose(fit.obs_var, dense.mean_squared_error())
    assert_allclose(fit.drift_cov, dense.second_moment(steps, steps) / len(steps))
    assert_allclose(fit.transition, transition)


@pytest.mark.parametrize(
    ("p", "fixed", "transition"),
    [(1, 0, None), (2, 1, TRANSITION), (2, 0, "estimate"), (3, 2, None)],
)
def test_a_monte_carlo_step_centres_on_the_exact_one(p, fixed, transition):
    y, z, x = simulated(2, 20, (0.5,) * p, fixed)
    y[[9, 19]] = np.nan
    model = tk.TVPRegression(y, z, x, transition=transition, drift="full")
    options = {"start": {"obs_var": 0.7, "drift_cov": 0.5 * np.eye(p) + 0.1}} | ONE_STEP
    if isinstance(transition, str):
        options["start"]["transition"] = TRANSITION
    runs = np.array([estimates(model.fit("mcem", rng=seed, **options)) for seed in range(20)])
    errors = runs.std(axis=0, ddof=1) / np.sqrt(len(runs))
    assert np.all(np.abs(runs.mean(axis=0) - estimates(model.fit("em", **options))) < 4.5 * errors)
    assert errors.max() < 0.005
    assert np.array_equal(estimates(model.fit("mcem", rng=0, **options)), runs[0])


def test_monte_carlo_em_approaches_the_maximum():
    model = tk.TVPRegression(*simulated(3, drift_sds=(1.0,)))
    # The log likelihood is within 1.92 of its maximum over a 95% interval.
    assert 0 <= model.fit().loglike - model.fit("mcem", rng=1).loglike < 0.05


@pytest.mark.parametrize(
    "options", [{}, {"drift": "full"}, {"transition": TRANSITION}, {"transition": "estimate"}]
)
def test_em_climbs_to_the_maximum(options):
    transition = TRANSITION if "transition" in options else None
    model = tk.TVPRegression(*simulated(4, 120, (0.8, 0.6), 1, transition), **options)
    em, ml = model.fit("em"), model.fit()
    assert em.converged
    assert ml.converged
    assert np.diff(em.history).min() > -1e-9
    assert em.loglike == pytest.approx(ml.loglike, abs=1e-4)
    assert_allclose(estimates(em), estimates(ml), atol=0.01)


def test_hundreds_of_em_steps_keep_the_covariance_positive():
    model = tk.TVPRegression(*simulated(5, drift_sds=(0.5, 0, 0.2)), drift="full")
    with pytest.warns(tk.ConvergenceWarning, match="raise max_iterations"):
        fit = model.fit("em", obs_var_change=1e-15, max_iterations=500)
    assert not fit.converged
    assert len(fit.history) == 501
    assert np.diff(fit.history).min() > -1e-9
    assert np.array_equal(fit.drift_cov, fit.drift_cov.values.T)
    assert np.linalg.eigvalsh(fit.drift_cov).min() > 0


@pytest.mark.parametrize("seed", range(3))
def test_ml_finds_the_global_maximum_and_its_zeros(seed):
    y, z, _ = simulated(seed, 80, (0.5, 0.2, 0))
    model = tk.TVPRegression(y, z)
    fit = model.fit()
    searches = [
        minimize(lambda v: -model.smooth(v[0], v[1:]).loglike, start, bounds=[(1e-12, 9)] * 4)
        for start in np.random.default_rng(0).uniform(0.01, 1, (4, 4))
    ]
    best = min(searches, key=lambda search: search.fun)
    assert fit.converged
    assert fit.loglike > -best.fun - 1e-6
    assert list(estimates(fit) == 0) == list(best.x < 1e-9) == list(fit.summary()["at_bound"])


def test_zero_variances_are_exact():
    alternating = tk.TVPRegression(np.resize([1.0, -1.0], 40), np.ones(40)).fit()
    assert alternating.at_bound == ["drift_var[z1]"]
    assert alternating.obs_var == pytest.approx(40 / 39, rel=1e-4)
    smooth = np.sin(np.arange(40) / 5)
    walk = tk.TVPRegression(smooth, np.ones(40)).fit()
    assert walk.at_bound == ["obs_var"]
    assert walk.obs_var == 0
    assert walk.drift_cov.item() == pytest.approx(np.mean(np.diff(smooth) ** 2), rel=1e-4)


@pytest.mark.parametrize("method", ["ml", "em", "mcem"])
def test_units_do_not_matter(method):
    y, z, _ = simulated(6)
    scale = np.array([1e5, 1e-3])
    plain, scaled = (
        tk.TVPRegression(*data, drift="full").fit(method, n=500, m=100, rng=1)
        for data in ((y, z), (1e-7 * y, z * scale))
    )
    assert_allclose(scaled.obs_var * 1e14, plain.obs_var, rtol=1e-3)
    assert_allclose(scaled.drift_cov * np.outer(scale, scale) * 1e14, plain.drift_cov, atol=1e-3)


@pytest.mark.parametrize("method", ["ml", "em"])
def test_fixed_coefficients_alone_give_least_squares(method):
    y, x, _ = simulated(7)
    fit = tk.TVPRegression(y, fixed=x).fit(method)
    coef, (squares,), *_ = np.linalg.lstsq(x, y, rcond=None)
    assert_allclose(fit.fixed["mean"], coef)
    assert_allclose(fit.fixed["cov"], squares / 58 * np.linalg.inv(x.T @ x), rtol=1e-4)


def test_em_copes_with_nearly_collinear_regressors():
    y, z, _ = simulated(7, drift_sds=(0.8, 0.6))
    close = z @ [[1, 1], [0, 1e-4]]
    plain, fit = (tk.TVPRegression(y, x, drift="full").fit("em") for x in (z, close))
    assert_allclose(fit.obs_var, plain.obs_var, rtol=1e-3)


def test_an_estimated_transition_needs_the_first_observation():
    y, z, _ = simulated(7)
    y[0] = np.nan
    with pytest.raises(ValueError, match="drop the first rows"):
        tk.TVPRegression(y, z, transition="estimate").fit()


def test_an_unfinished_search_says_so():
    with pytest.warns(tk.ConvergenceWarning, match="ml fit had not converged"):
        assert not tk.TVPRegression(*simulated(8)).fit(max_iterations=2).converged


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"method": "ols"}, "method must be one of"),
        ({"method": "mcem", "n": 1000}, "must exceed 2000"),
        ({"obs_var_change": 0.001}, "applies only"),
        ({"start": {"sigma": 1}}, "start has 'sigma'"),
        ({"start": {"drift_cov": [1, 0]}}, "positive definite"),
        ({"start": START}, "not diagonal"),
    ],
)
def test_bad_options(options, message):
    with pytest.raises(ValueError, match=message):
        tk.TVPRegression(*simulated(9)).fit(**options)
