"""Effective draws a second of the TVP-VAR, beside the first release's. Times are of whole calls."""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np

import tvpkit as tk
from timing import Comparison, PeerAbsentError, check_agreement, print_row

_SCRIPT = Path(__file__).parent / "peers" / "run_tvpkit.py"


def effective_sizes(draws: np.ndarray) -> np.ndarray:
    """Geyer's (1992) initial monotone estimate, for each value of (chain, draw, value)."""
    chains, length, count = draws.shape
    power = np.abs(np.fft.rfft(draws - draws.mean((0, 1)), 2 * length, axis=1)) ** 2
    covariances = np.fft.irfft(power.mean(axis=0), axis=0)[: length // 2 * 2]
    pairs = (covariances / covariances[0]).reshape(-1, 2, count).sum(axis=1)
    inefficiency = 2 * np.minimum.accumulate(np.maximum(pairs, 0)).sum(axis=0) - 1
    return chains * length / np.maximum(inefficiency, 1)


def _correlated(k: int, rows: int, correlation: float) -> np.ndarray:
    """AR(0.5) series, with shocks that are all equally correlated."""
    cov = (1 - correlation) * np.eye(k) + correlation
    y = np.random.default_rng(1).multivariate_normal(np.zeros(k), cov, rows + 50, method="cholesky")
    for t in range(1, len(y)):
        y[t] += 0.5 * y[t - 1]
    return y[50:]


def _run(python: str, data: np.ndarray, *numbers: int) -> dict[str, np.ndarray]:
    with tempfile.TemporaryDirectory() as folder:
        np.save(given := Path(folder) / "data.npy", data)
        found = Path(folder) / "draws.npz"
        subprocess.run([python, _SCRIPT, given, *map(str, numbers), found], check=True)
        return dict(np.load(found))


def _compare(name: str, data: np.ndarray, lags: int, length: tuple[int, ...], rounds: int) -> None:
    """`length` is the chains, and the burn-in, draws and kept draws of each."""
    if "RELEASED_PYTHON" not in os.environ:
        raise PeerAbsentError("RELEASED_PYTHON is not set")
    costs = []
    for seed in range(rounds):
        runs = [
            _run(python, data, lags, *length, seed)
            for python in (sys.executable, os.environ["RELEASED_PYTHON"])
        ]
        paths = [run["paths"] for run in runs]
        error = np.sqrt(sum(x.var((0, 1)) / effective_sizes(x) for x in paths))
        gaps = np.abs(paths[0].mean((0, 1)) - paths[1].mean((0, 1))) / error
        # A normal's is 0.67, but the values are far from independent.
        check_agreement("the median path value, in Monte Carlo errors,", np.median(gaps), 0, 2)
        for run in runs:
            slow = [np.quantile(effective_sizes(run[x]), 0.05) for x in ("variances", "paths")]
            costs.append(run["seconds"] / np.array([length[0] * sum(length[1:3]), *slow]))
    works = "a sweep", "an effective draw of the drift variances", "of the paths"
    for work, pairs in zip(works, np.reshape(costs, (rounds, 2, 3)).T, strict=True):
        print_row(f"{name}: {work}", "the first release", *Comparison(*pairs).cells())


def release_small() -> None:
    _compare("us_macro", tk.datasets.us_macro().to_numpy(), 2, (4, 200, 2_000, 2_000), 3)


def release_correlated() -> None:
    _compare("10 correlated series", _correlated(10, 401, 0.85), 1, (1, 100, 1_000, 1_000), 2)


def release_wide() -> None:
    _compare("20 series, 4 lags", _correlated(20, 204, 0.3), 4, (1, 100, 700, 700), 1)


def release_daily() -> None:
    if "CONNECTEDNESS_DATA" not in os.environ:
        raise PeerAbsentError("CONNECTEDNESS_DATA is not set")
    data = tk.read_table(Path(os.environ["CONNECTEDNESS_DATA"]) / "bgu2021.csv")
    _compare("bgu2021", data.to_numpy(), 1, (1, 300, 600, 200), 1)
