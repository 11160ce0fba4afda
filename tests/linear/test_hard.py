"""Ill-scaled, degenerate and bad inputs to StateSpace."""

import json
import tracemalloc

import mpmath
import numpy as np
import pandas as pd
import pytest

import tvpkit as tk
from monte_carlo import assert_gaussian

METHODS = ["kalman", "information"]


def regression(x, obs_var, drift_cov, **options):
    return tk.StateSpace(x[:, None, :], obs_var, np.eye(x.shape[1]), drift_cov, **options)


def assert_within(result, mean, sd, limit):
    assert np.abs((result.mean.values - mean) / sd).max() < limit
    assert np.abs(result.sd.values / sd - 1).max() < limit


@pytest.mark.both_builds
@pytest.mark.parametrize("method", METHODS)
def test_the_reference_cases(shared, method):
    for case in json.loads((shared / "reference/diffuse_cases.json").read_text()).values():
        model = regression(np.array(case["x"]), case["obs_var"], case["drift_cov"])
        result = model.smooth(np.array(case["y"], dtype=float), method=method)
        assert_within(result, case["smoothed_mean"], case["smoothed_sd"], 1e-7)


def in_sixty_digits(y, x, drift, initial_var):
    """Smoothed means and sds from the normal equations of all the coefficients at once."""
    with mpmath.workdps(60):
        exact = np.vectorize(mpmath.mpf, otypes=[object])
        periods, n = x.shape
        design = exact(np.einsum("st,tj->stj", np.eye(periods), x).reshape(periods, -1))
        steps = exact(np.kron(np.diff(np.eye(periods), axis=0), np.eye(n)))
        precision = design.T @ design + steps.T / exact(np.tile(drift, periods - 1)) @ steps
        precision[range(n), range(n)] += 1 / mpmath.mpf(initial_var)
        cov = np.array((mpmath.matrix(precision.tolist()) ** -1).tolist())
        mean = cov @ design.T @ exact(y)
    return mean.astype(float).reshape(x.shape), np.diag(cov).astype(float).reshape(x.shape) ** 0.5


@pytest.mark.both_builds
@pytest.mark.parametrize("case", ["collinear", "slow start", "tiny start", "levels", "vague prior"])
def test_ill_conditioned_regressions(case):
    rng = np.random.default_rng(1)
    x, y = np.column_stack([np.ones(12), rng.normal(size=12)]), rng.normal(size=12)
    drift, initial_var, initial = [0.1, 0.05], np.inf, tk.Diffuse()
    if case == "collinear":
        x[:, 0] = x[:, 1] + 1e-6 * rng.normal(size=12)
    elif case == "slow start":
        x[:4, 1] = 1 + 1e-8 * np.arange(4)
    elif case == "tiny start":
        x[:4, 1] *= 1e-8
    elif case == "levels":
        x[:, 1] += 1e5
        y, drift = y + x[:, 1], [0.1, 1e-10]
    else:
        initial_var, initial = 1e12, tk.Known(0, 1e12)
    expected = in_sixty_digits(y, x, drift, initial_var)
    for method in METHODS:
        result = regression(x, 1, np.diag(drift), initial=initial).smooth(y, method=method)
        assert_within(result, *expected, 1e-7)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(("y_unit", "x_unit"), [(1e-7, 1), (1, 1e5), (1e-40, 1e30)])
def test_rescaling_rescales_the_results(method, y_unit, x_unit):
    rng = np.random.default_rng(2)
    x, y, units = rng.normal(size=(200, 2)), rng.normal(size=200), np.array([1, x_unit])
    plain = regression(x, 1, 0.1 * np.eye(2)).smooth(y)
    scale = y_unit / units
    scaled = regression(x * units, y_unit**2, np.diag(0.1 * scale**2)).smooth(
        y * y_unit, method=method
    )
    assert_within(scaled, plain.mean.values * scale, plain.sd.values * scale, 1e-10)
    assert scaled.loglike == pytest.approx(plain.loglike - 198 * np.log(y_unit) - np.log(x_unit))


def test_a_late_dummy_is_marked_until_it_is_identified():
    y = np.random.default_rng(3).normal(size=60)
    x = np.column_stack([np.ones(60), np.arange(60) >= 40])
    filtered = regression(x, 1, 0.1 * np.eye(2)).filter(y)
    np.testing.assert_allclose(
        filtered.mean[:40, 0], tk.StateSpace(1, 1, 1, 0.1).filter(y).mean[:40, 0]
    )
    assert np.isnan(filtered.mean[:40, 1]).all()
    assert np.isinf(filtered.sd[:40, 1]).all()
    assert np.isfinite(filtered.cov[40:]).all()


def test_identical_regressors_are_named():
    x = np.random.default_rng(4).normal(size=(300, 2))[:, [0, 1, 1]] * [1, 1, 0.3]
    model = regression(x, 1, 0.1 * np.eye(3), state_names=["a", "b", "c"])
    with pytest.warns(UserWarning, match="do not identify 'b' and 'c'"):
        assert np.isfinite(model.smooth(x.sum(axis=1)).mean.sel(state="a")).all()
    with pytest.raises(ValueError, match="do not identify"):
        model.sample_states(x.sum(axis=1))


def test_draws_widen_over_a_gap():
    y = np.random.default_rng(5).normal(size=80)
    y[:3] = y[25:55] = np.nan
    spread = tk.StateSpace(1, 1, 1, 0.5).sample_states(y, 500, rng=1).std("draw")[:, 0]
    assert spread[40] > 2 * spread[15]
    assert spread[0] > spread[15]


def test_a_filter_that_is_unstable_given_its_start():
    """Given its first state, a non-invertible moving average has errors that grow as 3^t."""
    y = tk.models.arma(ma=3).simulate(1_500, rng=1).observations.values
    options = {"design": [1, 0], "obs_cov": 0, "transition": np.eye(2, k=1), "state_cov": 1}
    diffuse = tk.StateSpace(**options, selection=[1, 3]).smooth(y)
    stationary = tk.models.arma(ma=3).smooth(y)
    np.testing.assert_allclose(diffuse.mean[50:], stationary.mean[50:], atol=1e-8)
    np.testing.assert_allclose(diffuse.cov[50:], stationary.cov[50:], atol=1e-8)


def test_the_likelihood_stores_nothing_a_period():
    model = tk.StateSpace(np.ones(50), 1, np.eye(50), np.eye(50), initial=tk.Known(0, 1))
    y = np.random.default_rng(6).normal(size=35_000)
    tracemalloc.start()
    loglike = model.loglike(y)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 3 * y.nbytes
    assert loglike == pytest.approx(tk.StateSpace(1, 1, 1, 50, initial=tk.Known(0, 50)).loglike(y))


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"transition": 0}, "transition is singular"),
        ({"obs_cov": 0}, "obs_cov is singular"),
        ({"initial": tk.Known(0, 0)}, "initial covariance is singular"),
    ],
)
def test_the_information_smoother_names_what_it_cannot_invert(options, cause):
    model = tk.StateSpace(**{"design": 1, "obs_cov": 1, "transition": 1, "state_cov": 1} | options)
    with pytest.raises(ValueError, match=f"{cause}.*method='kalman'"):
        model.smooth([1.0, 2.0], method="information")


def test_impossible_data_name_the_period():
    with pytest.raises(tk.NumericalError, match="in period 3 has no variance"):
        tk.StateSpace(1, 0, 1, 0).loglike([2.0, 2.0, 2.1])


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"transition": np.eye(3)}, r"transition must have shape \(2, 2\)"),
        ({"design": np.ones((9, 2))}, r"give design the shape \(9, 1, 2\)"),
        ({"design": np.ones((5, 1, 2))}, "design varies over 5 periods, and 9 are needed"),
        ({"design": [1, np.nan]}, "design has nan"),
        ({"obs_cov": [1, 1, -1]}, "obs_cov has a negative variance in period 3"),
        ({"state_cov": [[1e-20, 2e-10], [2e-10, 1]]}, "state_cov is not positive semidefinite"),
        ({"state_cov": [[1, 0.5], [0, 1]]}, "state_cov is not symmetric"),
        ({"initial": tk.Stationary()}, "root of modulus 1"),
        ({"initial": [tk.Diffuse()]}, "describes 1 states"),
        ({"design": np.eye(2), "obs_cov": np.eye(2)}, "y has 1 columns"),
    ],
)
def test_bad_matrices_are_named(options, message):
    base = {"design": [1, 1], "obs_cov": 1, "transition": np.eye(2), "state_cov": np.eye(2)}
    with pytest.raises(ValueError, match=message):
        tk.StateSpace(**base | options).loglike(np.ones(9))


def test_dates_carry_through():
    y, model = tk.datasets.us_macro()["tbill"], tk.StateSpace(1, 1, 1, 1)
    assert (
        model.forecast(y, 2)
        .mean.indexes["time"]
        .equals(pd.period_range("2009Q4", "2010Q1", freq="Q"))
    )
    assert model.filter(y[:-2]).extend(y.to_numpy()[-2:]).mean.equals(model.filter(y).mean[-2:])
    with pytest.raises(ValueError, match="starts at 2009Q3, and the filter ended at 2009Q1"):
        model.filter(y[:-2]).extend(y[-1:])
    assert len(model.smooth(y).plot().axes) == 1


def test_a_long_gap_in_a_trend():
    y = np.random.default_rng(7).normal(size=260)
    y[30:230] = np.nan
    options = {"transition": np.eye(3) + np.eye(3, k=1), "state_cov": np.diag([0, 0, 1])}
    result = tk.StateSpace([1, 0, 0], 1, **options).smooth(y)
    # Read backwards, the level follows the same model and the gap is in the same place.
    np.testing.assert_allclose(result.sd[:, 0], result.sd[::-1, 0], rtol=1e-7)
    with pytest.warns(tk.ConvergenceWarning, match="lost precision"):
        tk.StateSpace([1, 0, 0], 0, **options).smooth(y)


def test_draws_from_an_explosive_model():
    model, y = tk.StateSpace(1, 1, 1.05, 1), np.random.default_rng(8).normal(size=1_000)
    exact = model.smooth(y)
    assert_gaussian(
        model.sample_states(y, 500, rng=1).values[:, -1],
        exact.mean.values[-1],
        exact.cov.values[-1],
    )


def test_missing_first_periods_leave_the_start_diffuse():
    model = tk.StateSpace([1, 0], 1, [[1.2, -0.2], [1, 0]], np.diag([1, 0]))
    y = np.random.default_rng(9).normal(size=20)
    short, long = model.smooth(y), model.smooth(np.r_[np.full(40, np.nan), y])
    assert_within(short, long.mean.values[40:], long.sd.values[40:], 1e-8)
    assert long.loglike == pytest.approx(short.loglike - 40 * np.log(0.2))


def test_a_repeated_root_near_one_has_a_stationary_start():
    variance = tk.models.arma(-np.poly([0.99] * 4)[1:]).predict([0.0]).cov.item()
    j = np.arange(20_000.0)
    assert variance == pytest.approx(
        np.sum(((j + 1) * (j + 2) * (j + 3) / 6 * 0.99**j) ** 2), rel=1e-5
    )


def test_extending_past_the_inputs_is_refused():
    model = tk.models.final_data(ar=0.5, final_var=1, revision_var=1, final_input=[0, 1, 2])
    assert np.isfinite(model.filter([1.0, 2.0]).extend([3.0]).loglike)
    with pytest.raises(ValueError, match="input that covers the new periods"):
        model.filter([1.0, 2.0, 3.0]).extend([4.0], model=model)


NEAR_ROOTS = [127 / 128, 63 / 64, 63 / 64]


@pytest.mark.parametrize(
    "ar",
    [
        [2.9765625, -2.9532470703125, 0.9766845703125],
        *(-np.poly([1, *NEAR_ROOTS[:n]])[1:] for n in (1, 2, 3)),
        *(np.poly([1, *NEAR_ROOTS[:n]])[1:] * (-1.0) ** np.arange(n + 1) for n in (2, 3)),  # at -1
        -np.poly([1, 0.99, 0.98, 0.97])[1:],  # a unit root but for the rounding of its digits
        *(-np.convolve([1, -c, 1], [1, -c * 255 / 256, (255 / 256) ** 2])[1:] for c in (1, 1.9375)),
    ],
)
def test_a_unit_root_among_close_roots_is_found(ar):
    with pytest.raises(ValueError, match="no stationary distribution"):
        tk.models.arma(ar, ma=[0.3] * 5)
    with pytest.raises(ValueError, match="no stationary distribution"):
        tk.models.arma(ar)
    y, options = np.arange(12.0) ** 0.5, {"ar": ar, "final_var": 1, "revision_var": 1}
    diffuse = tk.models.final_data(**options, initial=tk.Diffuse())
    assert tk.models.final_data(**options).loglike(y) == diffuse.loglike(y)


@pytest.mark.parametrize(("root", "count"), [(1 - 2**-30, 1), (1 - 2**-16, 2), (1 - 2**-10, 3)])
def test_a_persistent_stationary_model_is_not_refused(root, count):
    # The variance of u / (1 - root L)^count.
    r = root**2
    variance = [1, 1 + r, 1 + 4 * r + r**2][count - 1] / (1 - r) ** (2 * count - 1)
    model = tk.models.arma(-np.poly([root] * count)[1:])
    assert model.filter([np.nan]).cov[0, 0, 0] == pytest.approx(variance, rel=1e-3)
