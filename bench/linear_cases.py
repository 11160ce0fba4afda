"""The Kalman likelihood and smoother of a regression with random-walk coefficients."""

from typing import Any

import numpy as np
from statsmodels.tsa.statespace.kalman_smoother import SMOOTHER_STATE, SMOOTHER_STATE_COV
from statsmodels.tsa.statespace.mlemodel import MLEModel

import tvpkit as tk
from outside import blas_of
from timing import alternate, check_agreement, per_unit, print_row


def _fill(peer: Any, x: np.ndarray) -> Any:
    n = x.shape[1]
    peer["design"], peer["obs_cov"] = np.ascontiguousarray(x.T[None]), np.eye(1)
    peer["transition"], peer["selection"], peer["state_cov"] = (
        np.eye(n),
        np.eye(n),
        0.01 * np.eye(n),
    )
    peer.initialize_known(np.zeros(n), np.eye(n))
    return peer


def _compare(periods: int, n: int) -> None:
    rng = np.random.default_rng(1)
    x = rng.normal(size=(periods, n))
    model = tk.StateSpace(
        x[:, None], 1, np.eye(n), 0.01 * np.eye(n), initial=tk.Known(0, np.eye(n))
    )
    y = model.simulate(periods, rng=1).observations.values[:, 0]
    statsmodels = _fill(MLEModel(y, n).ssm, x)
    statsmodels.smoother_output = SMOOTHER_STATE | SMOOTHER_STATE_COV
    peers = {f"statsmodels, on {blas_of('scipy.linalg')}": statsmodels}
    try:
        import ssfortran

        peers[f"ssfortran, on {blas_of('ssfortran')}"] = _fill(ssfortran.Representation(y, n), x)
    except ImportError:
        print_row(f"Kalman, T = {periods:,}, {n} states", "ssfortran", "", "", "absent")

    def smooth() -> tuple[Any, Any]:
        result = model.smooth(y)
        return result.mean, result.cov

    for name, peer in peers.items():
        check_agreement("the likelihood", model.loglike(y), peer.loglike(), 1e-6)
        theirs = peer.smooth()
        check_agreement("the smoothed mean", smooth()[0], theirs.smoothed_state.T, 1e-8)
        check_agreement("the smoothed covariance", smooth()[1], theirs.smoothed_state_cov.T, 1e-8)
        for work, ours, other in (
            ("likelihood", lambda: model.loglike(y), peer.loglike),
            ("smoother", smooth, peer.smooth),
        ):
            timed = alternate(per_unit(ours), per_unit(other))
            print_row(f"Kalman {work}, T = {periods:,}, {n} states", name, *timed.cells())


def kalman() -> None:
    for periods, n in ((10_000, 1), (1_000, 5), (1_000, 20)):
        _compare(periods, n)
