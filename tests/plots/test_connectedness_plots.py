import itertools
import warnings

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg

import tvpkit as tk
from tvpkit._plots.connectedness_table import heat_map_figure, network_figure


@pytest.fixture(scope="module")
def data():
    """c drives a a period later. One name would choke TeX."""
    values = np.random.default_rng(1).standard_normal((120, 3))
    values[1:, 0] += 1.5 * values[:-1, 2]
    return pd.DataFrame(
        values, pd.period_range("1990Q1", periods=120, freq="Q"), ["a", "$b_{$", "c"]
    )


@pytest.fixture(scope="module")
def fit(data):
    return tk.DiscountVAR(data, forgetting=0.99, decay=0.98).fit(draws=40)


@pytest.fixture(autouse=True)
def figures_close():
    yield
    plt.close("all")


def legend(figure):
    return [text.get_text() for text in figure.legends[0].get_texts()]


def words(figure):
    return " ".join(" ".join(text.get_text() for text in figure.texts).split())


def titles(figure):
    return [panel.get_title() for panel in figure.axes]


def test_the_total_has_its_point_at_every_date_and_its_band_at_some(fit, monkeypatch):
    monkeypatch.setattr("tvpkit._analysis.connectedness_plots._BAND_DATES", (2, 4))
    figure = fit.plot_connectedness(5, measure="total", floor=[3, 5])
    median, point, floor = figure.axes[0].lines
    np.testing.assert_allclose(point.get_ydata(), fit.connectedness(5, quantiles="point")["total"])
    np.testing.assert_allclose(median.get_ydata(), fit.connectedness(5)["total"][1, ::23])
    np.testing.assert_allclose(median.get_xdata(), point.get_xdata()[::23])
    assert floor.get_ydata()[0] == 4
    labels = ["Point estimate", "Posterior median", "68% credible band", "Noise floor, 4.0"]
    assert legend(figure) == labels
    assert "4 of the 70 dates" in words(figure)
    assert titles(fit.plot_connectedness())[::3] == ["Total", "Net from c"]


def test_an_mcmc_fit_shows_its_median_and_its_mean_table(data):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", tk.ConvergenceWarning)
        fit = tk.TVPVAR(data[:40], 1).sample(30, burn=10, chains=1, rng=1)
    figure = fit.plot_connectedness(measure="from_others", variables=["c", "a"])
    assert titles(figure) == ["c", "a"]
    assert legend(figure) == ["Posterior median", "68% credible band"]
    (line,) = figure.axes[1].lines
    np.testing.assert_allclose(line.get_ydata(), fit.connectedness()["from_others"][1, :, 0])
    assert figure.axes[0].get_ylim() == figure.axes[1].get_ylim()
    cells = [text.get_text() for text in fit.plot_connectedness_table().axes[0].texts]
    assert cells[:4] == [f"{x:.1f}" for x in fit.connectedness_table().iloc[0]]


def test_pairs_are_the_strongest_or_the_chosen_and_point_the_right_way(fit):
    figure = fit.plot_connectedness(measure="net_pairwise", pairs=2, quantiles="point")
    assert (len(figure.axes), titles(figure)[0]) == (2, "c → a")
    forward = figure.axes[0].lines[0].get_ydata()
    assert forward.min() > 0
    figure = fit.plot_connectedness(measure="net_pairwise", pairs=("a", "c"), quantiles="point")
    np.testing.assert_allclose(figure.axes[0].lines[0].get_ydata(), -forward)


def test_frequency_bands_add_up_to_the_line_of_all(fit):
    figure = fit.plot_connectedness(measure="net", bands=(1, 4, np.inf))
    assert legend(figure) == ["1 to 4 periods", "Over 4 periods", "All frequencies"]
    short, _, both = (line.get_ydata() for line in figure.axes[2].lines[:3])
    split = fit.connectedness(quantiles="point", bands=(1, 4, np.inf))["net"]
    np.testing.assert_allclose(short, split.sel(band="1-4", variable="c"))
    np.testing.assert_allclose(both, fit.connectedness(quantiles="point")["net"][:, 2])


def test_the_network_points_from_the_driver_and_says_what_it_leaves_out(fit):
    figure, shares = fit.plot_connectedness_network(edges=1), fit.connectedness_table().to_numpy()
    (arrow,), places = figure.axes[0].patches, figure.axes[0].collections[0].get_offsets()
    np.testing.assert_allclose(arrow._posA_posB, places[[2, 0]])
    second = np.sort(np.abs(shares[:3, :3] - shares[:3, :3].T), axis=None)[-3]
    assert "strongest 1 of 3 pairs" in words(figure)
    assert f"Left out: those of {second:.2g} points or less" in words(figure)
    assert "No pair is left out" in words(fit.plot_connectedness_network())


@pytest.mark.parametrize("draw", [heat_map_figure, network_figure])
@pytest.mark.parametrize(("k", "stem"), [(4, "$b_{$ a rather long name "), (50, "W")])
def test_names_stay_on_the_page_and_apart(draw, k, stem):
    names = [f"{stem}{i}" for i in range(k)]
    figure = draw(pd.DataFrame(np.random.default_rng(1).dirichlet([1] * k, k) * 100, names, names))
    panel, renderer = figure.axes[0], FigureCanvasAgg(figure).get_renderer()
    labels = panel.texts if draw is network_figure else panel.get_xticklabels()
    boxes = [label.get_window_extent(renderer) for label in labels]
    assert len(boxes) >= k
    assert all(figure.bbox.contains(*corner) for box in boxes for corner in box.corners())
    assert not any(a.overlaps(b) for a, b in itertools.combinations(boxes, 2))


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"measure": "to"}, "to_others"),
        ({"measure": "net", "floor": 3}, "floor needs"),
        ({"measure": "total", "pairs": 2}, "pairs needs"),
        ({"variables": "a"}, "variables needs"),
        ({"measure": "pairwise", "pairs": [("a", "z")]}, "not among"),
        (
            {"measure": "total", "bands": (1, 5, np.inf), "quantiles": (0.1, 0.5, 0.9)},
            "no credible",
        ),
    ],
)
def test_options_that_do_not_apply_are_refused(fit, options, message):
    with pytest.raises(ValueError, match=message):
        fit.plot_connectedness(**options)
