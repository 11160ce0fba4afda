"""The default prior's scales and the alignment of dates, with regressors and gaps."""

import numpy as np
import pandas as pd
import pytest
from scipy.signal import lfilter

import tvpkit as tk

pytestmark = pytest.mark.filterwarnings("ignore::tvpkit.ConvergenceWarning")

PERIODS = 240


def sample(model, draws=400):
    return model.sample(draws, burn=draws // 2, chains=1, rng=1, progress=False)


def test_a_strong_regressor_does_not_inflate_the_prior_scale():
    shocks, x = np.random.default_rng(1).standard_normal((2, PERIODS))
    model = tk.TVPVAR(lfilter([1], [1, -0.5], 50 * x + shocks), 1, exog=x)
    # An estimated sd has a relative error of 1 / sqrt(2 T).
    assert model._design.autoregressions[1].std() == pytest.approx(1, abs=4 / (2 * PERIODS) ** 0.5)


def test_a_sparse_series_takes_its_scale_from_observed_values():
    y = lfilter([1], [1, -0.8], np.random.default_rng(2).standard_normal((PERIODS, 2)), axis=0)
    y[np.arange(PERIODS) % 3 > 0, 1] = np.nan
    persistence, residuals = tk.TVPVAR(y, 1)._design.autoregressions
    # From 80 values, the asymptotic standard errors are 0.05 and 0.1.
    assert persistence[1] == pytest.approx(0.8, abs=0.2)
    assert residuals[:, 1].std() == pytest.approx(1, abs=0.4)


@pytest.fixture
def annual():
    return pd.DataFrame({"y": np.random.default_rng(3).standard_normal(60)}, range(1950, 2010))


def test_conditions_by_year_land_on_their_years(annual):
    fit = sample(tk.TVPVAR(annual, 1), 20)
    draws = fit.forecast(4, conditions={"y": pd.Series([7.0, 8.0], range(2012, 2014))}, rng=1)
    np.testing.assert_allclose(draws.sel(time=2013), 8)
    with pytest.raises((ValueError, KeyError), match="2014"):
        fit.forecast(4, conditions={"y": pd.Series([7.0, 8.0], [2013, 2014])})


def test_exog_of_other_years_is_refused(annual):
    with pytest.raises(ValueError, match="every date"):
        tk.TVPVAR(annual, 1, exog=pd.Series(np.arange(60.0), range(1951, 2011)))


def test_a_flat_prior_refuses_a_dummy_for_a_missing_value(annual):
    annual.iloc[-1] = np.nan
    with pytest.raises(ValueError, match="flat prior cannot estimate"):
        tk.TVPVAR(annual, 1, exog=np.arange(60.0) // 59, prior=tk.priors.Flat())


def test_a_forecast_too_long_for_memory_is_refused(annual):
    with pytest.raises(MemoryError, match="fewer steps"):
        sample(tk.TVPVAR(annual, 1), 20).forecast(10**12)


@pytest.mark.filterwarnings("ignore::tvpkit.ConvergenceWarning")
@pytest.mark.parametrize("noise", [0.05, 1.0])
def test_a_near_identity_is_named_where_the_chains_have_not_converged(noise, recwarn):
    a, b, other, own = np.random.default_rng(1).normal(size=(4, 200))
    data = pd.DataFrame({"a": a, "other": other, "b": b, "index": a + b + noise * own})
    tk.TVPVAR(data, 1).sample(20, burn=10, chains=2, rng=1)
    advice = [str(x.message) for x in recwarn if "order-free" in str(x.message)]
    assert len(advice) == (noise < 1)
    assert all(x.startswith("'a' and 'b' explain 99.") and "'index'" in x for x in advice)
