"""How time and memory grow. Each case runs in a fresh process, whose peak memory is its own."""

import time
import warnings
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path
from typing import Any

import numpy as np
from scipy.signal import lfilter

import tvpkit as tk
from timing import alternate, print_row


def series(periods: int, k: int, correlation: float = 0.3) -> np.ndarray:
    """Persistent series with equally correlated shocks."""
    cov = (1 - correlation) * np.eye(k) + correlation
    shocks = np.random.default_rng(1).multivariate_normal(np.zeros(k), cov, periods)
    return lfilter([1], [1, -0.7], shocks, axis=0)


def _var(periods: int, k: int, draws: int) -> float:
    model, start = tk.TVPVAR(series(periods + 2, k), 2), time.perf_counter()
    model.sample(1, burn=draws - 1, chains=1, rng=1, progress=False)
    return (time.perf_counter() - start) / draws


def _particles(size: int) -> float:
    y, start = np.ones(100), time.perf_counter()
    tk.models.StochasticVolatility(0.9).filter(y, size=size, ess_threshold=1, rng=1, progress=False)
    return time.perf_counter() - start


def _daily() -> float:
    start = time.perf_counter()
    tk.TVPVAR(series(3_002, 6), 2).sample(500, burn=100, rng=1, progress=False).irf(
        12, progress=False
    )
    return time.perf_counter() - start


def _measured(work: Callable[..., float], *arguments: Any) -> tuple[float, float]:
    warnings.simplefilter("ignore", tk.ConvergenceWarning)
    tk.TVPVAR(series(20, 1), 1).sample(1, burn=0, chains=1)  # Imports are not timed.
    seconds = work(*arguments)
    return seconds, _peak_megabytes()


def _peak_megabytes() -> float:
    """On Linux alone. getrusage() would count the peak of the parent process too."""
    status = Path("/proc/self/status")
    return (
        float(status.read_text().split("VmHWM:")[1].split()[0]) / 1e3 if status.exists() else np.nan
    )


def report_alone(name: str, work: Callable[..., float], *arguments: Any) -> None:
    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        seconds, megabytes = pool.submit(_measured, work, *arguments).result()
    print_row(
        name,
        f"{seconds * 1e3:,.3g}" if seconds < 1 else f"{seconds * 1e3:,.0f}",
        f"{megabytes:,.0f}",
    )


def linear_growth() -> None:
    """A hundred times the size, timed in turn with the small case."""
    timed = alternate(lambda: _var(120, 3, 10_000), lambda: _var(12_000, 3, 100))
    print_row("a sweep, T = 120", "T = 12,000", *timed.cells())
    timed = alternate(
        lambda: np.mean([_particles(10_000) for _ in range(50)]), lambda: _particles(10**6), 3
    )
    print_row("particle filter, N = 10,000", "N = 1,000,000", *timed.cells())


def scaling() -> None:
    print("\n| work | ms | peak MB |\n| --- | --- | --- |")
    for periods, k, draws in (
        (120, 3, 5_000),
        (1_200, 3, 1_000),
        (12_000, 3, 200),
        (120, 6, 2_000),
        (120, 10, 500),
        (120, 20, 100),
    ):
        report_alone(f"a sweep: {k} variables, 2 lags, T = {periods:,}", _var, periods, k, draws)
    for size in (10_000, 100_000, 1_000_000):
        report_alone(f"particle filter, N = {size:,}", _particles, size)
    report_alone("6 variables, 2 lags, T = 3,000: 4 chains of 600 sweeps, and responses", _daily)
