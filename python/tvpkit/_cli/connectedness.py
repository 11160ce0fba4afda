"""``tvpkit connectedness``: its options, and which of them go together."""

import argparse
from collections.abc import Callable
from contextlib import suppress
from typing import Any

from . import options
from .options import QUANTILES, count, flag, group
from .table_options import add_table_options

SUMMARY = "Measure the connectedness of many series over time, in seconds, with a filtered VAR."
USAGE = "tvpkit connectedness (FILE | --example) [--lags N] [--horizon N] [--out DIR] [options]"

_USUAL_FIGURES = 7
# The options that only some estimators use.
_ESTIMATORS_OF = {
    **dict.fromkeys(("forgetting", "decay"), ("discount", "koop-korobilis")),
    **dict.fromkeys(("training", "credible", "quantiles", "draws"), ("discount",)),
    "prior": ("koop-korobilis",),
    "window": ("rolling", "koop-korobilis"),
    "whole_sample": ("rolling",),
}
_NEEDS = {"quantiles": "credible", "draws": "credible"}
_EXCLUSIVE = [("window", "whole_sample"), ("whole_sample", "pairs")]
_EXCLUSIVE_MEASURES = [("orthogonal", "joint"), ("orthogonal", "extended_joint")]
_EXCLUSIVE_MEASURES += [("extended_joint", "bands")]


def add_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--example", action="store_true", help="use the bundled US quarterly data")
    parser.set_defaults(checkpoint=None)
    add = group(parser, "estimator")
    add("--estimator", choices=("discount", "koop-korobilis", "rolling"), default="discount")
    text = "discount chooses among several, and auto tries 1 to 4 (1)"
    add("--lags", text, **_or_auto(count(1)["type"], "N"))
    for name, what in (("--forgetting", "the coefficients"), ("--decay", "the covariance")):
        text = f"discount factor of {what}, or several (auto; 0.99 for koop-korobilis)"
        add(name, text, **_or_auto(_factor, "X"))
    add("--training", "for discount: first rows, which scale the prior (50)", **count(5))
    add("--prior", "for koop-korobilis (bayes)", choices=("bayes", "minnesota", "uninformative"))
    add("--window", "rows of each rolling window (200), or of the bayes prior (all)", **count(1))
    add("--whole-sample", "for rolling: one VAR of all the rows")
    text = "missing values: leave their rows out, or use 0 or the value before"
    add("--gaps", text, choices=("refuse", "drop", "zero", "previous"), default="refuse")

    add = group(parser, "measures")
    add("--horizon", "periods ahead of the variance shares", **count(1, 10**6), default=10)
    add_measure_options(add)

    add = group(parser, "uncertainty")
    add_uncertainty_options(add)
    add("--quantiles", "of those bands (0.16 0.5 0.84)", **QUANTILES | {"default": None})
    add("--draws", "behind them, at each date (500)", **count(2))
    add("--seed", "of the floor and the bands", **count(0, None), default=0)
    add("--threads", "does not change the results (one a core)", **count(1))
    options.add_output_options(parser)
    add_table_options(parser)


def add_measure_options(add: Callable[..., None]) -> None:
    add("--orthogonal", "recursive shocks, in the columns' order, in place of generalised ones")
    text = "split by frequency at these periods: 5 20 gives 1-5, 5-20 and longer"
    add("--bands", text, type=float, nargs="+", metavar="PERIODS")
    add("--joint", "add the joint measures")
    add("--extended-joint", "rescale every share to the joint measures")
    text = "pairs to plot, or how many of the strongest (6)"
    add("--pairs", text, nargs="+", action="extend", metavar="FROM:TO")
    add("--edges", "arrows of the network (two a variable, from 15 to 60)", **count(1))
    add("--portfolios", "of least variance, correlation and connectedness, and hedge ratios")
    add("--long-only", "those portfolios hold no short position")


def add_uncertainty_options(add: Callable[..., None]) -> None:
    add("--refits", "of the noise floor; 0 leaves it out", **count(0), default=5)
    text = "for discount: credible bands, at this many dates (25 to 500, by the model's size)"
    add("--credible", text, **count(2, metavar="DATES"), nargs="?", const=True)


def run(args: argparse.Namespace) -> None:
    with options.results_of_data(args) as folder:
        _check_combinations(args)
        folder.expect_figures(0 if args.whole_sample else _USUAL_FIGURES)
        from .connectedness_run import fit_and_report

        fit_and_report(args, folder)


def _check_combinations(args: argparse.Namespace) -> None:
    for option, estimators in _ESTIMATORS_OF.items():
        if getattr(args, option) and args.estimator not in estimators:
            raise ValueError(f"{flag(option)} needs --estimator {' or '.join(estimators)}")
    for option in ("lags", "forgetting", "decay"):
        if len(values := getattr(args, option) or []) > 1 and "auto" in values:
            raise ValueError(f"{flag(option)} takes either numbers or auto")
        if (len(values) > 1 or "auto" in values) and args.estimator != "discount":
            raise ValueError(f"a search over {flag(option)} needs --estimator discount")
    _check_pairs(args, _EXCLUSIVE, _NEEDS)
    check_measures(args)
    if args.window and args.prior not in (None, "bayes"):
        raise ValueError(f"--prior {args.prior} uses no --window")


def check_measures(args: argparse.Namespace) -> None:
    _check_pairs(args, _EXCLUSIVE_MEASURES, {"long_only": "portfolios"})


def _check_pairs(
    args: argparse.Namespace, exclusive: list[tuple[str, str]], needs: dict[str, str]
) -> None:
    for first, second in exclusive:
        if getattr(args, first) and getattr(args, second):
            raise ValueError(f"give either {flag(first)} or {flag(second)}, not both")
    for option, needed in needs.items():
        if getattr(args, option) and not getattr(args, needed):
            raise ValueError(f"{flag(option)} needs {flag(needed)}")


def _or_auto(parse: Callable[[str], Any], metavar: str) -> dict[str, Any]:
    return {"type": lambda x: x if x == "auto" else parse(x), "nargs": "+", "metavar": metavar}


def _factor(text: str) -> float:
    with suppress(ValueError):
        if 0 < float(text) <= 1:
            return float(text)
    raise argparse.ArgumentTypeError(f"give a number above 0 and at most 1, or auto, not {text!r}")
