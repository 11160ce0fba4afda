"""`tvpkit replicate` and the TVP papers' studies, at tiny sizes."""

import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pandas as pd
import pytest
from distributed import LocalCluster
from matplotlib import pyplot

import tvpkit as tk
from monte_carlo import assert_mean
from tvpkit._cli import main
from tvpkit._studies import (
    STUDIES,
    nakajima_coverage,
    nakajima_design,
    nakajima_regression,
    nakajima_var,
    tanizaki_consumption,
    tanizaki_em,
    tanizaki_initial,
)
from tvpkit._studies.common import Settings

pytestmark = pytest.mark.filterwarnings("ignore::tvpkit.ConvergenceWarning")
TWICE = Settings(replications=2, workers=1)
QUICK = ["replicate", "tanizaki-initial-value", "--replications", "4", "--no-figures"]


@pytest.fixture(autouse=True)
def close_figures():
    yield
    pyplot.close("all")


def test_the_list_names_every_study_without_importing_numpy():
    code = "import sys; from tvpkit._cli import main; main(['replicate', '--list']); "
    code += "sys.exit('numpy' in sys.modules)"
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True)
    assert [line.split()[0] for line in done.stdout.splitlines()] == list(STUDIES)


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("", "name a study"),
        ("table", "no study 'table'"),
        ("nakajima-var", "add --data"),
        ("tanizaki-table1 --data x.csv", "leave out --data"),
        ("nakajima-table1 --replications 5", "leave out --replications"),
    ],
)
def test_bad_commands_are_refused(words, message, capsys):
    assert main(["replicate", *words.split()]) == 2
    assert message in capsys.readouterr().err


def test_the_command_prints_saves_and_resumes(tmp_path, capsys):
    words = [*QUICK[:-1], "--workers", "1", "--out", str(tmp_path), "--figure-format", "svg"]
    words += ["--checkpoint", str(tmp_path / "kept")]
    assert main(words) == 0
    printed, saved = capsys.readouterr().out, (tmp_path / "bias.csv").read_text()
    assert "mc_error" in printed
    assert "Wall time" in printed
    assert saved.startswith("initial_mean,initial_variance,t,ours,mc_error,paper,exact")
    assert sorted(path.stem for path in tmp_path.glob("*.svg")) == ["figure2", "figure3"]
    assert main(words) == 2
    assert "--overwrite" in capsys.readouterr().err
    assert main([*words, "--overwrite", "--no-figures", "--seed", "2"]) == 2  # another study's
    assert main([*words, "--overwrite", "--no-figures"]) == 0
    assert (tmp_path / "bias.csv").read_text() == saved


def test_a_scheduler_gives_the_local_table(tmp_path):
    assert main([*QUICK, "--workers", "1", "--out", str(tmp_path / "local")]) == 0
    options = {"host": "127.0.0.1", "protocol": "tcp://", "dashboard_address": None}
    with LocalCluster(n_workers=1, threads_per_worker=1, processes=False, **options) as cluster:
        address = cluster.scheduler_address
        assert main([*QUICK, "--scheduler", address, "--out", str(tmp_path / "dask")]) == 0
        assert cluster.workers[0].state.executed_count > 0
    assert (tmp_path / "dask/bias.csv").read_text() == (tmp_path / "local/bias.csv").read_text()


def test_the_initial_value_bias_matches_the_dense_formula():
    table = tanizaki_initial.run(Settings(replications=30, workers=1)).tables["bias"]
    t = np.arange(1, 11)
    for (mean, variance), rows in table.groupby(level=[0, 1]):
        cov = variance + np.minimum.outer(t, t)
        expected = np.linalg.solve(cov + np.eye(10), np.full(10, mean))
        np.testing.assert_allclose(rows["exact"], expected, atol=1e-12)
        assert (abs(rows["ours"] - expected) <= 4 * rows["mc_error"] + 1e-12).all()


def test_table1_sets_each_method_beside_print(monkeypatch):
    def labelled(rng, k, periods, method):
        value = periods + k / 10 + (method == "em") / 100
        return dict.fromkeys(["obs_var", "R11", "R22", "R12", "rho12"], value) | {"unconverged": 0}

    monkeypatch.setattr(tanizaki_em, "estimate", labelled)
    row = tanizaki_em.run(TWICE).tables["table1b"].xs((20, "R22", "mean"))
    np.testing.assert_allclose(row[["ours", "paper", "exact_em"]], [20.2, 5.3838, 20.21])


def test_exact_em_recovers_the_univariate_variances():
    designs = {"k": [1], "periods": [400], "method": ["em"]}
    runs = tk.replicate(tanizaki_em.estimate, 30, designs=designs, rng=1, workers=1)
    assert_mean(runs[["obs_var", "R11"]].to_numpy(), 1.0)


def test_the_consumption_function_is_annual_and_no_better_than_maximum_likelihood():
    tables = tanizaki_consumption.run(TWICE, max_iterations=3).tables
    quarters = tk.datasets.us_consumption().loc[:"1997Q4"].to_numpy()
    consumption, income = quarters.reshape(39, 4, 2).mean(axis=1).T
    np.testing.assert_allclose(
        tables["ols"]["ours"].iloc[[1, 0]], np.polyfit(income, consumption, 1)
    )
    assert tables["variances"].loc["loglike", "ours"] < tables["variances"].loc["loglike", "ml"]
    path = tables["table2"]
    assert path.loc[1958, "ours"] == pytest.approx(path.loc[1959, "ours"])
    assert path.loc[1958, "sd"] > path.loc[1959, "sd"]


def test_nakajimas_data_follow_the_design():
    rng = np.random.default_rng(1)
    moments = []
    for _ in range(80):
        d = nakajima_design.simulate(rng, "drifting")
        errors = d.y - 4 * d.x1 + 3 * d.x2 - d.z1 * d.alpha1 - d.z2 * d.alpha2
        squares = [errors**2 / np.exp(d.h), d.alpha1.diff() ** 2, d.alpha2.diff() ** 2, d.h**2]
        switches = nakajima_design.simulate(rng, "switching").alpha1.diff().dropna() != 0
        moments.append([x.mean() for x in [*squares, switches]])
    assert_mean(np.array(moments), [0.1, 0.1, 0.03, 0.25 / (1 - 0.95**2), 0.02])


def test_a_jump_in_the_variance_splits_the_sample_there():
    rng = np.random.default_rng(1)
    data = nakajima_design.simulate(rng, "constant")
    data["y"] = rng.choice([-1, 1], 100) * np.where(data.index <= 60, 1, 30)
    assert 61 in [part.index[0] for part in nakajima_design.split_at_breaks(data)]


def test_nakajimas_table1_and_figures():
    report = nakajima_regression.run(Settings(), draws=300)
    assert list(report.figures) == ["figure1", "figure2", "figure3", "figure4"]
    slopes = report.tables["table1"].filter(like="fixed_coef", axis=0)
    assert list(slopes["paper"]) == [4.0155, -2.8668, 4.2373, -2.7760]
    assert (abs(slopes["ours"] - slopes["true"]) < 4 * slopes["sd"]).all()


def test_coverage_counts_the_intervals_of_each_data_set(monkeypatch):
    fits = []

    def recorded(data, model, draws, rng):
        paths, fit = nakajima_design.fit_model(data, model, draws, rng)
        fits.append((data, fit))
        return paths, fit

    monkeypatch.setattr(nakajima_coverage, "fit_model", recorded)
    monkeypatch.setattr(nakajima_coverage, "CASES", [("drifting", "tvp"), ("drifting", "tvp-sv")])
    with ThreadPoolExecutor(1) as pool:
        settings = Settings(replications=12, executor=pool)
        tables = nakajima_coverage.run(settings, draws=400).tables
    rows = []
    for data, fit in (pair for pair in fits if "phi" in pair[1].trace):
        truth, draws = data[["alpha1", "alpha2"]].values, fit.posterior["coef"].values[0]
        lower, upper = np.percentile(draws, [2.5, 97.5], axis=0)
        scalars = np.c_[fit.trace["fixed_coef"][0], fit.trace["sigma_eta"][0]]
        ranks = (scalars < [4, -3, 0.5]).mean(axis=0)
        rmse = np.sqrt(np.mean((fit.mean["coef"].values - truth) ** 2))
        bands = [np.mean((lower <= truth) & (truth <= upper)), np.mean(upper - lower)]
        rows.append([rmse, *bands, *scalars.mean(axis=0), *(abs(ranks - 0.5) < 0.475)])
    rows = np.array(rows)
    paths = tables["paths"]["ours"]["drifting", "tvp-sv"][["rmse", "coverage", "width"]]
    table = (
        tables["parameters"].loc["tvp-sv"].loc[["fixed_coef[x1]", "fixed_coef[x2]", "sigma_eta"]]
    )
    np.testing.assert_allclose([*paths, *table["ours"], *table["coverage"]], rows.mean(axis=0))
    # The truth, and the manual's coverage of the paths in 200 data sets.
    assert_mean(rows[:, [3, 4, 1]], [4, -3, 0.9])


def test_coverage_has_every_case():
    paths = nakajima_coverage.run(TWICE, draws=200).tables["paths"]["ours"].unstack("result")
    assert set(paths.dropna().index) == set(nakajima_design.CASES)
    assert paths["rmse"]["drifting", "tvp-sv"] < paths["rmse"]["drifting", "constant"]


def test_nakajimas_var_takes_three_series():
    data = tk.datasets.us_macro().iloc[:40]
    report = nakajima_var.run(Settings(data=data), draws=100)
    assert len(report.figures) == 5
    # The prior's mean, 0.02 / 39, with an sd of a sixth of it; 36 periods hardly move it.
    np.testing.assert_allclose(report.tables["table2"]["ours"].iloc[:2], 0.02 / 39, rtol=1 / 6)
    with pytest.raises(ValueError, match="three series"):
        nakajima_var.run(Settings(data=pd.DataFrame(data.iloc[:, :2])))
