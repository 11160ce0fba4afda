"""Side-by-side timing."""

import time
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

# Does some work and returns the seconds that one unit of it took.
Timer = Callable[[], float]


class PeerAbsentError(Exception):
    """A peer is not installed. The message names it."""


def per_unit(
    work: Callable[[], object],
    units: int = 1,
    at_least: float = 0.15,
    clock: Callable[[], float] = time.perf_counter,
) -> Timer:
    """Repeats the work until it has taken `at_least` seconds."""

    def timer() -> float:
        start, repeats = clock(), 0
        while not repeats or clock() - start < at_least:
            work()
            repeats += 1
        return (clock() - start) / (units * repeats)

    return timer


@dataclass(frozen=True)
class Comparison:
    ours: np.ndarray
    theirs: np.ndarray

    def cells(self) -> list[str]:
        ratios = self.theirs / self.ours
        times = [f"{np.median(seconds) * 1e3:.3g}" for seconds in (self.ours, self.theirs)]
        return [*times, f"{np.median(ratios):.1f}x ({ratios.min():.1f}-{ratios.max():.1f})"]


def alternate(ours: Timer, theirs: Timer, rounds: int = 5) -> Comparison:
    """Time the two in turn."""
    times = np.array([(ours(), theirs()) for _ in range(rounds)])
    return Comparison(times[:, 0], times[:, 1])


def check_agreement(what: str, ours: object, theirs: object, tolerance: object) -> None:
    gap = np.abs(np.asarray(ours, dtype=float) - np.asarray(theirs, dtype=float))
    if not np.all(gap <= tolerance):
        raise SystemExit(f"{what} differs from the peer's by up to {gap.max():.3g}: not timed")


def print_row(*cells: object) -> None:
    print(f"| {' | '.join(map(str, cells))} |", flush=True)
