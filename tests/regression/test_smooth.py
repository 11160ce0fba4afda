import json
import pickle

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import tvpkit as tk
from dense_regression import Dense, simulated

METHODS = ["kalman", "information"]
DRIFT = np.array([[0.3, -0.1], [-0.1, 0.2]])
TRANSITION = np.array([[0.9, 0.2], [-0.1, 0.8]])


@pytest.mark.parametrize("method", METHODS)
def test_reference_cases(shared, method):
    cases = json.loads((shared / "reference" / "diffuse_cases.json").read_text())
    assert len(cases) == 7
    for name, case in cases.items():
        model = tk.TVPRegression(np.array(case["y"], dtype=float), case["x"])
        result = model.smooth(obs_var=case["obs_var"], drift_cov=case["drift_cov"], method=method)
        sd = np.array(case["smoothed_sd"])
        assert np.max(np.abs(result.mean.values - case["smoothed_mean"]) / sd) < 1e-7, name
        assert np.max(np.abs(result.sd.values / sd - 1)) < 1e-7, name


@pytest.mark.parametrize("method", METHODS)
def test_equals_the_dense_posterior(method):
    y, z, x = simulated(1, 25, fixed=2)
    y[[0, 7, 8, 24]] = np.nan
    result = tk.TVPRegression(y, z, x, transition=TRANSITION).smooth(0.7, DRIFT, method=method)
    dense = Dense(y, z, x, 0.7, DRIFT, TRANSITION)
    means, covs = dense.states @ dense.mean, dense.states @ dense.cov @ dense.states.swapaxes(1, 2)
    assert_allclose(result.mean, means[1:], atol=1e-9)
    assert_allclose(result.cov, covs[1:], atol=1e-9)
    assert_allclose(result.presample["mean"], means[0], atol=1e-9)
    assert_allclose(result.presample["cov"], covs[0], atol=1e-9)
    assert_allclose(result.fixed["mean"], dense.mean[-2:], atol=1e-9)
    assert_allclose(result.summary()["std_error"][:2] ** 2, np.diag(dense.cov)[-2:], atol=1e-9)


def test_forecast_equals_smoothing_over_missing_periods():
    y, z, x = simulated(2, 30, fixed=1)
    y[27:] = np.nan
    past = pd.Series(y[:27], pd.period_range("2000Q1", periods=27, freq="Q"), name="c")
    result = tk.TVPRegression(past, z[:27], x[:27], transition=TRANSITION).smooth(0.7, DRIFT)
    swapped = pd.DataFrame({"z2": z[27:, 1], "z1": z[27:, 0]})
    forecast = result.forecast(3, varying=swapped, fixed=x[27:])
    dense = Dense(y, z, x, 0.7, DRIFT, TRANSITION)
    rows = np.einsum("tp,tpn->tn", z[27:], dense.states[28:])
    rows[:, -1:] = x[27:]
    assert_allclose(forecast.mean.sel(variable="c"), rows @ dense.mean)
    assert_allclose(forecast.sd[:, 0] ** 2, np.diag(rows @ dense.cov @ rows.T) + 0.7)
    assert str(forecast.mean.get_index("time")[0]) == "2006Q4"
    with pytest.raises(ValueError, match="give varying"):
        result.forecast(3)


def test_a_transition_can_identify_a_regressor_of_zeros():
    line = 2 + 3 * np.arange(10.0)
    trend = tk.TVPRegression(line, np.tile([1, 0], (10, 1)), transition=[[1, 1], [0, 1]])
    assert_allclose(trend.smooth(1, [0.1, 0.1]).mean[:, 1], 3)


def test_labels_survive_pickling_and_reach_the_plot():
    data = tk.datasets.us_consumption()
    model = pickle.loads(pickle.dumps(tk.TVPRegression(data["consumption"], data["income"])))
    result = pickle.loads(pickle.dumps(model.smooth(100, 1e-5)))
    assert result.cov.dims == ("time", "regressor", "other_regressor")
    assert result.mean.get_index("time").equals(data.index)
    (panel,) = result.plot().axes
    assert panel.get_title() == "income"
    assert_allclose(panel.lines[0].get_ydata(), result.mean[:, 0])
    plt.close("all")


DATA = pd.DataFrame(np.random.default_rng(3).standard_normal((12, 3)), columns=["y", "a", "b"])
Y, AB = DATA["y"], DATA[["a", "b"]]


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: tk.TVPRegression(Y, AB.assign(c=2 * AB["a"])), "'a' and 'c' are duplicates"),
        (lambda: tk.TVPRegression(Y, AB.assign(c=1), DATA.assign(d=5)["d"]), "'c' and 'd'"),
        (lambda: tk.TVPRegression(Y, AB.assign(c=0)), "'c' is zero"),
        (lambda: tk.TVPRegression(Y, AB.set_axis(range(1, 13))), "index of varying has 1 where"),
        (lambda: tk.TVPRegression(Y, AB[1:]), "varying has 11 rows and y has 12"),
        (lambda: tk.TVPRegression(Y, AB.shift()), "'a' of varying is missing in row 0"),
        (lambda: tk.TVPRegression(AB, Y), "one series"),
        (lambda: tk.TVPRegression(Y[:2], AB[:2]), "at least 3"),
        (lambda: tk.TVPRegression(Y, AB, transition=0.9), r"shape \(2, 2\)"),
        (lambda: tk.TVPRegression(Y).smooth(1, []), "no regressors"),
        (lambda: tk.TVPRegression(Y, AB).smooth(-1, DRIFT), "obs_var"),
        (lambda: tk.TVPRegression(Y, AB).smooth(1, [[1, 2], [2, 1]]), "semidefinite"),
        (lambda: tk.TVPRegression(Y, AB, transition="estimate").smooth(1, DRIFT), "use fit"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(ValueError, match=message):
        call()
