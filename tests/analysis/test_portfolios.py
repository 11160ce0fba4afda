"""Portfolios and hedges, against their formulas one date at a time."""

from itertools import combinations

import numpy as np
import pytest
from numpy.testing import assert_allclose

import tvpkit as tk
from dense_var import short_fit, simulate

DATA = simulate(120) @ np.array([[1, 1, 0], [0, 1, 0], [0, 0.2, 1]])
METHODS = ["variance", "correlation", "connectedness"]
MODELS = {
    "discount": lambda data: tk.DiscountVAR(data, forgetting=0.99, decay=0.96),
    "rolling": lambda data: tk.RollingVAR(data, window=40),
    "published": lambda data: tk.KoopKorobilisVAR(data, prior="minnesota"),
}


def risks(fit, method):
    if method == "connectedness":
        for shares in fit.fevd(4, generalised=True, quantiles="point").values[:, -1]:
            both, own = shares + shares.T, np.diag(shares)
            yield 2 * both / (both + own + own[:, None])
    else:
        for cov in fit.residual_cov(quantiles="point").values:
            sds = np.sqrt(np.diag(cov))
            yield cov if method == "variance" else cov / np.outer(sds, sds)


def best_weights(risk, assets):
    weights = np.zeros(len(risk))
    weights[assets] = np.linalg.inv(risk[np.ix_(assets, assets)]).sum(axis=1)
    return weights / weights.sum()


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("model", MODELS)
def test_a_dates_weights_earn_the_next_dates_returns(model, method):
    fit = MODELS[model](DATA).fit()
    found = fit.portfolio(method, horizon=4)
    weights = np.array([best_weights(risk, [0, 1, 2]) for risk in risks(fit, method)])
    later = DATA.to_numpy()[1 - len(weights) :]
    returns = np.array([w @ row for w, row in zip(weights[:-1], later, strict=True)])
    assert found.indexes["time"].equals(DATA.index[-len(weights) :])
    assert_allclose(found["weights"], weights, atol=1e-10)
    assert_allclose(found["returns"], [np.nan, *returns], atol=1e-9)
    assert_allclose(found["effectiveness"], 1 - returns.var() / later.var(axis=0))


def test_long_only_weights_are_the_best_of_every_set_of_assets():
    fit = MODELS["discount"](DATA).fit()
    assert (fit.portfolio()["weights"] < 0).any()
    sets = [list(assets) for size in (1, 2, 3) for assets in combinations(range(3), size)]
    found = fit.portfolio(long_only=True)["weights"].values
    for weights, risk in zip(found, risks(fit, "variance"), strict=True):
        allowed = [w for assets in sets if (w := best_weights(risk, assets)).min() >= 0]
        assert_allclose(weights, min(allowed, key=lambda w: w @ risk @ w), atol=1e-10)


@pytest.mark.parametrize("model", MODELS)
def test_hedges(model):
    fit = MODELS[model](DATA).fit()
    found, cov = fit.hedges(), fit.residual_cov(quantiles="point").values
    later = DATA.to_numpy()[1 - len(cov) :]
    for i, j in np.ndindex(3, 3):
        pair, ratio = found.isel(variable=i, hedge=j), cov[:, i, j] / cov[:, j, j]
        hedged = later[:, i] - ratio[:-1] * later[:, j]
        assert_allclose(pair["ratio"], ratio)
        assert_allclose(pair["effectiveness"], 1 - hedged.var() / later[:, i].var())


@pytest.mark.parametrize("model", ["discount", "rolling"])
def test_later_data_change_no_earlier_weight(model):
    other = DATA.copy()
    other.iloc[-10:] *= [3, -1, 2]
    fits = [MODELS[model](data).fit() for data in (DATA, other)]
    pairs = [[fit.portfolio(method)["weights"] for fit in fits] for method in METHODS]
    for first, second in [*pairs, [fit.hedges()["ratio"] for fit in fits]]:
        assert_allclose(first[:-10], second[:-10], atol=1e-12)
        assert not np.allclose(first[-10], second[-10])


def test_an_mcmc_fit_warns_of_looking_ahead_and_of_gaps():
    data = DATA[:40].copy()
    data.iloc[20, 1] = np.nan
    fit = short_fit(tk.TVPVAR(data, 1))
    for compute in (fit.hedges, fit.portfolio):
        with pytest.warns(UserWarning, match="look ahead.* 1 dates with a missing value"):
            found = compute()
        assert np.isfinite(found["effectiveness"]).all()
    assert list(np.flatnonzero(found["returns"].isnull())) == [0, 19]


def test_refusals():
    fit = tk.RollingVAR(DATA, window=None).fit()
    for compute in (fit.portfolio, fit.hedges):
        with pytest.raises(ValueError, match="this fit has 1; use a shorter window"):
            compute()
    with pytest.raises(ValueError, match="method must be"):
        fit.portfolio("sharpe")


def test_an_index_that_has_no_minimum_is_told_of():
    # Two factors, their sum and their difference: the index has an eigenvalue near -1/3.
    noise = np.random.default_rng(1).standard_normal((200, 6))
    parts = noise[:, :2] @ [[1, 0, 1, 1], [0, 1, 1, -1]] + 0.1 * noise[:, 2:]
    fit = tk.RollingVAR(parts, window=190).fit()
    assert all(np.linalg.eigvalsh(risk)[0] < 0 for risk in risks(fit, "connectedness"))
    with pytest.warns(UserWarning, match="not positive definite at 11 of the 11 dates"):
        found = fit.portfolio("connectedness", horizon=4)["weights"]
    assert_allclose(found, [best_weights(x, [0, 1, 2, 3]) for x in risks(fit, "connectedness")])
    with pytest.raises(ValueError, match="long_only needs another method"):
        fit.portfolio("connectedness", long_only=True)
