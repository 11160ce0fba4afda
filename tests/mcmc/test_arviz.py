"""The export, under whichever of ArviZ 0.x and 1.x is installed."""

import sys

import arviz as az
import numpy as np
import pandas as pd
import pytest

import tvpkit as tk

pytestmark = pytest.mark.filterwarnings("ignore::tvpkit.ConvergenceWarning")

QUARTERS = pd.period_range("2000Q1", periods=12, freq="Q")
DAYS = pd.date_range("2020-01-01", periods=12)


def var(index, series="pq", **options):
    values = np.random.default_rng(1).normal(size=(12, len(series)))
    return tk.TVPVAR(pd.DataFrame(values, index, list(series)), 1, **options)


def regression(index):
    data = var(index, "pqr").data
    return tk.TVPRegression(data["p"], varying=data[["q"]], fixed=data[["r"]])


MODELS = {
    "periods": lambda: var(QUARTERS, h_drift="full"),
    "one series, zoned dates": lambda: var(DAYS.tz_localize("Asia/Tokyo"), "p"),
    "dates, exog": lambda: var(DAYS, "p", exog=pd.DataFrame({"trend": range(12)}, DAYS)),
    "regression": lambda: regression(QUARTERS),
}


@pytest.mark.parametrize("name", MODELS)
def test_arviz_summarises_and_saves_the_export(name, tmp_path):
    fit = MODELS[name]().sample(60, burn=10, chains=2, keep=20, rng=1)
    before = fit.posterior.copy(deep=True)
    exported = fit.to_arviz()
    means = [x.mean(["chain", "draw"]).values.ravel() for x in before.data_vars.values()]
    table = az.summary(exported, kind="stats", round_to="none")
    np.testing.assert_allclose(np.sort(table["mean"]), np.sort(np.concatenate(means)))
    assert before.identical(fit.posterior)
    exported.to_netcdf(str(tmp_path / "arviz.nc"))
    np.testing.assert_array_equal(az.from_netcdf(tmp_path / "arviz.nc").posterior["h"], before["h"])
    table = az.summary(fit.to_arviz(trace=True), round_to="none")
    np.testing.assert_allclose(np.sort(table["ess_bulk"]), np.sort(fit.summary()["ess"]))


def test_labels_and_the_absence_of_arviz(monkeypatch):
    fit = var(QUARTERS).sample(5, burn=0, rng=1)
    exported = fit.to_arviz()
    ours = fit.posterior["h"].sel(time=QUARTERS[4], variable="q")
    np.testing.assert_array_equal(exported.posterior["h"].sel(time="2001Q1", series="q"), ours)
    assert (
        exported.observed_data["data"].sel(time="2000Q1", series="p") == fit.model.data.iloc[0, 0]
    )
    monkeypatch.setitem(sys.modules, "arviz", None)
    with pytest.raises(ModuleNotFoundError, match="pip install arviz"):
        fit.to_arviz()
