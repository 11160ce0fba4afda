import io
import itertools
import warnings

import matplotlib as mpl
import matplotlib.dates as mdates
import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest
from matplotlib.font_manager import fontManager

import tvpkit as tk
from tvpkit._plots import bands
from tvpkit._plots.selection import slowest_parameters
from tvpkit._plots.text import ShortNumbers
from tvpkit._plots.time_axis import TimeAxis

BAND = (0.16, 0.5, 0.84)
TEX = "$a_{$"
SIGNS = tk.SignRestrictions({"demand": {"p": "+", "x": "+"}})


def small_fit(names, index=None, lags=2, gaps=(), **options):
    index = pd.period_range("1990Q1", periods=50, freq="Q") if index is None else index
    values = np.random.default_rng(1).standard_normal((len(index), len(names)))
    values[list(gaps), -1] = np.nan
    model = tk.TVPVAR(pd.DataFrame(values, index, names), lags, **options)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", tk.ConvergenceWarning)
        return model.sample(200, burn=20, chains=2, keep=40, rng=1)


@pytest.fixture(scope="module")
def fit():
    return small_fit(["p", "x"])


@pytest.fixture(scope="module")
def variant():
    """Everything that changes the shape of a fit, and names that TeX would choke on."""
    options = {"prior": tk.priors.Primiceri(training=20), "a_drift": "constant"}
    return small_fit([TEX, "_b^\\frac %"], lags=1, gaps=[30, 49], exog=np.arange(50.0), **options)


@pytest.fixture(autouse=True)
def small_figures_that_close():
    with mpl.rc_context({"figure.dpi": 50}):
        yield
    plt.close("all")


def panel(figure, title):
    (found,) = [axes for axes in figure.axes if axes.get_title() == title]
    return found


def edges(fill):
    x, y = fill.get_paths()[0].vertices.T
    return np.transpose([np.sort(y[x == at])[[0, -1]] for at in np.unique(x)])


def assert_band(axes, band, line=0):
    np.testing.assert_allclose(axes.lines[line].get_ydata(), band[1])
    np.testing.assert_allclose(edges(axes.collections[line]), np.asarray(band)[::2])


def test_bands_are_numpy_quantiles_across_blocks(fit, monkeypatch):
    monkeypatch.setattr(bands, "_VALUES_AT_ONCE", 7 * 80)
    coef = fit.posterior["coef"]
    before = coef.values.copy()
    expected = np.quantile(before, (0, 0.37, 1), axis=(0, 1))
    np.testing.assert_allclose(bands.band_of(coef, (0, 0.37, 1)), expected, rtol=1e-12, atol=1e-15)
    np.testing.assert_array_equal(coef, before)


def test_parameter_figures_show_the_posterior(fit):
    def band(draws):
        return np.quantile(draws, BAND, axis=(0, 1))

    posterior = fit.posterior
    assert_band(panel(fit.plot_volatility(), "x"), band(np.exp(posterior["h"][..., 1] / 2)))
    assert_band(panel(fit.plot_relations(), "p → x"), band(-posterior["a"][..., 0]))
    coef = posterior["coef"].sel(equation="x", regressor="p.L2")
    assert_band(panel(fit.plot_coefficients(), "x on p"), band(coef), line=1)
    assert_band(panel(fit.plot_coefficients(equations="x", lags=2), "x on p"), band(coef))


def test_response_figures_show_the_responses(fit):
    options = {"size": "unit", "frozen": True, "cumulative": True}
    irf = fit.irf(12, **options).sel(shock="p", response="x")
    options |= {"shocks": "p"}
    assert_band(panel(fit.plot_irf(4, **options), "p shock → x"), irf.sel(horizon=4))
    lines = panel(fit.plot_irf([0, 8], **options), "p shock → x").lines
    np.testing.assert_allclose(lines[1].get_ydata(), irf.sel(horizon=8, quantile=0.5))

    figure = fit.plot_irf_at(["1995Q1", "2000Q2"], constant=True, rng=3, **options)
    axes = panel(figure, "p shock → x")
    assert_band(axes, irf.sel(time="2000Q2"), line=1)
    constant = fit.model.constant_irf(12, size="unit", cumulative=True, rng=3)
    drawn = [line.get_ydata() for line in axes.lines[-3:]]
    np.testing.assert_allclose(drawn, constant.sel(shock="p", response="x")[[1, 0, 2]])

    (surface,) = fit.plot_irf_surface(responses="x", **options).axes
    assert surface.zz_dataLim.intervalx[1] == pytest.approx(float(irf[1].max()), rel=0.05)


@pytest.mark.filterwarnings("ignore:.*left out")
def test_figures_of_sign_restricted_shocks(fit):
    options = {"restrictions": SIGNS, "stable": True, "rng": 2}
    irf = fit.irf(4, **options).sel(shock="demand", response="x")
    assert_band(panel(fit.plot_irf(4, **options), "demand shock → x"), irf.sel(horizon=4))
    figure = fit.plot_irf_at("1995Q1", horizon=4, **options)
    at_date = fit.irf(4, dates="1995Q1", **options)
    assert_band(panel(figure, "demand shock → x"), at_date[:, 0, :, 1, 0])
    assert len(fit.plot_irf_surface(horizon=4, **options).axes) == 2
    share = fit.fevd(4, quantiles="mean", **options)[:, -1, 1, 0].values
    _, rest = panel(fit.plot_fevd(4, **options), "x").collections
    np.testing.assert_allclose(edges(rest), [share, np.ones_like(share)])


def test_decomposition_figures_show_the_fit(fit):
    links, figure = fit.connectedness(), fit.plot_connectedness()
    assert_band(panel(figure, "Total"), links["total"])
    assert_band(panel(figure, "Net from x"), links["net"].sel(variable="x"))
    assert_band(panel(fit.plot_correlations(), "p and x"), fit.residual_corr()[..., 0, 1])
    root, share = fit.plot_stability().axes
    assert_band(root, fit.largest_root())
    np.testing.assert_allclose(share.lines[0].get_ydata(), fit.explosive_share())
    axes = panel(fit.plot_historical_decomposition(), "x")
    baseline = fit.historical_decomposition(quantiles="mean")[:, 1, -1].values
    explained = fit.model.data["x"].to_numpy()[2:] - baseline
    np.testing.assert_allclose(axes.lines[0].get_ydata(), explained)
    top, bottom = edges(axes.collections[1])[1], edges(axes.collections[3])[0]
    np.testing.assert_allclose(top + bottom, explained)


def test_the_fan_opens_from_the_last_observation(fit):
    options = {"conditions": {"p": [1, 2]}, "rng": 4}
    figure = fit.plot_forecast(3, history=5, **options)
    np.testing.assert_allclose(panel(figure, "p (conditioned)").lines[1].get_ydata()[1:3], [1, 2])
    axes, draws = panel(figure, "x"), fit.forecast(3, **options).sel(variable="x")
    past, ahead = axes.lines[:2]
    np.testing.assert_array_equal(past.get_ydata(), fit.model.data["x"][-5:])
    np.testing.assert_array_equal(past.get_xydata()[-1], ahead.get_xydata()[0])
    for fill, tail in zip(axes.collections, (0.05, 0.16, 0.25), strict=True):
        np.testing.assert_allclose(edges(fill)[:, 1:], np.quantile(draws, [tail, 1 - tail], (0, 1)))


def test_missing_values_and_exogenous_coefficients_are_shown(variant):
    (axes,) = variant.plot_missing().axes
    band = np.quantile(variant.posterior["missing"], BAND, axis=(0, 1))
    np.testing.assert_allclose(axes.lines[1].get_ydata(), band[1])
    bars = np.array(axes.collections[0].get_segments())
    np.testing.assert_allclose(bars[..., 1].T, band[::2])
    assert [mdates.num2date(x).strftime("%Y-%m") for x in bars[:, 0, 0]] == ["1997-07", "2002-04"]
    coef = variant.posterior["coef"].sel(equation=TEX, regressor="x1")
    axes = panel(variant.plot_coefficients(equations=TEX), f"{TEX} on x1")
    assert_band(axes, np.quantile(coef, BAND, axis=(0, 1)))


def test_diagnostics_show_the_chosen_parameter(fit):
    left, trace, right = fit.plot_diagnostics("h_drift_var[x]").axes
    draws = fit.trace["h_drift_var"].sel(variable="x").values
    np.testing.assert_array_equal([line.get_ydata() for line in trace.lines], draws)
    assert left.lines[0].get_ydata()[0] == 1
    x, density = right.lines[0].get_data()
    assert density.sum() * (x[1] - x[0]) == pytest.approx(1, abs=0.1)  # less the kernel's overhang
    assert len(fit.plot_diagnostics("h_drift_var").axes) == 6


def test_default_parameters_include_the_worst():
    summary = pd.DataFrame(
        {"ess": [900, 50, 700, 800, np.nan], "r_hat": [1, 1.01, 1, 1.2, np.nan]},
        ["b[1]", "b[2]", "b[3]", "b[4]", "h"],
    )
    assert slowest_parameters(summary, 2) == ["b[2]", "b[4]", "h"]


def assert_on_the_page(figure):
    assert plt.gcf() is figure
    figure.canvas.draw()
    box = figure.get_tightbbox()
    assert min(box.x0, box.y0) >= 0
    assert np.all(box.max <= figure.get_size_inches())


@pytest.mark.parametrize("method", [name for name in dir(tk.TVPVARFit) if name.startswith("plot_")])
def test_figures_render_for_pyplot_with_all_text_on_the_page(variant, method):
    settings = dict(mpl.rcParams)
    options = {
        "plot_forecast": {"exog": np.arange(50.0, 62)},
        "plot_diagnostics": {"parameters": "h_drift_var"},
        "plot_irf_difference": {"a": ("1996Q1", "1997Q1"), "b": "2001Q1"},
    }
    if method == "plot_time_variation":
        variant = small_fit(list(variant.model.data), prior=tk.priors.Shrinkage())
    assert_on_the_page(getattr(variant, method)(**options.get(method, {})))
    assert dict(mpl.rcParams) == settings


def test_figures_of_one_variable_without_dates():
    fit = small_fit(["y"], pd.Index([f"wave {i}" for i in range(30)]), lags=1)
    for method in ("volatility", "coefficients", "irf", "irf_at", "irf_surface", "forecast"):
        assert_on_the_page(getattr(fit, f"plot_{method}")())
    for method in (fit.plot_relations, fit.plot_correlations):
        with pytest.raises(ValueError, match="one variable"):
            method()


def test_chinese_and_japanese_names_have_their_glyphs():
    if not any(font.name.startswith("Noto Sans CJK") for font in fontManager.ttflist):
        pytest.skip("Noto Sans CJK is not installed")
    fit = small_fit(["通货膨胀", "金利ギャップ"], pd.Index([f"第{i}期" for i in range(30)]))
    with warnings.catch_warnings():
        warnings.filterwarnings("error", "Glyph")
        for figure in (fit.plot_volatility(), fit.plot_irf_at(shocks="通货膨胀")):
            figure.savefig(io.BytesIO())


@pytest.mark.parametrize("inches", [0.9, 1.6, 5.6])
@pytest.mark.parametrize(
    "index",
    [
        pd.period_range("1977Q2", periods=120, freq="Q"),
        pd.period_range("1300", periods=700, freq="Y"),
        pd.period_range("2020-03", periods=14, freq="M"),
        pd.bdate_range("2005-02-01", periods=3000),
        pd.date_range("2020-02-01", periods=40, tz="Asia/Tokyo"),
        pd.RangeIndex(2, 3000),
        pd.Index([f"wave {i}" for i in range(30)]),
    ],
)
def test_ticks_are_true_and_do_not_overlap(index, inches):
    figure = plt.figure(figsize=(inches, 1), dpi=100)
    axes = figure.add_axes((0, 0, 1, 1))
    time = TimeAxis(index, inches)
    time.mark(axes.xaxis)
    axes.set_xlim(time.x[0], time.x[-1])
    labels = axes.get_xticklabels()
    assert labels
    for x, label in zip(axes.get_xticks(), labels, strict=True):
        assert time.x[0] <= x <= time.x[-1]
        if isinstance(index, pd.PeriodIndex | pd.DatetimeIndex):
            assert mdates.num2date(x).strftime("%Y-%m-%d").startswith(label.get_text()[:10])
        else:
            assert label.get_text() == str(index[np.searchsorted(time.x, x)])
    boxes = [label.get_window_extent() for label in labels]
    assert all(left.x1 < right.x0 for left, right in itertools.pairwise(boxes))


def test_tick_numbers_stand_alone():
    labels = ShortNumbers().format_ticks
    assert labels([1e-17, 0.1 + 0.2, 0.45]) == ["0.00", "0.30", "0.45"]
    assert labels([0, 1.5e7]) == ["0", "1.5e7"]
    assert labels([400.01, 400.02]) == ["400.01", "400.02"]


@pytest.mark.parametrize(
    ("method", "options", "message"),
    [
        ("plot_volatility", {"quantiles": (0.1, 0.9)}, "three rising"),
        ("plot_coefficients", {"lags": 3}, "lags has 3"),
        ("plot_irf", {"horizons": []}, "horizons is empty"),
        ("plot_irf", {"shocks": "q"}, "shocks has 'q'"),
        ("plot_irf_at", {"dates": "1890Q1"}, "not one date"),
        ("plot_irf_surface", {"horizon": 0}, "at least 1"),
        ("plot_forecast", {"history": 0}, "history"),
        ("plot_missing", {}, "no missing values"),
        ("plot_irf", {"restrictions": SIGNS, "shocks": "p"}, "shocks has 'p'"),
        ("plot_irf_at", {"restrictions": SIGNS, "constant": True}, "recursive"),
        ("plot_diagnostics", {"parameters": "sigma"}, "'sigma'"),
    ],
)
def test_bad_choices_are_named_and_open_no_figure(fit, method, options, message):
    with pytest.raises(ValueError, match=message):
        getattr(fit, method)(**options)
    assert not plt.get_fignums()
