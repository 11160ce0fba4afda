"""Runs the chains of any sampler, from the start or from where they stopped."""

import numbers
import os
import time
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any

from .._arguments import RandomSource, seed_words, whole_number
from .._execution import progress_bar, thread_count
from .._native import build_info, core
from .checkpoint import Checkpoint
from .record import Draws, Labels, Record

DEFAULT_KEEP = 500
_DEFAULT_KEPT_BYTES = 10**9
# With a checkpoint, the chains stop together about this often.
_SECONDS_A_LEG = 2.0


@dataclass(frozen=True)
class Target:
    """A posterior. `identity` holds the data, options and prior that define it."""

    sampler: core.Sampler
    labels: Labels
    identity: Any


def run_chains(
    target: Target,
    *,
    draws: int,
    burn: int,
    chains: int,
    keep: int | None,
    rng: RandomSource,
    threads: int | None,
    progress: bool | None,
    checkpoint: str | os.PathLike[str] | None,
) -> Draws:
    draws, chains = whole_number("draws", draws, 1), whole_number("chains", chains, 1)
    if keep is None:
        size = sum(size for _, size, _ in target.sampler.layout())
        keep = max(1, min(draws, DEFAULT_KEEP, _DEFAULT_KEPT_BYTES // (8 * chains * size)))
    elif whole_number("keep", keep, 1) > draws:
        raise ValueError(f"keep ({keep}) cannot exceed draws ({draws})")
    settings = {
        "draws": draws,
        "burn": whole_number("burn", burn, 0),
        "chains": chains,
        "keep": int(keep),
        "spacing": [draws, int(keep)],  # of the kept draws, as a fraction; it outlasts an extension
        "rng": int(rng) if isinstance(rng, numbers.Integral) else None,
        "seed": seed_words(rng),
        "build": build_info(),
    }
    return _run(target, settings, None, rng is not None, threads, progress, checkpoint)


def extend_chains(
    target: Target,
    earlier: Draws,
    draws: int,
    threads: int | None,
    progress: bool | None,
    checkpoint: str | os.PathLike[str] | None,
) -> Draws:
    total = earlier.settings["draws"] + whole_number("draws", draws, 1)
    span, count = earlier.settings["spacing"]
    settings = earlier.settings | {
        "draws": total,
        "keep": -(-total * count // span),
        "build": build_info(),
    }
    return _run(target, settings, earlier, True, threads, progress, checkpoint)


def _run(
    target: Target,
    settings: dict[str, Any],
    earlier: Draws | None,
    seed_was_given: bool,
    threads: int | None,
    progress: bool | None,
    checkpoint: str | os.PathLike[str] | None,
) -> Draws:
    threads, burn, chains = thread_count(threads), settings["burn"], settings["chains"]
    working = min(threads, chains) * target.labels.working_bytes()
    record = Record(target.sampler, chains, settings["draws"], settings["keep"], working)
    span, count = settings["spacing"]
    kept = [i * span // count for i in range(settings["keep"])]
    done, end = 0, burn + settings["draws"]
    if earlier is not None:
        record.continue_from(earlier)
        done = burn + earlier.settings["draws"]
    store = None if checkpoint is None else Checkpoint(checkpoint, target.identity)
    if store is not None:
        done = max(done, store.resume(record, settings, seed_was_given))

    first, leg = done, end if store is None else 1
    with progress_bar(progress, chains * (end - first), "Sampling", " sweeps") as report:
        while done < end:
            began, last = time.monotonic(), min(done + leg, end)
            shifted = None if report is None else partial(_shifted, report, chains * (done - first))
            target.sampler.run(settings["seed"], done, last, burn, kept, record, threads, shifted)
            pace = (last - done) / max(time.monotonic() - began, 1e-6)
            done, leg = last, max(1, min(10 * leg, int(_SECONDS_A_LEG * pace)))
            if store is not None and (done == end or store.is_due()):
                store.save(record, settings, done)
    return record.labelled(target.labels, kept, settings)


def _shifted(report: Callable[[int], object], before: int, sweeps: int) -> object:
    return report(before + sweeps)
