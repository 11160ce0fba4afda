"""Side-by-side timing. Import it first: it holds the BLAS to one thread."""

import os
import time
from collections.abc import Callable
from dataclasses import dataclass

for _variable in ("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS"):
    os.environ[_variable] = "1"

import numpy as np  # noqa: E402

# Does some work and returns the seconds that one unit of it took.
Timer = Callable[[], float]


def per_unit(work: Callable[[], object], units: int = 1, repeats: int = 1) -> Timer:
    def timer() -> float:
        start = time.perf_counter()
        for _ in range(repeats):
            work()
        return (time.perf_counter() - start) / (units * repeats)

    return timer


@dataclass(frozen=True)
class Comparison:
    ours: np.ndarray
    theirs: np.ndarray

    def __str__(self) -> str:
        ratios = self.theirs / self.ours
        return (
            f"{np.median(self.ours) * 1e3:.3g} ms against {np.median(self.theirs) * 1e3:.3g} ms: "
            f"{np.median(ratios):.1f}x ({ratios.min():.1f} to {ratios.max():.1f})"
        )


def alternate(ours: Timer, theirs: Timer, rounds: int = 7) -> Comparison:
    """Time the two in turn, after one round that warms both up."""
    times = np.array([(ours(), theirs()) for _ in range(rounds + 1)])[1:]
    return Comparison(times[:, 0], times[:, 1])
