"""Out-of-sample scores as a Markdown table: python bench/forecast_scores.py [--fred FOLDER]"""

import argparse
from pathlib import Path
from typing import Any

import tvpkit as tk
from shrinkage_study import ALL, SHRUNK, fred

CONSTANT = dict.fromkeys(("coef_drift", "a_drift", "h_drift"), "constant")
OPTIONS = {
    "default": {},
    "shrinkage": SHRUNK,
    "all three": ALL,
    "Nakajima": {"prior": tk.priors.Nakajima()},
    "Primiceri": {"prior": tk.priors.Primiceri()},
    "constant, default": CONSTANT,
    "constant, flat": {"prior": tk.priors.Flat()},
}


def print_table(result: Any) -> None:
    scores, summary = result.scores, result.summary()
    columns = ["horizon", "model", "joint log score (NSE)", "median", "unconverged", "RMSE"]
    print("| " + " | ".join(columns) + " |", "| --- " * len(columns) + "|", sep="\n")
    for horizon in scores["horizon"].values:
        for name in scores["model"].values:
            rows, own = summary.xs(name).xs(horizon), scores.sel(model=name, horizon=horizon)
            joint, single = rows.loc["(joint)"], rows.drop("(joint)")
            cells = [
                f"{joint['log_score']:.3f} ({joint['nse']:.3f})",
                f"{own['log_score'].sel(variable='(joint)').median().item():.3f}",
                f"{(~own['converged']).sum().item()} of {own.sizes['origin']}",
                ", ".join(f"{x:.3f}" for x in single["rmse"]),
            ]
            print(f"| {horizon} | {name} | {' | '.join(cells)} |")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--start", default="2004Q1")
    parser.add_argument("--draws", type=int, default=20_000)
    parser.add_argument("--ess", type=int, default=100)
    parser.add_argument("--workers", type=int)
    parser.add_argument("--checkpoint", help="a folder, from which a stopped run goes on")
    parser.add_argument("--fred", type=Path, help="the folder of FRED-MD, in place of the US data")
    parser.add_argument("--models", nargs="+", choices=OPTIONS, default=list(OPTIONS))
    arguments = vars(parser.parse_args())
    folder, names = arguments.pop("fred"), arguments.pop("models")
    data, lags = (fred(folder), 1) if folder else (tk.datasets.us_macro(), 2)
    models = {name: tk.TVPVAR(data, lags, **OPTIONS[name]) for name in names}
    print_table(tk.evaluate_forecasts(models, horizons=(1, 4), rng=1, **arguments))
    print("\nRMSEs are for", ", ".join(data.columns))


if __name__ == "__main__":
    main()
