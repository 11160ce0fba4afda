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


def small_fit(names, index=None, lags=2):
    index = pd.period_range("1990Q1", periods=50, freq="Q") if index is None else index
    values = np.random.default_rng(1).standard_normal((len(index), len(names)))
    model = tk.TVPVAR(pd.DataFrame(values, index, names), lags)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", tk.ConvergenceWarning)
        return model.sample(200, burn=20, chains=2, keep=40, rng=1)


@pytest.fixture(scope="module")
def fit():
    return small_fit(["p", "x"])


@pytest.fixture(autouse=True)
def close_figures():
    yield
    plt.close("all")


def panel(figure, title):
    (found,) = [axes for axes in figure.axes if axes.get_title() == title]
    return found


def assert_band(axes, band, line=0):
    np.testing.assert_allclose(axes.lines[line].get_ydata(), band[1])
    outline = axes.collections[line].get_paths()[0].vertices
    edges = [np.sort(outline[outline[:, 0] == x, 1])[[0, -1]] for x in np.unique(outline[:, 0])]
    np.testing.assert_allclose(np.transpose(edges), np.asarray(band)[::2])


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
    assert_band(panel(fit.plot_irf(4, **options), "p shock → x"), irf.sel(horizon=4))
    lines = panel(fit.plot_irf([0, 8], **options), "p shock → x").lines
    np.testing.assert_allclose(lines[1].get_ydata(), irf.sel(horizon=8, quantile=0.5))

    figure = fit.plot_irf_at(["1995Q1", "2000Q2"], constant=True, rng=3, **options)
    axes = panel(figure, "p shock → x")
    assert_band(axes, irf.sel(time="2000Q2"), line=1)
    constant = fit.model.constant_irf(12, size="unit", cumulative=True, rng=3)
    drawn = [line.get_ydata() for line in axes.lines[-3:]]
    np.testing.assert_allclose(drawn, constant.sel(shock="p", response="x")[[1, 0, 2]])

    (surface,) = fit.plot_irf_surface(shocks="p", responses="x", **options).axes
    assert surface.zz_dataLim.intervalx[1] == pytest.approx(float(irf[1].max()), rel=0.05)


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


@pytest.mark.parametrize("names", [["y"], ["$a_{$", "_b^\\frac %"]])
def test_figures_render_for_pyplot_with_all_text_on_the_page(names):
    fit = small_fit(names, lags=1)
    settings = dict(mpl.rcParams)
    methods = [name for name in dir(fit) if name.startswith("plot_")]
    if len(names) == 1:
        methods.remove("plot_relations")
        with pytest.raises(ValueError, match="one variable"):
            fit.plot_relations()
    for method in methods:
        figure = getattr(fit, method)()
        assert plt.gcf() is figure
        figure.canvas.draw()
        box = figure.get_tightbbox()
        assert min(box.x0, box.y0) >= 0, method
        assert np.all(box.max <= figure.get_size_inches()), method
    assert dict(mpl.rcParams) == settings


def test_chinese_and_japanese_names_have_their_glyphs():
    if not any(font.name.startswith("Noto Sans CJK") for font in fontManager.ttflist):
        pytest.skip("Noto Sans CJK is not installed")
    fit = small_fit(["通货膨胀", "金利ギャップ"], pd.Index([f"第{i}期" for i in range(30)]))
    with warnings.catch_warnings():
        warnings.filterwarnings("error", "Glyph")
        for figure in (fit.plot_volatility(), fit.plot_irf_at()):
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
    figure = plt.figure(figsize=(inches, 1))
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
        ("plot_diagnostics", {"parameters": "sigma"}, "'sigma'"),
    ],
)
def test_bad_choices_are_named_and_open_no_figure(fit, method, options, message):
    with pytest.raises(ValueError, match=message):
        getattr(fit, method)(**options)
    assert not plt.get_fignums()
