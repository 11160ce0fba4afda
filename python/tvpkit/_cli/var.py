"""``tvpkit var``: its options, and which of them go together."""

import argparse

from .options import (
    DRIFTS,
    NAMES,
    QUANTILES,
    add_output_options,
    add_sampling_options,
    count,
    flag,
    output_folder,
)
from .table_options import add_table_options

SUMMARY = "Estimate a TVP-VAR with stochastic volatility, and its impulse responses."
USAGE = "tvpkit var (FILE | --example) [--lags N] [--out DIR] [options]"

# An option, and the one without which it would do nothing.
_NEEDS = {
    "condition": "forecast",
    "sign_horizons": "sign",
    "sign_tries": "sign",
    "compare_lags": "evaluate",
    "evaluate_horizons": "evaluate",
}


def add_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--example", action="store_true", help="use the bundled US quarterly data")
    _add_model_options(parser)
    add_sampling_options(parser)
    _add_response_options(parser)
    _add_extra_options(parser)
    add_output_options(parser)
    add_table_options(parser)


def run(args: argparse.Namespace) -> None:
    with output_folder(args, args.threads) as folder, folder.naming_what_is_kept():
        _check_combinations(args)
        from .var_run import fit_and_report

        fit_and_report(args, folder)
    folder.say_written()


def _check_combinations(args: argparse.Namespace) -> None:
    if args.file is None and not args.example:
        raise ValueError("give a data file, before the options, or --example")
    for option, needed in _NEEDS.items():
        if getattr(args, option) is not None and getattr(args, needed) is None:
            raise ValueError(f"{flag(option)} needs {flag(needed)}")
    if args.demean and args.evaluate is not None:
        raise ValueError("--demean would let --evaluate see later data, through the means")
    if args.training is not None and args.prior != "primiceri":
        raise ValueError("--training needs --prior primiceri")
    for option in DRIFTS:
        if args.prior == "flat" and getattr(args, option) not in (None, "constant"):
            raise ValueError(f"--prior flat holds everything constant; leave out {flag(option)}")
    if not 0 < args.coef_persistence <= 1:
        raise ValueError("--coef-persistence must be above 0 and at most 1")
    if args.coef_persistence < 1 and (args.prior == "flat" or args.coef_drift == "constant"):
        raise ValueError("--coef-persistence needs drifting coefficients")
    if args.sign and args.shock_size == "unit":
        raise ValueError("--sign needs shocks of one sd; use --shock-size average or date")


def _add_model_options(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("model").add_argument
    add("--lags", **count(1), default=2, help="number of lags (%(default)s)")
    priors = ("unit-free", "nakajima", "primiceri", "flat")
    add("--prior", choices=priors, default="unit-free", help="(%(default)s)")
    add("--training", **count(1), help="periods that set Primiceri's prior (40)")
    add("--no-intercept", action="store_true", help="leave out the drifting intercepts")
    add("--demean", action="store_true", help="subtract each variable's mean first")
    for option, group in DRIFTS.items():
        text = f"the drift of {group} (diagonal; full for primiceri, constant for flat)"
        add(flag(option), choices=("diagonal", "full", "constant"), help=text)
    add(
        "--coef-persistence",
        type=float,
        default=1.0,
        metavar="RHO",
        help="below 1, the coefficients are stationary AR(1) processes (1)",
    )
    add("--exog", **NAMES, help="exogenous columns")


def _add_response_options(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("impulse responses").add_argument
    add("--horizon", **count(1, 10**6), default=12, help="last step (%(default)s)")
    add(
        "--shock-size",
        choices=("average", "date", "unit"),
        default="average",
        help="the shock's average sd, its sd at each date, or 1 (%(default)s)",
    )
    add("--frozen", action="store_true", help="hold the coefficients at the date of the shock")
    add("--cumulative", action="store_true", help="sum the responses over the steps")
    add(
        "--sign",
        action="append",
        metavar="SHOCK:NAME=SIGN,...",
        help="identify a shock by +, - and 0, as in policy:tbill=+,inflation=-; repeatable",
    )
    add("--sign-horizons", **count(0, 10**6), nargs="+", help="where signs hold (0)")
    add("--sign-tries", **count(1), help="rotations a draw and date (1000)")
    add(
        "--stable",
        action="store_true",
        help="leave explosive draws out of responses, variance shares and forecasts",
    )
    add(
        "--irf-horizons",
        **count(0),
        nargs="+",
        help="steps to plot over time (1, and each third of the horizon)",
    )
    add("--irf-dates", nargs="+", metavar="DATE", help="dates to plot (three across the sample)")
    add("--quantiles", **QUANTILES, help="of every band, in tables and figures (0.16 0.5 0.84)")


def _add_extra_options(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("further results").add_argument
    add("--forecast", **count(1, metavar="STEPS"), help="forecast, with a fan chart")
    add(
        "--condition",
        action="append",
        metavar="NAME=V1,V2,...",
        help="a variable's path from the first step, blank where free; repeatable",
    )
    add(
        "--fevd",
        nargs="?",
        const="orthogonal",
        choices=("orthogonal", "generalised"),
        help="shares of the forecast error variance, up to --horizon (%(const)s)",
    )
    for name, text in (
        ("--connectedness", "Diebold and Yilmaz's measures at --horizon"),
        ("--historical", "the historical decomposition"),
        ("--correlations", "the residuals' correlations"),
        ("--stability", "the largest root and the explosive share at every date"),
    ):
        add(name, action="store_true", help=text)
    add("--evaluate", metavar="START", help="score out-of-sample forecasts from this date on")
    add("--evaluate-horizons", **count(1), nargs="+", help="steps to score (1 4)")
    add("--compare-lags", **count(1), nargs="+", help="rank these lag lengths")
