import matplotlib.pyplot as plt
import numpy as np
import pytest
from numpy.testing import assert_allclose

import tvpkit as tk
from dense_regression import simulated
from monte_carlo import assert_mean


def test_recursive_residuals_equal_statsmodels():
    diagnostic = pytest.importorskip("statsmodels.stats.diagnostic")
    y, z, x = simulated(1, fixed=1)
    peer = diagnostic.recursive_olsresiduals(diagnostic.OLS(y, np.hstack([z, x])).fit())[4]
    residuals = tk.TVPRegression(y, z, x).recursive_residuals()
    assert np.isnan(residuals[:3]).all()
    assert_allclose(residuals[3:], peer[3:], atol=1e-9)


def test_their_squares_sum_to_those_of_least_squares():
    y, z, _ = simulated(2)
    y[[1, 30]], z[:40, 1] = np.nan, 0
    seen = ~np.isnan(y)
    residuals = tk.TVPRegression(y, z).recursive_residuals()
    assert list(np.flatnonzero(np.isnan(residuals))) == [0, 1, 30, 40]
    assert_allclose((residuals**2).sum(), np.linalg.lstsq(z[seen], y[seen], rcond=None)[1])


@pytest.mark.parametrize("count", [10, 13, 25, 100])
def test_the_bounds_have_their_size_and_match_the_p_value(count):
    model = tk.TVPRegression(*simulated(3, count + 2))
    squares = np.random.default_rng(4).standard_normal((40_000, count)) ** 2
    paths = squares.cumsum(axis=1) / squares.sum(axis=1, keepdims=True)
    for significance in (0.01, 0.05, 0.1, 0.5):
        test = model.cusum_of_squares(significance=significance)
        crossed = ((paths < test.lower.values) | (paths > test.upper.values)).any(axis=1)
        assert_mean(crossed, significance)
    touching = model.cusum_of_squares(significance=test.p_value)
    assert_allclose((touching.upper - touching.lower) / 2, test.statistic)


def test_a_break_in_variance_is_found_and_dated():
    y = np.resize([1.0, -1.0], 100) * np.repeat([1, 2], [60, 40])
    model = tk.TVPRegression(y)
    test = model.cusum_of_squares()
    assert test.statistic == pytest.approx(0.6 - 60 / 220)
    assert test.date == 59
    assert test.p_value < 0.001
    touching = model.cusum_of_squares(significance=test.p_value)
    assert_allclose(touching.lower[59], test.path[59])
    assert_allclose(test.plot().axes[0].lines[0].get_ydata(), test.path)
    plt.close("all")


def test_too_short_a_sample_is_refused():
    with pytest.raises(ValueError, match="needs 10 recursive residuals, not 6"):
        tk.TVPRegression(*simulated(5, 8)).cusum_of_squares()
