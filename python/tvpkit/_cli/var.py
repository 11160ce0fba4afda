"""``tvpkit var``: its options, and the model that they describe."""

from __future__ import annotations

import argparse
from typing import TYPE_CHECKING

from .console import say
from .output import add_output_options
from .sampling import add_sampling_options, at_least, sample_and_save
from .table_options import add_table_options, describe_table, load_table

if TYPE_CHECKING:
    from .._var.model import TVPVAR

SUMMARY = "Estimate a TVP-VAR with stochastic volatility, and its impulse responses."
USAGE = "tvpkit var (FILE | --example) [--lags N] [--out DIR] [options]"


def add_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--example", action="store_true", help="use the bundled US quarterly data")
    add = parser.add_argument_group("model").add_argument
    add("--lags", type=at_least(1), default=2, metavar="N", help="number of lags (%(default)s)")
    add("--prior", choices=("unit-free", "nakajima"), default="unit-free", help="(%(default)s)")
    add("--no-intercept", action="store_true", help="leave out the drifting intercepts")
    add("--demean", action="store_true", help="subtract each column's mean first")
    add(
        "--coef-drift",
        choices=("diagonal", "full"),
        default="diagonal",
        help="form of the coefficients' drift covariance (%(default)s)",
    )
    add_sampling_options(parser)
    add = parser.add_argument_group("impulse responses").add_argument
    add("--horizon", type=at_least(1), default=12, metavar="N", help="last step (%(default)s)")
    add(
        "--shock-size",
        choices=("average", "date", "unit"),
        default="average",
        help="the shock's average sd, its sd at each date, or 1 (%(default)s)",
    )
    add("--frozen", action="store_true", help="hold the coefficients at the date of the shock")
    add("--cumulative", action="store_true", help="sum the responses over the steps")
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
    add_output_options(parser)
    add_table_options(parser)


def run(args: argparse.Namespace) -> None:
    if args.file is None and not args.example:
        raise ValueError("give a data file, before the options, or --example")
    from .var_report import VarReport

    model = _model(args)
    report = VarReport(model, args)
    report.write(sample_and_save(model.sample, args, report.folder))
    say(f"Wrote to {report.folder.path}: {', '.join(report.folder.written)}", args.quiet)


def _model(args: argparse.Namespace) -> TVPVAR:
    from .. import datasets, priors
    from .._var.model import TVPVAR

    data = load_table(args, datasets.us_macro if args.example else None)
    say(describe_table(data), args.quiet)
    if data.index.dtype.kind == "i":
        data.index += 1  # without dates, observations count from 1, as for --start
    if args.demean:
        means = data.mean()
        # An infinite value is the model's to report, in its own row.
        data = data - means.where(means.abs() < float("inf"), 0)
        listed = ", ".join(f"{mean:.6g} from {name}" for name, mean in means.items())
        say(f"Note: subtracted the means: {listed}", args.quiet)
    model = TVPVAR(
        data,
        args.lags,
        intercept=not args.no_intercept,
        prior=priors.Nakajima() if args.prior == "nakajima" else priors.UnitFree(),
        coef_drift=args.coef_drift,
    )
    say(
        f"Model: {args.lags} lag{'s' * (args.lags > 1)}, {'no ' * args.no_intercept}intercepts, "
        f"{args.coef_drift} coefficient drift, {args.prior} prior",
        args.quiet,
    )
    return model
