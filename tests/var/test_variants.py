"""The TVP-VAR's other priors, its switches, exogenous variables and missing values."""

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from scipy import stats
from statsmodels.tsa.api import VAR

import tvpkit as tk
from monte_carlo import assert_mean

pytestmark = pytest.mark.filterwarnings("ignore::tvpkit.ConvergenceWarning")


@pytest.fixture
def data():
    return tk.datasets.us_macro().iloc[:70]


def batch_means(draws):
    return draws.values.reshape(40, -1, *draws.shape[2:]).mean(axis=1)


def test_the_flat_prior_gives_the_normal_inverse_wishart_posterior(data):
    exog = pd.Series(np.arange(70) > 30, data.index, name="late")
    fit = tk.TVPVAR(data, 1, exog=exog, prior=tk.priors.Flat()).sample(
        4_000, chains=1, keep=4_000, rng=1
    )
    peer = VAR(data.to_numpy(), exog=exog.to_numpy(float)).fit(1)
    assert list(fit.mean["regressor"].values[[0, -1]]) == ["const", "late"]
    assert_mean(batch_means(fit.trace["coef_level"]), peer.params[[0, 2, 3, 4, 1]].T)
    cov = fit.residual_cov(quantiles=None, dates=data.index[-1])[:, :, 0]
    assert_mean(batch_means(cov), peer.resid.T @ peer.resid / (69 - 5 - 3 - 1))
    assert set(fit.trace) == {"coef_level", "a_level", "h_level"}
    assert (fit.posterior["coef"] == fit.posterior["coef_level"]).all()


def test_primiceris_prior_comes_from_the_training_sample(data):
    model = tk.TVPVAR(data, 2, prior=tk.priors.Primiceri(training=40))
    prior, peer = model._applied, VAR(data.to_numpy()[:42]).fit(2)
    cov = np.kron(peer.sigma_u_mle, np.linalg.inv(peer.endog_lagged.T @ peer.endog_lagged))
    np.testing.assert_allclose(prior.coef.mean, peer.params.T.ravel())
    np.testing.assert_allclose(prior.coef.cov, 4 * cov, atol=1e-12)
    np.testing.assert_allclose(prior.coef.typical_drift, 1e-4 * cov, atol=1e-15)
    factors = np.linalg.cholesky(
        stats.invwishart(40, 40 * peer.sigma_u_mle).rvs(20_000, random_state=1)
    )
    last_row = (
        np.linalg.inv(factors / factors.diagonal(0, 1, 2)[:, None])[:, 2, :2] - prior.a[1].mean
    )
    assert_mean(last_row, 0)
    assert_mean(last_row[:, :, None] * last_row[:, None], prior.a[1].cov / 4)
    assert [group.degrees for group in (prior.coef, *prior.a, prior.h)] == [40, 2, 3, 4]
    assert model.sample(3, burn=0, rng=1).mean.indexes["time"].equals(data.index[42:])

    with pytest.warns(UserWarning, match="20 degrees of freedom .* raised to 22"):
        tk.TVPVAR(data, 2, prior=tk.priors.Primiceri(training=20))


def test_primiceris_prior_mixes_on_us_data_at_the_default_length():
    fit = tk.TVPVAR(tk.datasets.us_macro().iloc[:140], 2, prior=tk.priors.Primiceri()).sample(rng=1)
    assert fit.summary()["ess"].min() > 400


@pytest.mark.filterwarnings("error::tvpkit.ConvergenceWarning")
def test_residual_sds_agree_with_bvarsv(shared):
    data = tk.read_table(shared / "data/primiceri_us.csv")
    fit = tk.TVPVAR(data, 2, prior=tk.priors.Primiceri()).sample(rng=1)
    assert fit.summary()["ess"].min() > 400
    reference = pd.read_csv(shared / "reference/primiceri_residual_sd.csv")
    # The manual's gaps, which are bvarsv's approximations, plus the error of 1,000 effective draws.
    for name, stated in {"inf": 0.08, "une": 0.25, "tbi": 0.09}.items():
        ours = fit.residual_sd(quantiles="mean").sel(variable=name).values
        gaps = (ours - reference[f"{name}_mean"]) / reference[f"{name}_sd"]
        assert np.sqrt(np.mean(gaps**2)) < stated + 1_000**-0.5


def test_missing_values_follow_the_kalman_smoother():
    """A long sample pins the parameters down, and the state-space form then gives the answer."""
    lags = np.array([[0.5, 0.2, -0.3, 0], [0.3, 0.4, 0, 0.1]])
    system = tk.StateSpace(
        np.eye(2, 4),
        np.zeros((2, 2)),
        np.vstack([lags, np.eye(2, 4)]),
        [[1, 0.6], [0.6, 1]],
        selection=np.eye(4, 2),
        obs_intercept=[50, -3],
        initial=tk.Stationary(),
    )
    y = system.simulate(1_500, rng=1).observations.values
    y[700:704, 0] = y[702, 1] = y[-2:, 1] = np.nan
    fit = tk.TVPVAR(y, 2, prior=tk.priors.Flat()).sample(600, burn=20, chains=1, keep=20, rng=1)
    exact, gaps = system.smooth(y), np.isnan(y)
    mean, sd = (exact.mean.values[:, :2] + [50, -3])[gaps], exact.sd.values[:, :2][gaps]
    # The error is that of 600 draws, and of about 5 parameters estimated from 1,500 periods.
    limit = 4 * np.sqrt(1 / 600 + 5 / 1_500)
    assert np.abs((fit.mean["missing"] - mean) / sd).max() < limit
    assert np.abs(fit.sd["missing"] / sd - 1).max() < limit
    assert list(fit.mean["gap"].values[2:4]) == ["y1:702", "y2:702"]
    completed = fit.completed_data().values[0, -1]
    np.testing.assert_array_equal(completed[~gaps[2:]], y[2:][~gaps[2:]])
    assert np.isfinite(completed).all()


@pytest.mark.parametrize(
    "options",
    [
        {"coef_persistence": 0.9, "a_drift": "constant", "h_drift": "full"},
        {"prior": tk.priors.Primiceri(training=20), "coef_drift": "constant"},
    ],
)
def test_every_variant_is_saved_whole(data, tmp_path, options):
    data.iloc[[50, -1], 1] = np.nan
    exog = np.cos(np.arange(73.0))
    fit = tk.TVPVAR(data, 1, exog=exog[:70], **options).sample(5, burn=0, chains=1, rng=1)
    fit.save(tmp_path / "fit.nc")
    loaded = tk.load(tmp_path / "fit.nc")
    xr.testing.assert_identical(
        loaded.model.sample(5, burn=0, chains=1, rng=1).posterior, fit.posterior
    )
    xr.testing.assert_identical(*(x.forecast(3, exog=exog[70:], rng=1) for x in (loaded, fit)))


def test_a_prior_that_does_not_suit_the_units_is_reported():
    data = tk.datasets.us_macro() / 1e4
    with pytest.warns(UserWarning, match="of the draws are explosive"):
        tk.TVPVAR(data, 2, prior=tk.priors.Nakajima()).sample(30, burn=0, chains=1, rng=1)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"exog": np.ones(70)}, "'x1' of exog is constant"),
        ({"exog": np.arange(9.0)}, "exog has 9 rows"),
        ({"prior": tk.priors.Flat(), "h_drift": "diagonal"}, "everything is constant"),
        ({"prior": tk.priors.Primiceri(training=69)}, "too few for lags=2 and training=69"),
        ({"prior": tk.priors.Primiceri(training=8)}, "training must be at least 12"),
        ({"coef_persistence": 1.1}, "coef_persistence must be at most 1"),
    ],
)
def test_bad_options_are_named(data, options, message):
    with pytest.raises(ValueError, match=message):
        tk.TVPVAR(data, 2, **options)


def test_closely_correlated_shocks_do_not_slow_the_coefficients():
    """Drawn an equation at a time, successive draws here would correlate by over 0.9."""
    data = np.random.default_rng(1).multivariate_normal(np.zeros(6), 0.02 * np.eye(6) + 0.98, 120)
    fit = tk.TVPVAR(data * 10.0 ** np.arange(6), 2).sample(400, burn=50, chains=1, keep=400, rng=1)
    coef = stats.zscore(fit.posterior["coef"].values[0, :, 60])
    assert np.mean(coef[1:] * coef[:-1], axis=0).max() < 0.6
