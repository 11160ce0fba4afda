"""What the filtered VARs share: the analysis, gaps, files and pickles."""

import json
import pickle

import numpy as np
import pytest
import xarray as xr
from matplotlib.figure import Figure
from numpy.testing import assert_allclose

import tvpkit as tk
from dense_var import simulate
from locations import FIXTURES

DATA = simulate(90)
each_model = pytest.mark.parametrize(
    "model",
    [
        lambda data, **options: tk.DiscountVAR(data, 2, **options),
        lambda data, **options: tk.KoopKorobilisVAR(data, 2, **options),
        lambda data, **options: tk.RollingVAR(data, 2, window=60, **options),
    ],
    ids=["discount", "published", "rolling"],
)


@each_model
@pytest.mark.sanitized
def test_responses_are_those_of_each_dates_own_var(model):
    fit = model(DATA).fit()
    coef, cov = (f(quantiles="point").values for f in (fit.coefficients, fit.residual_cov))
    companion = np.tile(np.eye(6, k=-3), (len(coef), 1, 1))
    companion[:, :3] = coef[:, :, -6:]
    psi = np.stack([np.linalg.matrix_power(companion, s)[:, :3, :3] for s in range(5)], axis=1)
    sds = np.sqrt(np.einsum("tii->ti", cov))[:, None, None]
    found = fit.irf(4, quantiles="point", size="date")
    assert_allclose(found, psi @ np.linalg.cholesky(cov)[:, None], atol=1e-12)
    for size, scale in {"unit": 1, "date": sds, "average": sds.mean(axis=0)}.items():
        found = fit.irf(4, quantiles="point", size=size, generalised=True)
        assert_allclose(found, psi @ cov[:, None] / sds**2 * scale, atol=1e-12)
    parts = fit.historical_decomposition(quantiles="point").sum("shock")
    centre = DATA.mean() if isinstance(fit.model, tk.KoopKorobilisVAR) else 0
    assert_allclose(parts, (DATA - centre)[-len(coef) :], atol=1e-9)
    signs = tk.SignRestrictions({"s": {"p": "+", "x": "-"}})
    assert np.all(fit.irf(0, restrictions=signs, rng=1).sel(response="x") < 0)


@each_model
def test_gaps_are_refused_or_treated_as_asked(model):
    data = DATA.copy()
    data.iloc[[55, 56, 70], [0, 2]] = np.nan
    with pytest.raises(ValueError, match=r"'p' .* 1973Q4 \(6 missing in all\). Choose gaps='drop'"):
        model(data)
    for gaps, plain, told in (
        ("drop", data.dropna(), "3 rows with a missing value left out"),
        ("zero", data.fillna(0), "6 missing values set to 0"),
        ("previous", data.ffill(), "6 missing values set to the one before"),
    ):
        fit = model(data, gaps=gaps).fit()
        assert told in repr(fit)
        assert fit.model.data.index.equals(plain.index)
        assert_allclose(fit.coefficients(), model(plain.to_numpy()).fit().coefficients())
    data.iloc[0, 1] = np.nan
    with pytest.raises(ValueError, match="no previous value"):
        model(data, gaps="previous")


@each_model
def test_a_fit_is_saved_and_pickled_whole(model, tmp_path):
    fit = model(DATA.mask(DATA.abs() < 0.02), gaps="drop").fit()
    assert len(fit.model.data) < len(DATA)
    fit.save(tmp_path / "fit.nc")
    for other in (tk.load(tmp_path / "fit.nc"), pickle.loads(pickle.dumps(fit))):
        assert (repr(other), repr(other.model)) == (repr(fit), repr(fit.model))
        xr.testing.assert_identical(other.connectedness(5), fit.connectedness(5))
        xr.testing.assert_identical(other.coefficients(), fit.coefficients())


@pytest.mark.parametrize("name", ["discount", "koop_korobilis", "rolling"])
def test_format_2_fits_load_whole(name):
    fit = tk.load(FIXTURES / "format2" / f"{name}.nc")
    saved = json.loads((FIXTURES / "format2" / "filtered.json").read_text())[name]
    assert fit.model._options.items() >= saved["options"].items()
    assert "1 rows with a missing value left out" in repr(fit)
    assert [str(date) for date in fit.coefficients().indexes["time"][[0, -1]]] == saved["span"]
    found = {
        "data": fit.model.data.to_numpy(),
        "coef": fit.coefficients(quantiles="point"),
        "cov": fit.residual_cov(quantiles="point"),
    }
    if name == "discount":
        assert [fit.lags, fit.forgetting, fit.decay] == saved["chosen"]
        assert fit.forecast(1, rng=1).sizes["draw"] == 40
        # The next row's score needs the prior and every part of the last state.
        found |= {"search": fit.search, "scores": fit.extend([[1.0, 2.0]]).log_scores}
    elif name == "koop_korobilis":
        found["refused"] = fit.estimates["refused"]
    squares = {key: float(np.square(values).sum()) for key, values in found.items()}
    assert squares == pytest.approx(saved["squares"], rel=1e-9)


@each_model
def test_a_refusal_says_what_became_of_the_gaps(model):
    with pytest.raises(ValueError, match=r"has 5 rows.*\(with 85 rows with a missing value left"):
        model(DATA.assign(x=DATA["x"][:5]), gaps="drop")


def test_forecasts_keep_their_dates_after_dropped_rows():
    data = DATA.copy()
    data.iloc[[60, -1], 0] = np.nan
    found = tk.DiscountVAR(data, gaps="drop").fit().forecast(2, rng=1)
    assert list(found.indexes["time"]) == [DATA.index[-1] + 1, DATA.index[-1] + 2]
    assert_allclose(found, tk.DiscountVAR(data.dropna().to_numpy()).fit().forecast(2, rng=1))


def test_one_new_row_may_be_a_series_or_a_vector():
    fit, row = tk.DiscountVAR(DATA[:-1]).fit(), DATA.iloc[-1]
    for given in (row, row[::-1], row.to_numpy(), row.to_list(), row.rename(None)):
        xr.testing.assert_equal(fit.extend(given).log_scores, fit.extend(DATA[-1:]).log_scores)


def test_the_shortest_window_of_the_published_prior():
    with pytest.raises(ValueError, match=r"window is 13, and the prior .* needs 14"):
        tk.KoopKorobilisVAR(DATA, 2, window=13)
    assert tk.KoopKorobilisVAR(DATA, 2, window=14)._fit_quietly().estimates.sizes["time"] == 90


def test_a_fit_with_no_draws_has_no_bands():
    fit = tk.RollingVAR(DATA, window=60).fit()
    assert fit.irf(3).dims == ("time", "horizon", "response", "shock")
    with pytest.raises(ValueError, match="this fit has no draws"):
        fit.irf(3, quantiles=(0.1, 0.9))


@pytest.mark.parametrize("model", [tk.DiscountVAR(DATA), tk.RollingVAR(DATA, window=None)])
@pytest.mark.parametrize(
    "name",
    [
        *("volatility", "relations", "coefficients", "irf", "irf_at", "fevd", "connectedness"),
        *("historical_decomposition", "correlations", "stability"),
    ],
)
def test_the_figures_are_drawn(model, name):
    figure = getattr(model.fit(), f"plot_{name}")()
    assert isinstance(figure, Figure)
    assert figure.axes[0].has_data()
    if isinstance(model, tk.RollingVAR):
        assert not any("band" in text.get_text() for text in figure.legends[0].get_texts())
