"""A regression in which one coefficient of six drifts, beside R's shrinkTVP."""

import tempfile
import time
from contextlib import closing
from pathlib import Path

import arviz
import numpy as np

import tvpkit as tk
from outside import OutsidePeer, r_package
from timing import Comparison, check_agreement, print_row

PERIODS, DATA_SETS = 250, 50
SHORT, LONG = (150, 250), (500, 10_000)  # burn-in and draws
DATES = [24, 74, 124, 174, 224]
FIRST = np.array([1, 0.5, -0.5, 0.3, 0, 0])  # the intercept, then the slope that drifts
GROUPS = {"drifting coefficient": [1], "constants": [0, 2, 3, 4, 5], "all six": slice(None)}

# CPU seconds, the mean paths (time, coefficient), and the draws of the paths at DATES in columns.
Run = tuple[float, np.ndarray, np.ndarray]


def _simulate(seed: int) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    rng = np.random.default_rng(seed)
    x = np.column_stack([np.ones(PERIODS), rng.normal(size=(PERIODS, 5))])
    paths = np.tile(FIRST, (PERIODS, 1))
    paths[:, 1] += rng.normal(0, 0.1, PERIODS).cumsum()
    volatile = tk.models.StochasticVolatility(0.95, state_var=0.04).simulate(PERIODS, rng=rng)
    return (x * paths).sum(axis=1) + volatile.observations.values.ravel(), x, paths


def _ours(y: np.ndarray, x: np.ndarray, length: tuple[int, int], prior: object, seed: int) -> Run:
    burn, draws = length
    start = time.process_time()
    fit = tk.TVPRegression(y, x).sample(
        draws, prior=prior, burn=burn, chains=1, keep=draws, rng=seed, threads=1, progress=False
    )
    seconds = time.process_time() - start
    at_dates = fit.posterior["coef"].values[0][:, DATES]
    return seconds, fit.mean["coef"].values, at_dates.reshape(draws, -1)


def _theirs(peer: OutsidePeer, y: np.ndarray, x: np.ndarray, length: tuple[int, int]) -> Run:
    burn, draws = length
    with tempfile.TemporaryDirectory() as folder:
        np.savetxt(path := Path(folder) / "y.csv", np.column_stack([y, x[:, 1:]]), delimiter=",")
        answer = peer.ask(f"{path} {draws} {burn} {' '.join(str(t + 1) for t in DATES)}")
    seconds, means, chain = np.split(answer, [1, 1 + x.size])
    at_dates = chain.reshape(x.shape[1], len(DATES), draws).T
    return seconds[0], means.reshape(x.shape[1], PERIODS).T, at_dates.reshape(draws, -1)


def shrinkage_accuracy() -> None:
    """Both sides are told that any of the six may drift."""
    errors = []
    with closing(r_package("shrinkTVP")) as peer:
        for seed in range(DATA_SETS):
            y, x, truth = _simulate(seed)
            runs = [_ours(y, x, SHORT, prior, seed) for prior in (tk.priors.Shrinkage(), None)]
            errors.append([run[1] - truth for run in (*runs, _theirs(peer, y, x, SHORT))])
    for name, chosen in GROUPS.items():
        ours, default, theirs = np.sqrt(np.mean(np.array(errors)[..., chosen] ** 2, (2, 3))).T
        gap, error = np.mean(ours - theirs), np.std(ours - theirs, ddof=1) / np.sqrt(DATA_SETS)
        found = f"Shrinkage {ours.mean():.4f}, default {default.mean():.4f}, "
        found += f"peer {theirs.mean():.4f}; Shrinkage less peer {gap:.4f} (se {error:.4f})"
        print_row(f"RMSE of the paths: {name}", peer.name, "", "", found)


def shrinkage_speed() -> None:
    rounds = []
    with closing(r_package("shrinkTVP")) as peer:
        for seed in range(3):
            y, x, _ = _simulate(seed)
            runs = _ours(y, x, LONG, tk.priors.Shrinkage(), seed), _theirs(peer, y, x, LONG)
            means = (run[2].mean(axis=0) for run in runs)
            check_agreement("a posterior mean", *means, 2 * runs[1][2].std(axis=0))
            rounds.append([_costs(seconds, chain) for seconds, _, chain in runs])
    works = "a sweep", "an effective draw of the median path value", "of the slowest"
    for work, (ours, theirs) in zip(works, np.transpose(rounds), strict=True):
        print_row(f"shrunk regression: {work}", peer.name, *Comparison(ours, theirs).cells())


def _costs(seconds: float, chain: np.ndarray) -> np.ndarray:
    sizes = [arviz.ess(column[None]) for column in chain.T]
    return seconds / np.array([sum(LONG), np.median(sizes), min(sizes)])
