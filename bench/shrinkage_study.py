"""What each VAR finds where the truth is known, or where there is nothing to find.

python bench/shrinkage_study.py [--draws N] [--data FOLDER] [CASE ...]
"""

import argparse
import time
import warnings
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

import tvpkit as tk
from release_cases import effective_sizes

SHRUNK: dict[str, Any] = {"prior": tk.priors.Shrinkage()}
ALL = SHRUNK | {"errors": "t", "order_free": True}


def sample(data: Any, lags: int, draws: int, rng: int = 1, **options: Any) -> tk.TVPVARFit:
    """Runs until converged, up to `draws` a chain. Prints how many that took, and any warning."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        fit = tk.TVPVAR(data, lags, **options).sample(draws, ess=400, rng=rng, threads=1)
    names = ", ".join(f"{name}={value}" for name, value in options.items()) or "default"
    verdict = " ".join(str(warning.message) for warning in caught) or "No warning."
    least = fit.summary()["ess"].min()
    print(f"  {names}: {fit.settings['draws']:,} draws a chain, least ESS {least:.0f}. {verdict}")
    return fit


def total(fit: tk.TVPVARFit) -> np.ndarray:
    return fit.connectedness(10, quantiles="mean", measures="total", threads=1)["total"].values


def simulate(lag: np.ndarray, impact: np.ndarray, periods: int, h_sd: float) -> Any:
    """A VAR(1) whose log variances are AR(1), and the total connectedness at each date."""
    rng, k = np.random.default_rng(1), len(lag)
    y, h, totals = np.zeros((periods + 100, k)), np.zeros(k), []
    psi = np.array([np.linalg.matrix_power(lag, step) for step in range(10)])
    for t in range(1, len(y)):
        h = 0.98 * h + h_sd * rng.standard_normal(k)
        factor = impact * np.exp(h / 2)
        y[t], cov = lag @ y[t - 1] + factor @ rng.standard_normal(k), factor @ factor.T
        shares = ((psi @ cov) ** 2).sum(axis=0) / np.diag(cov)
        totals.append(100 * (1 - np.mean(np.diag(shares) / shares.sum(axis=1))))
    return y[100:], np.array(totals[100:])


def unrelated(draws: int, folder: Path) -> None:
    y, _ = simulate(np.zeros((6, 6)), np.eye(6), 350, 0.15)
    for options in (SHRUNK, ALL):
        print(f"    total {total(sample(y, 1, draws, **options)).mean():.1f}, truly 0")


def connected(draws: int, folder: Path) -> None:
    lag = 0.3 * np.eye(6) + 0.2 * np.eye(6, k=1)
    y, truth = simulate(lag, np.linalg.cholesky(0.6 * np.eye(6) + 0.4), 350, 0.15)
    for options in (SHRUNK, ALL):
        found = total(sample(y, 1, draws, **options)).mean()
        print(f"    total {found:.1f}, truly {truth.mean():.1f}")


def autoregressions(draws: int, folder: Path) -> None:
    """The true 68% band of a 12-step forecast is plus and minus its sd."""
    y, _ = simulate(0.9 * np.eye(20), np.eye(20), 200, 0)
    fit = sample(y, 2, draws, **SHRUNK)
    explosive = fit.explosive_share(dates=fit.band_dates[::10]).mean().item()
    low, high = fit.forecast(12, rng=1)[:, :, -1].quantile([0.16, 0.84], ("chain", "draw"))
    width = (high - low).mean().item() / (2 * 0.9945 * np.sqrt((1 - 0.81**12) / 0.19))
    print(f"    {explosive:.1%} of the draws explosive; bands {width:.2f} times the true width")


def outlier(draws: int, folder: Path) -> None:
    y = np.random.default_rng(1).standard_normal((200, 3))
    y[120, 0] = 15
    for t in range(1, 200):
        y[t] += 0.5 * y[t - 1]
    for options in ({}, {"errors": "t"}, SHRUNK | {"errors": "t"}):
        sd = sample(y, 1, draws, **options).residual_sd(quantiles=[0.5], dates=122)
        print(f"    volatility two periods later {sd[0, 0, 0].item():.2f}, truly 1")


def carbon(draws: int, folder: Path) -> None:
    data = tk.read_table(folder / "carbon_returns.csv")
    means, errors = [], []
    for seed, table in enumerate((data, data.iloc[:, ::-1])):
        fit = sample(table, 1, draws, seed, **ALL)
        found = fit.connectedness(10, quantiles=None, measures="total", threads=1)["total"]
        totals = found.transpose("chain", "draw", "time").values
        means.append(totals.mean((0, 1)))
        errors.append(totals.var((0, 1)) / effective_sizes(totals))
    change = np.abs(means[0] - means[1])
    scores = change / np.sqrt(sum(errors))
    print(
        f"    total {np.mean(means):.1f}; reversing the columns changes it by up to "
        f"{change.max():.2f}: {np.sqrt(np.mean(scores**2)):.1f} Monte Carlo errors in root mean "
        f"square, and {scores.max():.1f} at most"
    )


def fred(folder: Path) -> pd.DataFrame:
    """Ten series as quarterly means from 1980: growth in percent, or the level of a rate."""
    table = pd.read_csv(folder / "fred_md_2021_04.csv", index_col=0, skiprows=[1]).dropna(how="all")
    quarters = table.groupby(pd.to_datetime(table.index).to_period("Q")).mean()
    growing = ["INDPRO", "PAYEMS", "RPI", "HOUST", "CPIAUCSL", "M2SL", "S&P 500"]
    growth = 100 * np.log(quarters[growing]).diff()
    return growth.join(quarters[["UNRATE", "FEDFUNDS", "GS10"]]).loc["1980Q1":"2020Q4"]


def us_macro(draws: int, folder: Path) -> None:
    for options in (SHRUNK, ALL):
        sample(tk.datasets.us_macro(), 2, draws, **options)


def fred_md(draws: int, folder: Path) -> None:
    for options in (SHRUNK, ALL):
        sample(fred(folder), 1, draws, **options)


def sweeps(draws: int, folder: Path) -> None:
    """The CPU time of a sweep, with the models timed in turn."""

    def seconds(model: tk.TVPVAR, count: int) -> float:
        start = time.process_time()
        model._one_chain(1, count, 1, 1)
        return (time.process_time() - start) / (count + 1)

    for name, data, lags, count in (
        ("us_macro", tk.datasets.us_macro(), 2, 1_000),
        ("carbon", tk.read_table(folder / "carbon_returns.csv"), 1, 300),
        ("FRED-MD", fred(folder), 1, 300),
        ("20 AR series", simulate(0.9 * np.eye(20), np.eye(20), 200, 0)[0], 2, 60),
    ):
        models = [tk.TVPVAR(data, lags, **options) for options in ({}, SHRUNK, ALL)]
        times = np.array([[seconds(model, count) for model in models] for _ in range(3)])
        _, shrunk, all_three = np.median(times / times[:, :1], axis=0)
        print(
            f"  {name}: default {1e3 * np.median(times[:, 0]):.2f} ms; "
            f"Shrinkage {shrunk:.2f} times that, all three {all_three:.2f}"
        )


CASES = (sweeps, unrelated, connected, outlier, carbon, autoregressions, us_macro, fred_md)

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cases", nargs="*", default=[case.__name__ for case in CASES])
    parser.add_argument("--draws", type=int, default=10_000)
    parser.add_argument("--data", type=Path, default=Path(__file__).parents[2] / "shared/data")
    arguments = parser.parse_args()
    for case in CASES:
        if case.__name__ in arguments.cases:
            print(case.__name__)
            case(arguments.draws, arguments.data)
