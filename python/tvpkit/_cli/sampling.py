"""The options, the run and the convergence report of every command that samples."""

from __future__ import annotations

import argparse
import os
import secrets
import warnings
from collections.abc import Callable
from typing import TYPE_CHECKING, TypeVar

from .console import say
from .csv_files import write_csv
from .output import OutputFolder

if TYPE_CHECKING:
    from pandas import DataFrame

    from .._mcmc.fit import MCMCFit

Fit = TypeVar("Fit", bound="MCMCFit")

SAMPLING_FILES = ["fit.nc", "summary.csv"]
_SHOWN_OF_EACH_KIND = 3
_FORMATS = {"geweke_p": ".3f", "inefficiency": ".1f", "ess": ".0f", "r_hat": ".3f"}


def at_least(minimum: int, maximum: int | None = 10**15) -> Callable[[str], int]:
    """An argparse type for whole numbers."""

    def parse(text: str) -> int:
        if not text.isdecimal() or int(text) < minimum:
            raise argparse.ArgumentTypeError(f"give a whole number from {minimum} up, not {text!r}")
        if maximum is not None and int(text) > maximum:
            raise argparse.ArgumentTypeError(f"give at most {maximum:,}, not {text}")
        return int(text)

    return parse


def add_sampling_options(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("sampling")
    for flag, minimum, default, text in (
        ("--draws", 1, 10_000, "sweeps used from each chain (%(default)s)"),
        ("--burn", 0, 1_000, "sweeps discarded before them (%(default)s)"),
        ("--chains", 1, 4, "number of chains (%(default)s)"),
        ("--keep", 1, None, "joint draws stored from each chain (up to 500)"),
        ("--seed", 0, None, "makes the run repeatable (drawn and printed)"),
        ("--threads", 1, None, "does not change the results (one a core)"),
    ):
        parse = at_least(minimum, None) if flag == "--seed" else at_least(minimum)
        group.add_argument(flag, type=parse, default=default, metavar="N", help=text)
    group.add_argument(
        "--checkpoint", metavar="FILE", help="save the run there, and resume from it"
    )


def progress(args: argparse.Namespace) -> bool | None:
    return False if args.quiet else None


def sample_and_save(
    sample: Callable[..., Fit], args: argparse.Namespace, folder: OutputFolder
) -> Fit:
    """Call a model's `sample`, write `SAMPLING_FILES` and report on convergence."""
    # Without --seed, a checkpoint that exists carries on with its own.
    resuming = args.checkpoint is not None and os.path.exists(os.path.expanduser(args.checkpoint))
    seed = secrets.randbelow(2**31) if args.seed is None and not resuming else args.seed
    source = f"resuming {args.checkpoint}" if resuming else f"with --seed {seed}"
    say(
        f"Sampling {args.chains} chain{'s' * (args.chains > 1)} of {args.draws:,} draws "
        f"after a burn-in of {args.burn:,}, {source}",
        args.quiet,
    )
    options = {
        name: getattr(args, name) for name in ("burn", "chains", "keep", "threads", "checkpoint")
    }
    # Held back, so that they follow the table they refer to.
    with warnings.catch_warnings(record=True) as held:
        fit = sample(args.draws, rng=seed, progress=progress(args), **options)
    folder.write("fit.nc", fit.save)
    summary = fit.summary()
    write_csv(folder, "summary.csv", summary)
    say(f"\n{_short_table(summary)}\n", args.quiet)
    for warning in held:
        warnings.warn(warning.message, stacklevel=1)
    return fit


def _short_table(summary: DataFrame) -> str:
    import pandas as pd

    from .._plots.selection import slowest_parameters

    rows = summary.loc[slowest_parameters(summary, _SHOWN_OF_EACH_KIND)].rename_axis(None)
    formatters = {name: f"{{:{_FORMATS.get(name, '.3g')}}}".format for name in rows.columns}
    with pd.option_context("display.unicode.east_asian_width", True, "display.max_colwidth", None):
        table = rows.to_string(formatters=formatters)
    if len(rows) < len(summary):
        table += (
            f"\nThe slowest-mixing of each kind; summary.csv has all {len(summary)} parameters."
        )
    return table
