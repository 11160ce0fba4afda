"""The options that the commands share, for sampling and for output, and the calls they make."""

import argparse
import os
import secrets
import warnings
from collections.abc import Callable
from functools import partial
from typing import Any, TypeVar

from .._reports.folder import OutputFolder
from .console import say

Fit = TypeVar("Fit")

DRIFTS = {"coef_drift": "the coefficients", "a_drift": "A_t", "h_drift": "the log variances"}
NAMES: dict[str, Any] = {"nargs": "+", "action": "extend", "metavar": "NAME"}
QUANTILES: dict[str, Any] = {"type": float, "nargs": 3, "default": [0.16, 0.5, 0.84]}
QUANTILES["metavar"] = ("LOW", "MID", "HIGH")


def flag(option: str) -> str:
    return "--" + option.replace("_", "-")


def picked(args: argparse.Namespace, *options: str) -> dict[str, Any]:
    """As keywords, for a call that names them as the flags do."""
    return {option: getattr(args, option) for option in options}


def count(minimum: int, maximum: int | None = 10**15, metavar: str = "N") -> dict[str, Any]:
    """The settings of an option that takes whole numbers."""

    def parse(text: str) -> int:
        if not text.isdecimal() or int(text) < minimum:
            raise argparse.ArgumentTypeError(f"give a whole number from {minimum} up, not {text!r}")
        if maximum is not None and int(text) > maximum:
            raise argparse.ArgumentTypeError(f"give at most {maximum:,}, not {text}")
        return int(text)

    return {"type": parse, "metavar": metavar}


def add_output_options(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("output")
    group.add_argument("--out", default="results", metavar="DIR", help="folder (%(default)s)")
    group.add_argument("--overwrite", action="store_true", help="replace earlier results there")
    group.add_argument(
        "--figure-format", choices=("png", "pdf", "svg"), default="png", help="(%(default)s)"
    )
    group.add_argument("--no-figures", action="store_true", help="write no figures")
    group.add_argument("--quiet", action="store_true", help="print only warnings and errors")


def output_folder(args: argparse.Namespace, threads: int | None) -> OutputFolder:
    return OutputFolder(
        args.out,
        figure_format=None if args.no_figures else args.figure_format,
        threads=threads,
        source=args.file,
        say=partial(say, quiet=args.quiet),
        **picked(args, "overwrite", "checkpoint"),
    )


def add_sampling_options(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("sampling").add_argument
    add("--draws", **count(1), default=10_000, help="sweeps used from each chain (%(default)s)")
    add("--burn", **count(0), default=1_000, help="sweeps discarded before them (%(default)s)")
    add("--chains", **count(1), default=4, help="number of chains (%(default)s)")
    add("--keep", **count(1), help="joint draws stored from each chain (up to 500)")
    add("--seed", **count(0, None), help="makes the run repeatable (drawn and printed)")
    add("--threads", **count(1), help="does not change the results (one a core)")
    add("--checkpoint", metavar="FILE", help="save the run there, and resume from it")


def progress(args: argparse.Namespace) -> bool | None:
    return False if args.quiet else None


def sampled(
    sample: Callable[..., Fit], args: argparse.Namespace, **options: Any
) -> tuple[Fit, list[Warning | str]]:
    """Call a model's `sample`, and hold back its warnings."""
    # Without --seed, a checkpoint that exists carries on with its own.
    resuming = args.checkpoint is not None and os.path.exists(os.path.expanduser(args.checkpoint))
    seed = secrets.randbelow(2**31) if args.seed is None and not resuming else args.seed
    source = f"resuming {args.checkpoint}" if resuming else f"with --seed {seed}"
    say(
        f"Sampling {args.chains} chain{'s' * (args.chains > 1)} of {args.draws:,} draws "
        f"after a burn-in of {args.burn:,}, {source}",
        args.quiet,
    )
    options |= picked(args, "burn", "chains", "keep", "threads", "checkpoint")
    with warnings.catch_warnings(record=True) as held:
        fit = sample(args.draws, rng=seed, progress=progress(args), **options)
    return fit, [warning.message for warning in held]
