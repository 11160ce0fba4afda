"""How often each scheme's bands hold the true impact, and how often irf_difference finds a change.

python bench/structural_study.py [--replications N] [--periods T] [--draws N] [--workers N]

The VAR is that of tests/support/structural_var.py, with constant impacts and with drifting ones.
Each figure is a percentage, with its Monte Carlo standard error over the data sets.
"""

import argparse
import runpy
import warnings
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

import tvpkit as tk

SUPPORT = Path(__file__).resolve().parents[1] / "tests" / "support" / "structural_var.py"
EDGES = (0.05, 0.16, 0.84, 0.95)


def one_data_set(
    rng: np.random.Generator, change: float, periods: int, draws: int
) -> dict[str, float]:
    truth = runpy.run_path(str(SUPPORT))["simulate_structural"](rng, periods, change)
    impact, first = truth.impact, truth.impact[..., :1]
    schemes: dict[str, Any] = {
        "recursive": ({}, np.linalg.cholesky(impact @ impact.swapaxes(1, 2))),
        "long run": ({"restrictions": tk.LongRun()}, impact),
        "instrument": ({"restrictions": tk.Instrument(truth.instrument)}, first),
        "instrument, unit": (
            {"restrictions": tk.Instrument(truth.instrument, unit="y")},
            first / first[:, :1],
        ),
        "instrument, sparse": ({"restrictions": tk.Instrument(truth.sparse)}, first),
        "regressor": ({"exog": "x"}, truth.slope[..., None]),
    }
    at = periods * np.array([1, 3, 5]) // 6
    spans = truth.time[1 : periods // 4 : 10], truth.time[-periods // 4 :: 10]
    result = {}
    with warnings.catch_warnings(action="ignore"):  # of short chains and explosive draws
        model = tk.TVPVAR(truth.data_with_exog, 1, exog=truth.exog)
        fits = {
            "TVPVAR": model.sample(draws, burn=draws // 4, chains=1, keep=200, rng=rng),
            "DiscountVAR": tk.DiscountVAR(truth.data, training=20).fit(
                draws=200, rng=rng, threads=1
            ),
        }
        for estimator, fit in fits.items():
            for scheme, (options, true) in schemes.items():
                if "exog" in options and estimator != "TVPVAR":
                    continue
                options = options | {"size": "date", "rng": rng, "threads": 1}
                band = fit.irf(0, quantiles=EDGES, dates=truth.time[at], **options).values[:, :, 0]
                free, name = band[0] != band[-1], f"{estimator}|{scheme}"
                for level, low, high in ((68, 1, 2), (90, 0, 3)):
                    held = (band[low] <= true[at]) & (true[at] <= band[high])
                    result[f"{name}|in {level}%"] = held[free].mean()
                early = spans[0][spans[0] >= fit._paths.time[0]]
                found = fit.irf_difference(early, spans[1], 0, **options)
                # The second variable's response to the first shock, whose 90% band leaves out 0.
                result[f"{name}|change"] = float(abs(found["probability"][0, 1, 0] - 0.5) > 0.45)
    return result


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    for name, default in (("replications", 90), ("periods", 300), ("draws", 600), ("workers", 1)):
        parser.add_argument(f"--{name}", type=int, default=default)
    args = parser.parse_args()
    table = tk.replicate(
        lambda rng, change: one_data_set(rng, change, args.periods, args.draws),
        args.replications,
        designs={"change": [0, 1]},
        rng=1,
        workers=args.workers,
        errors="raise",
    )
    table.columns = pd.MultiIndex.from_tuples([name.split("|") for name in table.columns])
    for change, rows in table.groupby("change"):
        text = (100 * rows.mean()).map("{:.1f}".format) + (100 * rows.sem()).map(" ({:.1f})".format)
        print(f"\n{'Drifting' if change else 'Constant'} impacts\n{text.unstack().to_string()}")


if __name__ == "__main__":
    main()
