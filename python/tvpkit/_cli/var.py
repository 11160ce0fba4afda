"""``tvpkit var``: the data and the model that its options describe."""

from __future__ import annotations

import argparse
from typing import TYPE_CHECKING, Any

from .console import say
from .sampling import sample_and_save
from .table_options import _split_commas, describe_table, load_table, match_columns
from .var_options import DRIFTS, add_options, check_combinations

if TYPE_CHECKING:
    from pandas import DataFrame

    from .._var.model import TVPVAR

__all__ = ["SUMMARY", "USAGE", "add_options", "run"]

SUMMARY = "Estimate a TVP-VAR with stochastic volatility, and its impulse responses."
USAGE = "tvpkit var (FILE | --example) [--lags N] [--out DIR] [options]"


def run(args: argparse.Namespace) -> None:
    check_combinations(args)
    from .var_report import VarReport

    data, exog = _load(args)
    model = _model(data, exog.iloc[: len(data)], args)
    report = VarReport(model, exog.iloc[len(data) :], args)
    with report.folder.naming_what_is_kept():
        report.write(sample_and_save(model.sample, args, report.folder))
    say(f"Wrote to {report.folder.path}: {', '.join(report.folder.written)}", args.quiet)


def _load(args: argparse.Namespace) -> tuple[DataFrame, DataFrame]:
    """The variables, and the exogenous columns, which may run on past them."""
    from .. import datasets

    names, columns = _split_commas(args.exog) or [], _split_commas(args.columns)
    if both := [name for name in names if name in (columns or [])]:
        raise ValueError(f"{both[0]!r} is in both --columns and --exog; leave it out of one")
    chosen = argparse.Namespace(**vars(args) | {"columns": columns and columns + names})
    table = load_table(chosen, datasets.us_macro if args.example else None)
    exog = table[match_columns(table, names)]
    data = table.drop(columns=exog.columns)
    if names:
        if data.isna().all(axis=None):
            raise ValueError("--exog leaves no variable to model")
        data = data.loc[: data.last_valid_index()]
    say(describe_table(data), args.quiet)
    if ahead := len(exog) - len(data):
        say(
            f"Note: --exog has {ahead} further row{'s' * (ahead > 1)}, kept for forecasts",
            args.quiet,
        )
    if data.index.dtype.kind == "i":  # without dates, observations count from 1, as for --start
        data, exog = (frame.set_axis(frame.index + 1) for frame in (data, exog))
    if args.demean:
        means = data.mean()
        # An infinite value is the model's to report, in its own row.
        data = data - means.where(means.abs() < float("inf"), 0)
        listed = ", ".join(f"{mean:.6g} from {name}" for name, mean in means.items())
        say(f"Note: subtracted the means: {listed}", args.quiet)
    return data, exog


def _model(data: DataFrame, exog: DataFrame, args: argparse.Namespace) -> TVPVAR:
    from .. import priors
    from .._dates import date_text
    from .._var.model import TVPVAR

    kinds: dict[str, Any] = {
        "unit-free": priors.UnitFree,
        "nakajima": priors.Nakajima,
        "primiceri": priors.Primiceri,
        "flat": priors.Flat,
    }
    model = TVPVAR(
        data,
        args.lags,
        intercept=not args.no_intercept,
        exog=exog if args.exog else None,
        prior=kinds[args.prior](**({"training": args.training} if args.training else {})),
        coef_persistence=args.coef_persistence,
        **{option: getattr(args, option) for option in DRIFTS},
    )
    design = model._design
    drifts = ", ".join(f"{getattr(model._drifts, key)} for {name}" for key, name in DRIFTS.items())
    lines = [
        f"Model: {args.lags} lag{'s' * (args.lags > 1)}, {'no ' * args.no_intercept}intercepts, "
        f"{args.prior} prior" + f"; exogenous: {', '.join(exog.columns)}" * bool(args.exog),
        f"Drift: {drifts}",
    ]
    if design.training:
        start = date_text(design.time[0])
        lines.append(f"Note: {design.training} periods set the prior; the sample starts at {start}")
    if count := len(design.gaps):
        lines.append(f"Note: drawing {count} missing value{'s' * (count > 1)}; see missing.csv")
    say("\n".join(lines), args.quiet)
    return model
