"""Rotations against the covariance of each date, and against rejection from uniform ones."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import stats

import tvpkit as tk
from dense_var import NAMES, impacts, moving_average, short_fit
from monte_carlo import FALSE_ALARM, assert_distribution, z_limit

pytestmark = pytest.mark.filterwarnings("ignore:.*of the draws .* left out")
THREE = {"a": {"p": "+", "i": ("+", range(3))}, "b": {"x": "-"}, "c": {"i": "+", "p": 0}}


@pytest.fixture(scope="module")
def fit():
    return short_fit(tk.TVPVAR(tk.datasets.us_macro().iloc[40:100].set_axis(NAMES, axis=1), 2))


def covariances(fit):
    return impacts(fit) @ impacts(fit).swapaxes(-1, -2)


def test_kept_rotations_meet_their_restrictions_and_the_covariance(fit):
    # The shock with the zero is named last, so the core has to reorder them.
    options = {"restrictions": tk.SignRestrictions(THREE, horizons=(0, 1), tries=3), "rng": 2}
    found = fit.irf(4, size="date", frozen=True, quantiles=None, **options)
    kept = ~np.isnan(found.values[..., 0, 0, 0])
    assert 0.1 < kept.mean() < 1
    assert_array_equal(found["unidentified_draws"], (~kept).sum(axis=(0, 1)))
    assert list(found["shock"]) == ["a", "b", "c"]
    responses = found.values[kept]
    assert np.all(responses[:, :2, 0, 0] > 0)
    assert np.all(responses[:, :3, 2, 0] > 0)
    assert np.all(responses[:, :2, 1, 1] < 0)
    assert np.all(responses[:, :2, 2, 2] > 0)
    assert_allclose(responses[:, 0, 0, 2], 0, atol=1e-12)
    impact = responses[:, 0]
    assert_allclose(impact @ impact.swapaxes(-1, -2), covariances(fit)[kept], atol=1e-11)
    assert_allclose(responses, moving_average(fit, 5)[kept] @ impact[:, None], atol=1e-11)
    squares = np.cumsum(responses**2, axis=1)
    assert_allclose(
        fit.fevd(5, quantiles=None, **options).values[kept],
        squares / squares.sum(axis=-1, keepdims=True),
        atol=1e-11,
    )


def test_acceptance_is_that_of_two_correlated_signs():
    """Two impacts share a sign with probability 1/2 + arcsin(their correlation) / pi."""
    fit = short_fit(tk.TVPVAR(tk.datasets.us_macro().iloc[:20].set_axis(NAMES, axis=1), 1), 1_000)
    restrictions = tk.SignRestrictions({"s": {"x": "+", "i": "+"}})
    found = fit.irf(0, dates="1963Q1", size="date", restrictions=restrictions, rng=3)
    cov = covariances(fit)[:, :, fit.mean.indexes["time"].get_loc("1963Q1")]
    chance = 0.5 + np.arcsin(cov[..., 1, 2] / np.sqrt(cov[..., 1, 1] * cov[..., 2, 2])) / np.pi
    tries = chance.size / found["acceptance"].item()  # geometric counts
    z = (tries - np.sum(1 / chance)) / np.sqrt(np.sum((1 - chance) / chance**2))
    assert abs(z) < z_limit(1)


def test_rotations_are_uniform():
    """On a sphere in three dimensions, each coordinate is uniform. A draw's dates share one."""
    fit = short_fit(tk.TVPVAR(tk.datasets.us_macro().iloc[:20].set_axis(NAMES, axis=1), 1), 1_000)
    restrictions = tk.SignRestrictions({"s": {"p": "+"}})
    found = fit.irf(0, size="date", quantiles=None, restrictions=restrictions, rng=4)
    assert np.all(found["acceptance"] == 1)
    directions = np.linalg.solve(impacts(fit), found.values[:, :, :, 0])[:, :, 5].reshape(-1, 3)
    assert_distribution(directions[:, 0], stats.uniform(0, 1))
    assert_distribution(directions[:, 2], stats.uniform(-1, 2))


def test_size_only_scales_the_shocks_that_fevd_describes(fit):
    options = {"restrictions": tk.SignRestrictions(THREE, horizons=range(4)), "rng": 5}
    average, dated, frozen = (
        fit.irf(3, quantiles=None, **options, **more).values
        for more in ({}, {"size": "date"}, {"size": "date", "frozen": True})
    )
    kept = ~np.isnan(average[..., 0, 0, 0])
    assert kept.mean() > 0.5
    rotation = np.linalg.solve(impacts(fit), average[:, :, :, 0])[kept]
    lengths = np.linalg.norm(rotation, axis=1)[:, None]
    assert lengths.max() > 1.5 * lengths.min()
    assert_allclose(
        (rotation / lengths).swapaxes(1, 2) @ (rotation / lengths) - np.eye(3), 0, 0, 1e-9
    )
    assert_allclose(average[kept], dated[kept] * lengths[:, None], atol=1e-10)
    assert_array_equal(dated[:, :, :, 0], frozen[:, :, :, 0])
    assert np.all(average[kept][:, :, 1, 1] < 0)
    squares = np.cumsum(frozen**2, axis=3)
    shares = fit.fevd(4, quantiles=None, **options)
    assert_allclose(shares, squares / squares.sum(axis=-1, keepdims=True), atol=1e-11)


def test_restrictions_that_spell_out_the_recursive_order_give_its_responses(fit):
    shocks = {"p": {"p": "+"}, "x": {"p": 0, "x": "+"}, "i": {"p": 0, "x": 0, "i": "+"}}
    found = fit.irf(4, quantiles=None, restrictions=tk.SignRestrictions(shocks), rng=1)
    assert_allclose(found, fit.irf(4, quantiles=None), atol=1e-10)


ZEROS = {"a": {"i": "+", "x": 0}, "b": {"x": "+", "p": 0}}


def test_the_order_of_the_shocks_and_of_their_signs_does_not_matter(fit):
    turned = {shock: dict(reversed(ZEROS[shock].items())) for shock in reversed(ZEROS)}
    one, other = (
        fit.irf(2, dates="1975Q1", restrictions=tk.SignRestrictions(shocks), rng=1)
        for shocks in (ZEROS, turned)
    )
    assert_array_equal(one, other.sel(shock=["a", "b"]))


@pytest.mark.parametrize("names", ["pxi", "xpi", "ixp"])
def test_zeros_on_two_shocks_give_the_uniform_rotations_that_nearly_meet_them(names):
    """Other names reverse the order in which the core draws the two shocks."""
    factor = np.linalg.cholesky([[1, 0.25, 0.5], [0.25, 1, -0.4], [0.5, -0.4, 1]])
    rng = np.random.default_rng(1)
    first, second = rng.standard_normal((2, 2_000_000, 3))
    first /= np.linalg.norm(first, axis=1, keepdims=True)
    near = np.abs(first @ factor[1]) < 0.03
    first, second = first[near], second.reshape(-1, 3)[: near.sum() * 25].reshape(25, -1, 3)
    second = second - np.sum(second * first, axis=2, keepdims=True) * first
    second /= np.linalg.norm(second, axis=2, keepdims=True)
    _, rows = np.nonzero(np.abs(second @ factor[0]) < 0.03)
    expected = np.abs(first[rng.choice(rows, 4_000)] @ factor[2])

    columns = [names[NAMES.index(name)] for name in NAMES]
    model = tk.TVPVAR(tk.datasets.us_macro().iloc[:12].set_axis(columns, axis=1), 1)
    fit = short_fit(model, 2_000, chains=1)
    fit.posterior["h"].values[:] = 2 * np.log(np.diag(factor))
    fit.posterior["a"].values[:] = np.linalg.inv(factor / np.diag(factor))[np.tril_indices(3, -1)]
    p, x, i = columns
    restrictions = tk.SignRestrictions({"a": {i: "+", x: 0}, "b": {x: "+", p: 0}})
    found = fit.irf(0, dates="1960Q1", quantiles=None, restrictions=restrictions, rng=2)
    found = found.sel(response=i, shock="a").values.ravel()
    assert stats.ks_2samp(found, expected).pvalue > FALSE_ALARM


def test_too_few_candidates_for_the_weights_are_reported(fit):
    with pytest.warns(UserWarning, match="too few for the weights"):
        fit.irf(0, restrictions=tk.SignRestrictions(ZEROS, tries=5), rng=1)


@pytest.mark.parametrize("shocks", [{"s": {"i": "+", "p": "-"}}, ZEROS])
def test_a_var_that_does_not_change_has_the_same_responses_at_every_date(shocks):
    data = tk.datasets.us_macro().iloc[:40].set_axis(NAMES, axis=1)
    fit = short_fit(tk.TVPVAR(data, 1, prior=tk.priors.Flat()))
    found = fit.irf(3, restrictions=tk.SignRestrictions(shocks), rng=1)
    assert_allclose(found.std("time"), 0, atol=1e-12)


def test_columns_may_be_named_by_number():
    fit = short_fit(tk.TVPVAR(tk.datasets.us_macro().iloc[:30].set_axis(range(3), axis=1), 1))
    found = fit.irf(0, restrictions=tk.SignRestrictions({"s": {0: "+", 1: "-"}}), rng=1)
    assert np.all(np.sign(found.sel(response=["0", "1"], shock="s")) == [1, -1])
