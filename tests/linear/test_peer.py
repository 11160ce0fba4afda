"""StateSpace, its estimation and its ready-made forms against statsmodels."""

import numpy as np
import pytest
import statsmodels.api as sm
from statsmodels.tsa.statespace.initialization import Initialization

import tvpkit as tk
from dense_gaussian import DenseModel


@pytest.mark.filterwarnings("ignore:The univariate filtering approach")
@pytest.mark.parametrize("seed", range(12))
def test_long_random_models(seed):
    dense = DenseModel(seed, singular=False, periods=40)
    peer = sm.tsa.statespace.MLEModel(
        dense.y, dense.n, k_posdef=dense.matrices["selection"].shape[2]
    )
    for name, matrix in dense.matrices.items():
        peer[name] = np.ascontiguousarray(np.moveaxis(matrix, 0, -1))
    start, d = Initialization(dense.n), int(dense.diffuse)
    if d:
        start.set((0, d), "diffuse")
    if d < dense.n:
        known = {"constant": dense.initial_mean[d:], "stationary_cov": dense.initial_cov[d:, d:]}
        start.set((d, int(dense.n)), "known", **known)
    peer.ssm.initialize(start)
    theirs, ours = peer.ssm.smooth(), dense.model.smooth(dense.y)
    assert ours.loglike == pytest.approx(theirs.llf_obs.sum(), rel=1e-8)
    # statsmodels can be wrong in its diffuse periods, so the dense answer judges those.
    mean, cov = dense.moments(np.vstack(dense.states[:5]), 40)
    np.testing.assert_allclose(ours.mean[:5].values.ravel(), mean, atol=1e-8)
    np.testing.assert_allclose(ours.sd[:5].values.ravel() ** 2, np.diag(cov), atol=1e-8)
    np.testing.assert_allclose(ours.mean[5:], theirs.smoothed_state.T[5:], atol=1e-6)
    np.testing.assert_allclose(ours.cov[5:], theirs.smoothed_state_cov.T[5:], atol=1e-6)
    np.testing.assert_allclose(
        dense.model.smooth(dense.y, method="information").cov, ours.cov, atol=1e-8
    )


@pytest.mark.parametrize("unit", [1, 1e-6])
def test_the_nile_local_level(unit):
    y = sm.datasets.nile.load_pandas().data["volume"].to_numpy()
    peer = sm.tsa.UnobservedComponents(y, "llevel", use_exact_diffuse=True)
    theirs = peer.fit(
        disp=False, cov_type="approx", method="nm", xtol=1e-8, ftol=1e-12, maxiter=500
    )
    ours = tk.maximum_likelihood(
        lambda noise, drift: tk.StateSpace(1, noise, 1, drift),
        y * unit,
        {"noise": 1.0, "drift": 1.0},
        bounds={"noise": (0, None), "drift": (0, None)},
    )
    assert ours.converged
    assert ours.loglike == pytest.approx(theirs.llf - 99 * np.log(unit), abs=1e-6)
    np.testing.assert_allclose(ours.params / unit**2, theirs.params, rtol=1e-3)
    np.testing.assert_allclose(ours.std_errors / unit**2, theirs.bse, rtol=1e-2)


def test_an_arma_fit():
    y = tk.models.arma([0.9, -0.3], 0.4, var=2, mean=5).simulate(300, rng=1).observations.values
    peer = sm.tsa.ARIMA(y, order=(2, 0, 1))
    theirs = peer.fit(cov_type="approx")
    ours = tk.maximum_likelihood(
        lambda p: tk.models.arma(p[1:3], p[3], var=p[4], mean=p[0]), y, [0, 0, 0, 0, 1]
    )
    assert ours.loglike == pytest.approx(peer.loglike(ours.params.to_numpy()), abs=1e-7)
    assert ours.loglike > theirs.llf - 1e-6
    np.testing.assert_allclose(ours.params, theirs.params, atol=1e-3)
    np.testing.assert_allclose(ours.std_errors, theirs.bse, rtol=1e-2)
    forecast = peer.filter(ours.params.to_numpy()).get_forecast(5)
    np.testing.assert_allclose(ours.model.forecast(y, 5).mean[:, 0], forecast.predicted_mean)
    np.testing.assert_allclose(ours.model.forecast(y, 5).sd[:, 0], forecast.se_mean)


def test_a_boundary_estimate_is_reported_as_one():
    y = np.tile([1.0, -1.0], 30)
    fit = tk.maximum_likelihood(
        lambda p: tk.StateSpace(1, p[0], 1, p[1]), y, [1, 1], bounds=[(0, None)] * 2
    )
    assert (fit.at_bound, fit.params[1]) == ([1], 0)
    assert fit.params[0] == pytest.approx(y.var(ddof=1), rel=1e-4)
    assert list(fit.std_errors.isna()) == [False, True]


def test_a_parameter_that_is_not_identified_is_reported():
    with pytest.warns(tk.ConvergenceWarning, match="not identified"):
        tk.maximum_likelihood(lambda p: tk.models.arma(var=p[0]), np.arange(9.0), [1, 1])


def test_kitagawas_model_is_a_smooth_trend_with_a_dummy_seasonal():
    model = tk.models.kitagawa_seasonal(
        4, cycle_ar=[2, -1], cycle_var=0.1, seasonal_var=0.3, obs_var=1
    )
    y = model.simulate(60, rng=1).observations.values
    peer = sm.tsa.UnobservedComponents(y, "strend", seasonal=4, use_exact_diffuse=True)
    theirs, ours = peer.smooth([1, 0.1, 0.3]), model.smooth(y).mean
    np.testing.assert_allclose(ours.sel(state="cycle"), theirs.level.smoothed, atol=1e-8)
    np.testing.assert_allclose(ours.sel(state="seasonal"), theirs.seasonal.smoothed, atol=1e-8)


def test_pagans_model_follows_its_equations():
    inputs = np.sin(np.arange(30))
    options = {"cycle_ar": 0.6, "seasonal_ar": 0.8, "obs_var": 1, "cycle_input": inputs}
    quiet_cycle = tk.models.pagan_seasonal(4, cycle_var=0, seasonal_var=2, **options)
    cycle = quiet_cycle.simulate(30, rng=1).states.sel(state="cycle").values
    np.testing.assert_allclose(cycle[1:], 0.6 * cycle[:-1] + inputs[1:])

    y = np.random.default_rng(1).normal(size=30)
    peer = sm.tsa.SARIMAX(
        y - cycle, order=(0, 0, 0), seasonal_order=(1, 0, 0, 4), measurement_error=True
    )
    assert quiet_cycle.loglike(y) == pytest.approx(peer.loglike([0.8, 1, 2]))


def test_final_data_weigh_the_last_final_figure_against_the_preliminary_one():
    model = tk.models.final_data(
        ar=1, final_var=3, revision_var=1, final_input=2, bias=-1, final_observed=True
    )
    result = model.smooth([[98, 100], [105, np.nan]])
    np.testing.assert_allclose(result.mean[:, 0], [100, 0.25 * 102 + 0.75 * 106])
    np.testing.assert_allclose(result.cov[:, 0, 0], [0, 0.75], atol=1e-12)
