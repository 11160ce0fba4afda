"""The discount filter against the textbook's conjugate posterior, and against simulations."""

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from numpy.testing import assert_allclose
from scipy import special, stats

import tvpkit as tk
from dense_var import simulate
from monte_carlo import assert_mean, z_limit

DATA = simulate(120) * [1, 300, 0.01] + [0, 5000, -2]


def textbook(data, lags, forgetting=1.0, decay=1.0, training=50):
    """The manual's prior, and discounted sums of squares, in the units of the data."""
    y, k = data.to_numpy(), data.shape[1]
    centre = y[:training].mean(axis=0)
    z = y - centre
    rho = (z[1:training] * z[: training - 1]).sum(axis=0) / (z[:training] ** 2).sum(axis=0)
    variance = ((z[1:training] - rho * z[: training - 1]) ** 2).mean(axis=0)
    x = np.hstack([np.ones((len(y) - lags, 1))] + [z[lags - j : -j] for j in range(1, lags + 1)])
    mean = np.vstack([np.zeros(k), np.diag(rho), np.zeros((k * lags - k, k))])
    precision = np.diag(
        [0.1, *np.concatenate([variance * (j / 0.2) ** 2 for j in range(1, lags + 1)])]
    )
    return centre, x, z[lags:], mean, precision, 3 * np.diag(variance), 3


def conjugate(x, y, mean, precision, scale, degrees):
    """The normal-inverse-Wishart posterior, and the log marginal likelihood."""
    (n, k), later = y.shape, precision + x.T @ x
    coef = np.linalg.solve(later, precision @ mean + x.T @ y)
    squares = (
        scale + (y - x @ coef).T @ (y - x @ coef) + (coef - mean).T @ precision @ (coef - mean)
    )

    def log_constant(precision, scale, degrees):
        half = (degrees + k - 1) / 2
        determinants = k / 2 * np.linalg.slogdet(precision)[1] + half * np.linalg.slogdet(scale)[1]
        return special.multigammaln(half, k) - determinants

    evidence = log_constant(later, squares, degrees + n) - log_constant(precision, scale, degrees)
    return coef, later, squares, degrees + n, evidence - n * k / 2 * np.log(np.pi)


def uncentred(coef, centre):
    """(..., regressor, equation) of the centred data to (..., equation, regressor) of the data."""
    coef = np.swapaxes(coef, -1, -2).copy()
    coef[..., 0] += centre - coef[..., 1:] @ np.tile(centre, coef.shape[-1] // len(centre))
    return coef


@pytest.mark.parametrize("lags", [1, 3])
def test_with_no_discounts_it_is_the_conjugate_posterior(lags):
    fit = tk.DiscountVAR(DATA, lags, forgetting=1, decay=1).fit(draws=20_000)
    centre, x, y, *prior = textbook(DATA, lags)
    coef, precision, scale, degrees, evidence = conjugate(x, y, *prior)
    trained = conjugate(x[: 50 - lags], y[: 50 - lags], *prior)[-1]
    assert fit.log_likelihood == pytest.approx(evidence - trained, rel=1e-10)
    assert fit.search.item() == pytest.approx(evidence - trained, rel=1e-10)
    assert_allclose(fit.coefficients(quantiles="point")[-1], uncentred(coef, centre), rtol=1e-8)
    assert_allclose(fit.residual_cov(quantiles="point")[-1], scale / degrees, rtol=1e-9)

    last = {"quantiles": None, "dates": DATA.index[-1]}
    covs, coefs = fit.residual_cov(**last).values[0, :, 0], fit.coefficients(**last).values[0, :, 0]
    assert_mean(np.linalg.inv(covs), (degrees + 2) * np.linalg.inv(scale))
    assert_mean(coefs, uncentred(coef, centre))
    errors = (coefs - uncentred(coef, centre))[:, :, 1:].reshape(len(coefs), -1)
    expected = np.kron(scale / (degrees - 2), np.linalg.inv(precision)[1:, 1:])
    assert_mean(errors[:, :, None] * errors[:, None], expected)


@pytest.mark.both_builds
def test_discounts_follow_the_dense_recursion():
    fit = tk.DiscountVAR(DATA, 2, forgetting=[0.9, 0.97], decay=[0.8, 0.95]).fit()
    for forgetting in (0.9, 0.97):
        for decay in (0.8, 0.95):
            centre, x, y, coef, precision, scale, degrees = textbook(DATA, 2)
            scores = []
            for row, outcome in zip(x, y, strict=True):
                precision, scale, degrees = forgetting * precision, decay * scale, decay * degrees
                shape = (1 + row @ np.linalg.solve(precision, row)) * scale / degrees
                sds = np.sqrt(np.diag(shape))
                law = stats.multivariate_t(shape=shape / np.outer(sds, sds), df=degrees)
                scores.append(law.logpdf((outcome - row @ coef) / sds) - np.log(sds).sum())
                coef, precision, scale, degrees, _ = conjugate(
                    row[None], outcome[None], coef, precision, scale, degrees
                )
            found = fit.search.sel(forgetting=forgetting, decay=decay).item()
            assert found == pytest.approx(sum(scores[48:]), rel=1e-9)
            if (forgetting, decay) == (fit.forgetting, fit.decay):
                assert_allclose(fit.log_scores, scores[48:], rtol=1e-8)
                point = fit.coefficients(quantiles="point")[-1]
                assert_allclose(point, uncentred(coef, centre), rtol=1e-7)
    assert fit.log_likelihood == pytest.approx(fit.search.max().item())


def test_order_and_units_change_nothing_else():
    units = pd.Series({"i": 1e8, "p": 1e-6, "x": 3.0})
    fit, other = (
        tk.DiscountVAR(data, "auto").fit(draws=50)
        for data in (DATA, DATA[units.index] * units + units)
    )
    assert (fit.lags, fit.forgetting, fit.decay) == (other.lags, other.forgetting, other.decay)
    assert other.log_likelihood == pytest.approx(fit.log_likelihood - 70 * np.log(units).sum())
    for quantiles in ("point", (0.1, 0.9)):
        found = fit.connectedness(10, quantiles=quantiles, measures="all")
        again = other.connectedness(10, quantiles=quantiles, measures="all")
        xr.testing.assert_allclose(again.reindex_like(found), found, rtol=0, atol=1e-8)
        found, again = (f.irf(4, quantiles=quantiles, generalised=True) for f in (fit, other))
        again = again / units.rename_axis("response").to_xarray()
        assert_allclose(again.reindex_like(found), found, rtol=1e-8)


def test_no_date_uses_later_data_and_new_rows_extend_the_fit():
    options = {"lags": 2, "forgetting": 0.98, "decay": 0.95}
    whole, early = (tk.DiscountVAR(data, **options).fit(draws=9) for data in (DATA, DATA[:80]))
    longer = early.extend(DATA[80:81][["x", "i", "p"]]).extend(DATA[81:].to_numpy())
    xr.testing.assert_allclose(longer.connectedness(5), whole.connectedness(5), rtol=1e-10)
    xr.testing.assert_allclose(longer.forecast(2, rng=1), whole.forecast(2, rng=1))
    assert_allclose(early.coefficients(), whole.coefficients()[:, :30], rtol=1e-12)
    assert longer._stretches[0] is early._stretches[0]
    with pytest.raises(ValueError, match="1979Q4"):
        early.extend(DATA[78:])


def test_bands_cover_a_constant_var():
    """Of 200 data sets, at the last date."""
    rng, lag = np.random.default_rng(1), np.array([[0.5, 0.15], [-0.1, 0.3]])
    impact, covered = np.array([[1, 0], [0.6, 0.8]]), []
    y = rng.standard_normal((400, 200, 2)) @ impact.T
    for t in range(1, 400):
        y[t] += y[t - 1] @ lag.T
    for data in y.swapaxes(0, 1):
        fit = tk.DiscountVAR(data, forgetting=1, decay=1).fit(rng=rng, threads=1)
        options = {"quantiles": (0.1, 0.9), "dates": 399, "threads": 1}
        low, high = fit.irf(1, size="date", **options).values[:, 0, 1]
        covered.append((low < lag @ impact) & (lag @ impact < high))
    assert np.abs(np.mean(covered, axis=0) - 0.8).max() < z_limit(4) * np.sqrt(0.16 / 200)


def test_it_tracks_a_change_and_finds_none_in_noise():
    noise = np.random.default_rng(2).standard_normal((3_000, 5))
    data = noise[:, :4] + np.outer(np.arange(3_000) >= 1_500, np.ones(4)) * noise[:, 4:]
    fit = tk.DiscountVAR(data).fit()
    total = fit.connectedness(10, quantiles="point").total
    # Correlations of 1/2 give shares of 1 to 1/4. The memory is 1 / (1 - decay) rows.
    error = 100 * np.sqrt(1 - fit.decay)
    assert abs(total.sel(time=slice(2_200, None)).mean() - 100 * 3 / 7) < error / 2
    assert total.sel(time=slice(500, 1_499)).mean() < error / 2 < 5
    quiet = tk.DiscountVAR(noise).fit()
    assert min(quiet.forgetting, quiet.decay) >= 0.998


def test_the_lags_are_found():
    y = np.random.default_rng(3).standard_normal((600, 2))
    for t in range(3, 600):
        y[t] += 0.6 * y[t - 3, ::-1]
    fit = tk.DiscountVAR(y, "auto").fit()
    assert (fit.lags, list(fit.search["lags"])) == (3, [1, 2, 3, 4])


def test_forecasts_and_their_scores_are_those_of_the_filter():
    options = {"lags": 2, "forgetting": 0.95, "decay": 0.9}
    model = tk.DiscountVAR(DATA, **options)
    early = tk.DiscountVAR(DATA[:-1], **options).fit(draws=40_000)
    mean, scale, degrees = early._next_density()
    draws = early.forecast(2, rng=1)
    assert draws["time"][0] == DATA.index[-1]
    errors = draws.values[0, :, 0] - mean
    assert_mean(errors, 0)
    distances = np.sum(errors * np.linalg.solve(scale, errors.T).T, axis=1) / 3
    assert_mean(stats.f(3, degrees).cdf(distances)[:, None] < [0.1, 0.5, 0.95], [0.1, 0.5, 0.95])
    assert np.all(early.forecast(2, conditions={"p": [1, 2]}, rng=1).sel(variable="p") == [1, 2])

    rivals = {"discount": model, "flat": tk.TVPVAR(DATA, 2, prior=tk.priors.Flat())}
    table = tk.compare_models(rivals, DATA.index[-4], draws=1_000, burn=10, rng=1, workers=1)
    expected = model.fit().log_scores[-4:].sum().item()
    assert table.loc["discount", "log_likelihood"] == pytest.approx(expected)
    assert table.loc["discount", "nse"] == 0
    scores = tk.evaluate_forecasts(model, DATA.index[-4], draws=200, rng=1, workers=1).summary()
    assert np.isfinite(scores["log_score"]).all()


@pytest.mark.parametrize(
    ("data", "options", "message"),
    [
        (DATA, {"forgetting": 1.01}, "forgetting must be above 0 and at most 1"),
        (DATA, {"decay": "best"}, "decay must be a number, several or 'auto'"),
        (DATA, {"lags": []}, "lags is empty"),
        (DATA, {"lags": 50}, r"training \(50\) must exceed lags"),
        (DATA[:51], {}, "51 rows, too few for training=50"),
        (
            DATA.assign(x=DATA["x"].where(DATA.index > "1975", 1)),
            {},
            "'x' .* constant in the first",
        ),
        (DATA.assign(x=2 * DATA["p"]), {}, "'p' and 'x' of data are duplicates"),
    ],
)
def test_bad_input_is_named(data, options, message):
    with pytest.raises(ValueError, match=message):
        tk.DiscountVAR(data, **options)


def test_a_series_that_stands_still_is_reported():
    data = simulate(900).assign(x=lambda table: table["x"].where(np.arange(900) < 200, 0))
    with pytest.warns(UserWarning, match="the best .* is the lowest"):
        tk.DiscountVAR(data).fit()
