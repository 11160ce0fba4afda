"""TVPRegression.sample as a user meets it."""

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest
import xarray as xr
from scipy import linalg

import tvpkit as tk
from monte_carlo import assert_gaussian, assert_mean

pytestmark = pytest.mark.filterwarnings("ignore::tvpkit.ConvergenceWarning")

LAWS = {"ar1": {"phi", "sigma_eta", "gamma"}, "random_walk": {"sigma_eta"}, "constant": {"sigma"}}
SHORT = {"burn": 50, "chains": 2, "rng": 1}
TRANSITION = np.array([[0.9, 0.3], [-0.1, 0.7]])


def simulated(periods=80):
    rng = np.random.default_rng(1)
    time = pd.period_range("1990Q1", periods=periods, freq="Q")
    x = pd.DataFrame(rng.normal(size=(periods, 3)), time, ["a", "b", "c"])
    coef = 1 + 0.1 * rng.normal(size=(periods, 3)).cumsum(axis=0) * [1, 1, 0]
    y = (x * coef).sum(axis=1) + 0.5 * rng.normal(size=periods)
    return y.rename("y"), x[["a", "b"]], x[["c"]]


def returns(periods):
    rng, h = np.random.default_rng(1), np.zeros(periods)
    for t in range(1, periods):
        h[t] = 0.97 * h[t - 1] + 0.2 * rng.normal()
    return pd.Series(0.01 * np.exp(h / 2) * rng.normal(size=periods), name="returns")


@pytest.mark.parametrize("transition", [None, TRANSITION])
def test_known_variances_give_the_dense_posterior_and_forecast(transition):
    y, z, x = simulated(11)
    y.iloc[[0, 4]] = np.nan
    tight = 1e12
    prior = tk.priors.NakajimaRegression(
        drift_degrees=tight, drift_scale=0.2 * tight, error=(tight, 0.5 * tight)
    )
    model = tk.TVPRegression(y[:8], z[:8], x[:8], transition=transition)
    fit = model.sample(4_000, volatility="constant", prior=prior, keep=4_000, chains=1, rng=1)
    future = fit.forecast(3, varying=z[8:], fixed=x[8:], rng=2)
    assert future.get_index("time").equals(y.index[8:])

    # The joint law of the 22 drifting coefficients, the fixed one and the 11 values of y.
    step = np.eye(2) if transition is None else transition
    paths = linalg.block_diag(np.linalg.inv(np.eye(22) - np.kron(np.eye(11, k=-1), step)), 1)
    loadings = np.vstack([np.eye(23), np.hstack([linalg.block_diag(*z.values), x])]) @ paths
    cov = loadings * np.r_[10, 10, [0.2] * 20, 10] @ loadings.T + np.diag([0] * 23 + [0.5] * 11)
    seen, wanted = np.flatnonzero(y[:8].notna()), np.r_[:16, 22, 31:34]
    cross = cov[np.ix_(wanted, 23 + seen)]
    gain = cross @ np.linalg.inv(cov[np.ix_(23 + seen, 23 + seen)])
    parts = fit.posterior["coef"], fit.posterior["fixed_coef"], future
    draws = np.hstack([part.values.reshape(4_000, -1) for part in parts])
    assert_gaussian(draws, gain @ y.values[seen], cov[np.ix_(wanted, wanted)] - gain @ cross.T)


@pytest.mark.parametrize("law", ["ar1", "random_walk"])
def test_forecasts_carry_the_volatility_on(law):
    prior = tk.priors.UnitFreeRegression(h=(50, 15))
    fit = tk.TVPRegression(returns(40)).sample(
        4_000, chains=2, volatility=law, prior=prior, keep=4_000, rng=1
    )
    last = fit.posterior.isel(time=-1, drop=True)
    phi, level = last.get("phi", 1), np.log(last.get("gamma", 1))
    mean = level + phi**3 * (last["h"] - level)
    variance = last["sigma_eta"] ** 2 * (1 + phi**2 + phi**4)
    # The log of a squared normal has mean -(Euler's constant + log 2) and variance pi^2 / 2.
    gap = np.log(fit.forecast(3, rng=2).isel(time=2) ** 2) - mean + np.euler_gamma + np.log(2)
    assert_mean(gap.values.ravel(), 0)
    assert_mean((gap**2 - variance).values.ravel(), np.pi**2 / 2)


@pytest.mark.parametrize("law", LAWS)
def test_rescaling_changes_only_the_units(law):
    y, z, x = simulated()
    fit = tk.TVPRegression(y, z, x).sample(3, volatility=law, burn=0, rng=1)
    model = tk.TVPRegression(1e-7 * y, z * [1e5, 1], 1e-3 * x)
    other = model.sample(3, volatility=law, burn=0, rng=1)
    assert set(fit.trace) == {"fixed_coef", "coef_drift_var"} | LAWS[law]
    assert fit.summary()["ess"].isna().all()
    np.testing.assert_allclose(other.mean["coef"] * [1e12, 1e7], fit.mean["coef"], atol=1e-6)
    np.testing.assert_allclose(other.mean["fixed_coef"] * 1e4, fit.mean["fixed_coef"], atol=1e-6)
    np.testing.assert_allclose(other.mean["h"] + np.log(1e14), fit.mean["h"], atol=1e-6)


@pytest.mark.filterwarnings("error::tvpkit.ConvergenceWarning")
def test_daily_returns_with_zeros_and_an_outlier_converge():
    y = returns(800)
    y[::50], y[725] = 0, 0.3
    fit = tk.TVPRegression(y).sample(5_000, burn=200, chains=2, rng=1)
    assert fit.mean["h"].argmax("time") == 725
    assert (fit.posterior["h"].sel(time=725).diff("draw") != 0).mean() > 0.9


def test_consumption_in_levels_is_tracked_more_closely_than_by_least_squares():
    data = tk.datasets.us_consumption().assign(const=1.0)
    y, z = data["consumption"], data[["const", "income"]]
    fit = tk.TVPRegression(y, z).sample(500, chains=2, rng=1)
    errors = y - (fit.mean["coef"].values * z).sum(axis=1)
    assert errors.std() < 0.25 * (y - z @ np.linalg.lstsq(z, y)[0]).std()
    assert 0 < fit.mean["coef"].sel(regressor="income").min() < 1


def test_a_slope_that_acts_only_through_the_transition_is_found():
    y = 100 + 2 * np.arange(60) + np.random.default_rng(1).normal(size=60)
    model = tk.TVPRegression(y, np.tile([1, 0], (60, 1)), transition=[[1, 1], [0, 1]])
    fit = model.sample(500, **SHORT)
    assert abs(fit.mean["coef"][30, 1] - 2) < 4 * fit.sd["coef"][30, 1] < 0.5


def test_draws_widen_over_thirty_missing_periods():
    y, z, x = simulated(120)
    y.iloc[:3] = y.iloc[45:75] = np.nan
    fit = tk.TVPRegression(y, z, x).sample(500, **SHORT)
    assert np.isfinite(fit.sd.to_dataarray()).all()
    assert (fit.sd["coef"][60] > fit.sd["coef"][[35, 85]]).all()


@pytest.mark.parametrize("zeros", [30, 150])
def test_a_run_of_zeros_is_reported_by_name(zeros):
    y = returns(400)
    y[100 : 100 + zeros] = 0
    with pytest.warns(tk.ConvergenceWarning, match="volatility of 'returns' collapses"):
        fit = tk.TVPRegression(y).sample(500, **SHORT)
    assert np.isfinite(fit.mean["h"]).all()


@pytest.mark.parametrize("regressors", [True, False])
def test_a_saved_fit_comes_back_whole(regressors, tmp_path):
    y, z, x = simulated()
    y.iloc[5] = np.nan
    model, future = tk.TVPRegression(y), {}
    if regressors:
        model = tk.TVPRegression(y, z, x, transition=TRANSITION, drift="full")
        future = {"varying": np.ones((2, 2)), "fixed": np.ones((2, 1))}
    fit = model.sample(20, prior=tk.priors.Nakajima(), threads=2, **SHORT)
    fit.save(tmp_path / "fit.nc")
    loaded = tk.load(tmp_path / "fit.nc")
    assert (repr(loaded), loaded.prior) == (repr(fit), tk.priors.NakajimaRegression())
    again = loaded.model.sample(20, prior=loaded.prior, threads=1, **SHORT)
    xr.testing.assert_identical(loaded.posterior, fit.posterior)
    xr.testing.assert_equal(again.posterior, fit.posterior)
    xr.testing.assert_equal(loaded.forecast(2, **future, rng=1), fit.forecast(2, **future, rng=1))


def test_figures_draw_the_posterior_medians():
    fit = tk.TVPRegression(*simulated()).sample(20, **SHORT)
    for figure, draws in [
        (fit.plot_coefficients(regressors="b"), fit.posterior["coef"].sel(regressor="b")),
        (fit.plot_volatility(), np.exp(fit.posterior["h"] / 2)),
    ]:
        line = figure.axes[0].lines[0]
        np.testing.assert_allclose(line.get_ydata(), draws.median(["chain", "draw"]))
    plt.close("all")


def test_what_cannot_be_sampled_is_refused():
    y, z, x = simulated()
    for model, message in [
        (tk.TVPRegression(y, z, transition="estimate"), "with fit"),
        (tk.TVPRegression(y, z, transition=2 * np.eye(2)), "too explosive"),
        (tk.TVPRegression(2 * x["c"], z, x), "fit y exactly"),
        (tk.TVPRegression(y, z, z["a"] + 1e-8 * x["c"]), "nearly collinear"),
    ]:
        with pytest.raises(ValueError, match=message):
            model.sample(3)
    with pytest.raises(TypeError, match="NakajimaRegression"):
        tk.TVPRegression(y, z).sample(3, prior=tk.priors.Nakajima(h=(3, 1)))
    with pytest.raises(ValueError, match="volatility must be one of"):
        tk.TVPRegression(y, z).sample(3, volatility="garch")
