"""The options that the commands share, for sampling and for output, and the calls they make."""

from __future__ import annotations

import argparse
import os
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from typing import TYPE_CHECKING, Any, TypeVar

from .console import say

if TYPE_CHECKING:
    from .._reports.folder import OutputFolder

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


def group(parser: argparse.ArgumentParser, title: str) -> Callable[..., None]:
    """What adds an option to a new group of the help. One with no settings is a switch."""
    options = parser.add_argument_group(title)

    def add(name: str, text: str = "", **settings: Any) -> None:
        if isinstance(settings.get("default"), int | str):
            text = f"{text} (%(default)s)".lstrip()
        options.add_argument(name, help=text, **settings or {"action": "store_true"})

    return add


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
    add = group(parser, "output")
    add("--out", "folder", default="results", metavar="DIR")
    add("--overwrite", "replace earlier results there")
    add("--figure-format", choices=("png", "pdf", "svg"), default="png")
    add("--no-figures", "write no figures")
    add("--quiet", "print only warnings and errors")


def output_folder(args: argparse.Namespace, threads: int | None) -> OutputFolder:
    from .._reports.folder import OutputFolder

    return OutputFolder(
        args.out,
        figure_format=None if args.no_figures else args.figure_format,
        threads=threads,
        source=args.file,
        say=partial(say, quiet=args.quiet),
        **picked(args, "overwrite", "checkpoint"),
    )


@contextmanager
def results_of_data(args: argparse.Namespace) -> Iterator[OutputFolder]:
    """The folder of a command that models a file or an example."""
    with output_folder(args, args.threads) as folder, folder.naming_what_is_kept():
        if args.file is None and not args.example:
            raise ValueError("give a data file, before the options, or --example")
        yield folder
    folder.say_written()


def add_sampling_options(parser: argparse.ArgumentParser) -> None:
    add = group(parser, "sampling")
    add("--draws", "sweeps used from each chain", **count(1), default=10_000)
    add("--burn", "sweeps discarded before them", **count(0), default=1_000)
    add("--chains", "number of chains", **count(1), default=4)
    add("--keep", "joint draws stored from each chain (up to 500)", **count(1))
    add("--seed", "makes the run repeatable (drawn and printed)", **count(0, None))
    add("--threads", "does not change the results (one a core)", **count(1))
    add("--checkpoint", "save the run there, and resume from it", metavar="FILE")


def progress(args: argparse.Namespace) -> bool | None:
    return False if args.quiet else None


def sampled(
    sample: Callable[..., Fit], args: argparse.Namespace, **options: Any
) -> tuple[Fit, list[Warning | str]]:
    """Call a model's `sample`, and hold back its warnings."""
    # Without --seed, a checkpoint that exists carries on with its own.
    resuming = args.checkpoint is not None and os.path.exists(os.path.expanduser(args.checkpoint))
    seed = fresh_seed() if args.seed is None and not resuming else args.seed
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


def fresh_seed() -> int:
    return int.from_bytes(os.urandom(4)) >> 1
