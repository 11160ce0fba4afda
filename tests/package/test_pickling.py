"""Models and results survive pickling, with the same numbers and working methods."""

import copy
import pickle

import numpy as np
import pandas as pd
import pytest
import xarray as xr

import tvpkit as tk

pytestmark = pytest.mark.filterwarnings("ignore::tvpkit.ConvergenceWarning")

DATA = tk.datasets.us_macro().iloc[:40]
Y = DATA["inflation"]
TREND = tk.StateSpace([1, 0], 1.0, [[1, 1], [0, 1]], np.diag([0.3, 0.1]))
PROPER = tk.StateSpace(1, 1.0, 0.9, 0.3, initial=tk.Stationary())
MARKOV = tk.models.MarkovSwitching([[0.9, 0.1], [0.2, 0.8]], [1, 4], [1, 2])
REGRESSION = tk.TVPRegression(Y, np.ones(40))
SHORT = {"burn": 2, "chains": 1, "rng": 1, "progress": False}


class Drifting(tk.NonlinearModel):
    def __init__(self, sd=0.5):
        self.sd = sd

    def presample(self):
        return tk.dists.Normal(0, 1)

    def transition(self, t, prev):
        return tk.dists.Normal(prev, self.sd)

    def observation(self, t, state):
        return tk.dists.Normal(state, 2)


def reruns(result):
    return result.mean, result.loglike, result.quantiles(), result.expect(np.square)


def noisy(values):
    return tk.models.AR1Noise(values[0], obs_var=4)


CASES = {
    "state space": (lambda: TREND, lambda model: model.smooth(Y).mean),
    "filter, still diffuse": (lambda: TREND.filter(Y[:1]), lambda r: r.extend(Y[1:]).cov),
    "smoother": (lambda: TREND.smooth(Y), lambda r: (r.lag_one_cov, r.obs_disturbances.sd)),
    "forecast": (lambda: TREND.forecast(Y, 2), lambda r: (r.mean, r.states.cov)),
    "simulation": (lambda: TREND.simulate(5, rng=1), lambda r: r.observations),
    "linear by particles": (lambda: PROPER.filter(Y, "particle", rng=1), reruns),
    "built-in": (lambda: noisy([0.9]).smooth(Y, size=50, rng=1), reruns),
    "deferred likelihood": (lambda: noisy([0.9]).filter(Y, "quasi", size=50, rng=1), reruns),
    "written in Python": (lambda: Drifting().forecast(Y, 2, size=50, rng=1), reruns),
    "Markov": (lambda: MARKOV.smooth(Y), lambda r: (r.probabilities, *reruns(r))),
    "Markov estimate": (lambda: MARKOV.fit(Y, starts=1), lambda r: r.model.loglike(Y)),
    "estimate": (
        lambda: tk.maximum_likelihood(lambda v: tk.models.arma(0.5, var=v[0]), Y, [5.0]),
        lambda r: (r.summary(), r.model.loglike(Y)),
    ),
    "regression": (lambda: REGRESSION.fit(), lambda r: (r.summary(), r.forecast(2).sd)),
    "CUSUM": (lambda: REGRESSION.cusum_of_squares(), repr),
    "regression MCMC": (
        lambda: REGRESSION.sample(8, **SHORT),
        lambda r: (r.forecast(2, rng=1), r.extend(4).mean),
    ),
    "VAR model": (lambda: tk.TVPVAR(DATA, 1), lambda model: model.sample(8, **SHORT).mean),
    "VAR": (
        lambda: tk.TVPVAR(DATA, 1).sample(8, **SHORT),
        lambda r: (r.irf(2), r.fevd(2), r.forecast(2, rng=1), r.summary(), r.extend(4).mean),
    ),
}


def assert_same(left, right):
    if isinstance(left, tuple):
        for pair in zip(left, right, strict=True):
            assert_same(*pair)
    elif isinstance(left, xr.DataArray | xr.Dataset | pd.DataFrame):
        assert left.equals(right)
    else:
        assert left == right


@pytest.mark.parametrize(("make", "use"), CASES.values(), ids=CASES)
def test_a_round_trip_before_and_after_use(make, use):
    original = make()
    fresh = pickle.dumps(original)
    expected = use(original)
    for twin in pickle.loads(fresh), pickle.loads(pickle.dumps(original)), copy.deepcopy(original):
        assert_same(use(twin), expected)


def test_a_filter_extended_many_times():
    y = np.random.default_rng(0).normal(size=1200)
    result = TREND.filter(y[:2])
    for t in range(2, 1199):
        result = result.extend(y[t : t + 1])
        if t in (5, 1198):
            result = pickle.loads(pickle.dumps(result))
    assert result.extend(y[-1:]).loglike == pytest.approx(TREND.loglike(y), rel=1e-12)


def test_a_result_keeps_the_model_as_it_was():
    model = Drifting()
    result = model.filter(Y, size=50, rng=1)
    expected, model.sd = result.quantiles(), 5.0
    assert pickle.loads(pickle.dumps(result)).quantiles().equals(expected)
