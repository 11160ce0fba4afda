"""Geweke's joint-distribution test of the whole TVP-VAR sweep."""

import numpy as np
import pytest
from scipy import stats

from monte_carlo import columns, geweke_excess
from tvpkit._native import core

pytestmark = pytest.mark.both_builds


class SmallVar:
    """A VAR(1) with an intercept. `planted` adds a degree of freedom to the sampler's prior."""

    SHAPE, INITIAL_VAR = 2.5, 0.1
    RATE = {"coef": 0.004, "a": 0.1, "h": 0.3}  # noqa: RUF012

    def __init__(self, k, periods, full, planted=None):
        self.k, self.periods, self.full = k, periods, full
        self.sizes = {"coef": k * (k + 1), "a": k * (k - 1) // 2, "h": k}
        n = self.sizes["coef"]
        self.degrees, self.scale = n + 4, self.RATE["coef"] * (np.eye(n) + 0.5)

        def law(name):
            return core.InverseGamma(self.SHAPE + 0.5 * (planted == name), self.RATE[name])

        def diagonal(name, size):
            initial = self.INITIAL_VAR * np.eye(size)
            return core.DriftPrior.diagonal(np.full(size, 0.1), initial, [law(name)] * size)

        self.coef_prior = diagonal("coef", n)
        if full:
            degrees = self.degrees + (planted == "coef")
            initial = self.INITIAL_VAR * np.eye(n)
            self.coef_prior = core.DriftPrior.full(np.full(n, 0.1), initial, degrees, self.scale)
        self.a_prior = [diagonal("a", i) for i in range(1, k)]
        self.h_prior = [core.RandomWalkVolatilityPrior(0.1, self.INITIAL_VAR, law("h"))] * k

    def sampler(self, series):
        return core.VarSampler(
            series, 1, True, np.zeros(self.k), self.coef_prior, self.a_prior, self.h_prior
        )

    def draw_prior(self, rng, count):
        state = {}
        for name, size in self.sizes.items():
            variances = self.RATE[name] / rng.gamma(self.SHAPE, size=(count, size))
            noise = rng.normal(size=(count, self.periods, size))
            steps = noise * np.sqrt(variances)[:, None]
            if name == "coef" and self.full:
                cov = stats.invwishart(self.degrees, self.scale).rvs(count, random_state=rng)
                steps = noise @ np.linalg.cholesky(cov).transpose(0, 2, 1)
                state["coef_drift_cov"], variances = cov, np.diagonal(cov, axis1=1, axis2=2)
            steps[:, 0] = 0.1 + noise[:, 0] * self.INITIAL_VAR**0.5
            state[name], state[f"{name}_drift_var"] = steps.cumsum(axis=1), variances
        return state

    def system(self, state):
        count = len(state["h"])
        relations = np.tile(np.eye(self.k), (count, self.periods, 1, 1))
        relations[:, :, *np.tril_indices(self.k, -1)] = state["a"]
        coef = state["coef"].reshape(count, self.periods, self.k, -1)
        return coef[..., 0], coef[..., 1:], relations, np.exp(state["h"] / 2)

    def draw_data(self, rng, state):
        const, lag, relations, sds = self.system(state)
        noise = np.linalg.solve(relations, (sds * rng.normal(size=sds.shape))[..., None])[..., 0]
        series = np.ones((len(sds), self.periods + 1, self.k))
        for t in range(self.periods):
            fitted = const[:, t] + np.einsum("nij,nj->ni", lag[:, t], series[:, t])
            series[:, t + 1] = fitted + noise[:, t]
        return series

    def features(self, state, series):
        const, lag, relations, sds = self.system(state)
        residuals = series[:, 1:] - const - np.einsum("ntij,ntj->nti", lag, series[:, :-1])
        shocks = np.einsum("ntij,ntj->nti", relations, residuals) / sds
        features = [np.tanh(shocks), np.tanh(shocks**2), np.mean(shocks**2, axis=1)]
        for name in self.sizes:
            path, log_variance = state[name], np.log(state[f"{name}_drift_var"])
            roughness = np.log(np.mean(np.diff(path, axis=1) ** 2, axis=1))
            ends = np.tanh(path[:, [0, -1]])
            features += [ends, ends**2, log_variance, log_variance**2, roughness - log_variance]
        if self.full:
            cov = state["coef_drift_cov"]
            features += [np.linalg.slogdet(cov)[1], cov[:, 0, 1:] / cov[:, :1, 0]]
        return columns(*features)


@pytest.mark.parametrize(("k", "periods", "full"), [(1, 40, False), (3, 12, False), (2, 12, True)])
def test_the_sweep_keeps_the_joint_distribution(k, periods, full):
    assert geweke_excess(SmallVar(k, periods, full), 3_000, 4, seed=1) < 1


@pytest.mark.parametrize(
    ("full", "planted"), [(False, "coef"), (False, "a"), (False, "h"), (True, "coef")]
)
def test_one_wrong_degree_of_freedom_is_caught(full, planted):
    assert geweke_excess(SmallVar(2, 12, full, planted), 1_500, 3, seed=1) > 1
