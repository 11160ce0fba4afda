"""Particle filtering and smoothing of stochastic volatility, T = 100, resampling every period."""

import json
import os
import sys
from contextlib import closing
from typing import Any

import numpy as np

import tvpkit as tk
from outside import OutsidePeer, particles_package
from timing import alternate, check_agreement, per_unit, print_row

DELTA = 0.9
STATIONARY_VAR = 1 / (1 - DELTA**2)


class InPython(tk.NonlinearModel):
    def presample(self) -> tk.dists.Normal:
        return tk.dists.Normal(0, STATIONARY_VAR**0.5)

    def transition(self, t: int, prev: Any) -> tk.dists.Normal:
        return tk.dists.Normal(DELTA * prev, 1)

    def observation(self, t: int, state: Any) -> tk.dists.Normal:
        return tk.dists.Normal(0, np.exp(state / 2))


def _compare(
    peer: OutsidePeer, name: str, model: tk.NonlinearModel, size: int, smooth: bool
) -> None:
    y = model.simulate(100, rng=1).observations.values[:, 0]
    request = json.dumps({"y": y.tolist(), "delta": DELTA, "size": size, "smooth": smooth})

    def ours() -> Any:
        return (model.smooth if smooth else model.filter)(
            y, size=size, ess_threshold=1, rng=1, progress=False
        )

    # The first answer also compiles the peer. The estimates' sds are about 10 and 2 over root N.
    _, loglike, first = peer.ask(request)
    check_agreement("the particle likelihood", ours().loglike, loglike, 60 / size**0.5)
    if smooth:
        check_agreement("the smoothed first state", ours().mean[0, 0], first, 12 / size**0.5)
    timed = alternate(per_unit(ours), lambda: peer.ask(request)[0], 2 if smooth else 5)
    print_row(f"{name}, N = {size:,}", peer.name, *timed.cells())


def particles() -> None:
    built_in = tk.models.StochasticVolatility(DELTA, initial=(0, STATIONARY_VAR))
    with closing(particles_package(os.environ.get("PARTICLES_PYTHON", sys.executable))) as peer:
        for size in (1_000, 100_000):
            _compare(peer, "particle filter", built_in, size, False)
            _compare(peer, "the same model in Python", InPython(), size, False)
        _compare(peer, "O(N^2) particle smoother", built_in, 1_000, True)
