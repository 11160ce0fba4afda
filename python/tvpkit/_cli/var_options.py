"""The options of ``tvpkit var``."""

import argparse

from .output import add_output_options
from .sampling import add_sampling_options, at_least
from .table_options import add_table_options

# An option, and the one without which it would do nothing.
_NEEDS = {
    "condition": "forecast",
    "sign_horizons": "sign",
    "sign_tries": "sign",
    "compare_lags": "evaluate",
    "evaluate_horizons": "evaluate",
}
DRIFTS = {"coef_drift": "the coefficients", "a_drift": "A_t", "h_drift": "the log variances"}


def add_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--example", action="store_true", help="use the bundled US quarterly data")
    _add_model_options(parser)
    add_sampling_options(parser)
    _add_response_options(parser)
    _add_extra_options(parser)
    add_output_options(parser)
    add_table_options(parser)


def check_combinations(args: argparse.Namespace) -> None:
    if args.file is None and not args.example:
        raise ValueError("give a data file, before the options, or --example")
    for option, needed in _NEEDS.items():
        if getattr(args, option) is not None and getattr(args, needed) is None:
            raise ValueError(f"{_flag(option)} needs {_flag(needed)}")
    if args.demean and args.evaluate is not None:
        raise ValueError("--demean would let --evaluate see later data, through the means")
    if args.training is not None and args.prior != "primiceri":
        raise ValueError("--training needs --prior primiceri")
    for option in DRIFTS:
        if args.prior == "flat" and getattr(args, option) not in (None, "constant"):
            raise ValueError(f"--prior flat holds everything constant; leave out {_flag(option)}")
    if not 0 < args.coef_persistence <= 1:
        raise ValueError("--coef-persistence must be above 0 and at most 1")
    if args.coef_persistence < 1 and (args.prior == "flat" or args.coef_drift == "constant"):
        raise ValueError("--coef-persistence needs drifting coefficients")
    if args.sign and args.shock_size == "unit":
        raise ValueError("--sign needs shocks of one sd; use --shock-size average or date")


def _flag(option: str) -> str:
    return "--" + option.replace("_", "-")


def _add_model_options(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("model").add_argument
    add("--lags", type=at_least(1), default=2, metavar="N", help="number of lags (%(default)s)")
    priors = ("unit-free", "nakajima", "primiceri", "flat")
    add("--prior", choices=priors, default="unit-free", help="(%(default)s)")
    add("--training", type=at_least(1), metavar="N", help="periods that set Primiceri's prior (40)")
    add("--no-intercept", action="store_true", help="leave out the drifting intercepts")
    add("--demean", action="store_true", help="subtract each variable's mean first")
    for option, group in DRIFTS.items():
        text = f"the drift of {group} (diagonal; full for primiceri, constant for flat)"
        add(_flag(option), choices=("diagonal", "full", "constant"), help=text)
    add(
        "--coef-persistence",
        type=float,
        default=1.0,
        metavar="RHO",
        help="below 1, the coefficients are stationary AR(1) processes (1)",
    )
    add("--exog", nargs="+", action="extend", metavar="NAME", help="exogenous columns")


def _add_response_options(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("impulse responses").add_argument
    add(
        "--horizon",
        type=at_least(1, 10**6),
        default=12,
        metavar="N",
        help="last step (%(default)s)",
    )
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
    add(
        "--sign-horizons",
        type=at_least(0, 10**6),
        nargs="+",
        metavar="N",
        help="where signs hold (0)",
    )
    add("--sign-tries", type=at_least(1), metavar="N", help="rotations a draw and date (1000)")
    add(
        "--stable",
        action="store_true",
        help="leave explosive draws out of responses, variance shares and forecasts",
    )
    add(
        "--irf-horizons",
        type=at_least(0),
        nargs="+",
        metavar="N",
        help="steps to plot over time (1, and each third of the horizon)",
    )
    add("--irf-dates", nargs="+", metavar="DATE", help="dates to plot (three across the sample)")
    add(
        "--quantiles",
        type=float,
        nargs=3,
        default=[0.16, 0.5, 0.84],
        metavar=("LOW", "MID", "HIGH"),
        help="of every band, in tables and figures (0.16 0.5 0.84)",
    )


def _add_extra_options(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("further results").add_argument
    add("--forecast", type=at_least(1), metavar="STEPS", help="forecast, with a fan chart")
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
    for flag, text in (
        ("--connectedness", "Diebold and Yilmaz's measures at --horizon"),
        ("--historical", "the historical decomposition"),
        ("--correlations", "the residuals' correlations"),
        ("--stability", "the largest root and the explosive share at every date"),
    ):
        add(flag, action="store_true", help=text)
    add("--evaluate", metavar="START", help="score out-of-sample forecasts from this date on")
    add(
        "--evaluate-horizons", type=at_least(1), nargs="+", metavar="N", help="steps to score (1 4)"
    )
    add("--compare-lags", type=at_least(1), nargs="+", metavar="N", help="rank these lag lengths")
