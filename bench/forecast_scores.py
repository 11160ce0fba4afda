"""Out-of-sample scores on the bundled data, as a Markdown table: python bench/forecast_scores.py"""

import argparse

import pandas as pd

import tvpkit as tk

CONSTANT = dict.fromkeys(("coef_drift", "a_drift", "h_drift"), "constant")
OPTIONS = {
    "default": {},
    "Nakajima": {"prior": tk.priors.Nakajima()},
    "Primiceri": {"prior": tk.priors.Primiceri()},
    "constant, default": CONSTANT,
    "constant, flat": {"prior": tk.priors.Flat()},
}


def print_table(summary: pd.DataFrame, horizons: tuple[int, ...]) -> None:
    print("| horizon | model | joint log score (NSE) | RMSE | CRPS |", "| --- " * 5 + "|", sep="\n")
    for horizon in horizons:
        for name in OPTIONS:
            rows = summary.xs(name).xs(horizon)
            joint, single = rows.loc["(joint)"], rows.drop("(joint)")
            score = f"{joint['log_score']:.3f} ({joint['nse']:.3f})"
            rmse, crps = (", ".join(f"{x:.3f}" for x in single[key]) for key in ("rmse", "crps"))
            print(f"| {horizon} | {name} | {score} | {rmse} | {crps} |")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--start", default="1985Q1")
    parser.add_argument("--draws", type=int, default=600)
    parser.add_argument("--burn", type=int, default=200)
    parser.add_argument("--workers", type=int)
    parser.add_argument("--checkpoint", help="a folder, from which a stopped run goes on")
    data, horizons = tk.datasets.us_macro(), (1, 4)
    models = {name: tk.TVPVAR(data, lags=2, **options) for name, options in OPTIONS.items()}
    result = tk.evaluate_forecasts(models, horizons=horizons, rng=1, **vars(parser.parse_args()))
    print_table(result.summary(), horizons)
    print("\nRMSE and CRPS are for", ", ".join(data.columns))


if __name__ == "__main__":
    main()
