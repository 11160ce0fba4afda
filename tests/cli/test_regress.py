from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import tvpkit as tk
from dense_regression import simulated
from pages import DOCUMENTS
from tvpkit._cli import main

MODEL = ["--y", "y", "--varying", "const", "a", "--fixed", "b"]


@pytest.fixture(autouse=True)
def data(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    y, z, x = simulated(1, 40, fixed=1)
    index = pd.period_range("1990Q1", periods=40, freq="Q", name="date")
    frame = pd.DataFrame({"y": y, "a": z[:, 1], "b": x[:, 0], "unused": np.nan}, index)
    frame.to_csv("data.csv")
    return frame.assign(const=1.0)


def regress(*options):
    return main(["regress", "data.csv", "--no-figures", *options])


def test_the_example_writes_tables_and_figures(capsys):
    assert main(["regress", "--example"]) == 0
    written = {path.name for path in Path("results").glob("[!.]*")}
    results = {f"{stem}.{kind}" for stem in ("coefficients", "cusum") for kind in ("csv", "png")}
    assert written == {"summary.csv"} | results | DOCUMENTS
    out, err = capsys.readouterr()
    assert "drift_var[income]" in out
    assert not err


@pytest.mark.parametrize("method", ["ml", "em", "mcem"])
def test_results_equal_those_of_python(data, method):
    assert regress(*MODEL, "--method", method, "--seed", "3") == 0
    fit = tk.TVPRegression(data["y"], data[["const", "a"]], data["b"]).fit(method, rng=3)
    table = pd.read_csv("results/coefficients.csv")
    assert_allclose(table["mean"], fit.mean.values.ravel(), atol=1e-4)
    assert_allclose(table["q84"], table["mean"] + 0.994458 * table["sd"], atol=1e-5)
    summary = pd.read_csv("results/summary.csv", index_col="parameter")
    assert summary.loc["loglike", "estimate"] == pytest.approx(fit.loglike)


def test_a_column_named_const_is_used(data):
    data.assign(const=2.0).to_csv("data.csv")
    assert regress("--y", "y", "--fixed", "const") == 0
    assert pd.read_csv("results/summary.csv")["estimate"][0] == pytest.approx(data["y"].mean() / 2)


@pytest.mark.parametrize("model", [MODEL, MODEL[:2]])
def test_mcmc_saves_its_fit(model):
    short = ["--draws", "50", "--burn", "10", "--seed", "1"]
    assert regress(*model, "--method", "mcmc", "--volatility", "random-walk", *short) == 0
    expected = tk.load("results/fit.nc").volatility().mean(("chain", "draw"))
    assert_allclose(pd.read_csv("results/volatility.csv")["mean"], expected)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--varying", "a"], "with --y"),
        (["--y", "y"], "--varying or --fixed"),
        (["--y", "y", "--varying", "const", "c"], "no column 'c'"),
        (["--y", "y", "--varying", "y"], "both --y and a regressor"),
        (["--y", "y", "--varying", "a", "--fixed", "a"], "duplicates"),
        ([*MODEL, "--volatility", "ar1"], "needs --method mcmc"),
    ],
)
def test_mistakes_give_one_line(options, message, capsys):
    assert regress(*options) == 2
    (line,) = capsys.readouterr().err.splitlines()
    assert message in line
    assert not Path("results").exists()
