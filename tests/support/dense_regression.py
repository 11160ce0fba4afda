"""A TVP regression as one generalised least-squares problem, and data to try it on."""

import numpy as np


def simulated(seed, periods=60, drift_sds=(0.5, 0.3), fixed=0, transition=None):
    """y, and regressors of which the first is a constant."""
    rng, p = np.random.default_rng(seed), len(drift_sds)
    x = rng.standard_normal((periods, p + fixed))
    x[:, 0] = 1
    coef = np.ones((periods, p + fixed))
    step = np.eye(p) if transition is None else transition
    for t in range(1, periods):
        coef[t, :p] = step @ coef[t - 1, :p] + drift_sds * rng.standard_normal(p)
    return (x * coef).sum(axis=1) + rng.standard_normal(periods), x[:, :p], x[:, p:]


class Dense:
    """The posterior of (a_0, ..., a_T, b) under a flat prior on a_0 and b."""

    def __init__(self, y, z, x, obs_var, drift_cov, transition):
        (periods, p), seen = z.shape, ~np.isnan(y)
        states = np.eye((periods + 1) * p, (periods + 1) * p + x.shape[1])
        self.states = states.reshape(periods + 1, p, -1)
        self.steps = self.states[1:] - transition @ self.states[:-1]
        design = np.einsum("tp,tpn->tn", z, self.states[1:])
        design[:, (periods + 1) * p :] = x
        self.design, self.y = design[seen], y[seen]
        precision = self.design.T @ self.design / obs_var
        precision += sum(step.T @ np.linalg.solve(drift_cov, step) for step in self.steps)
        self.cov = np.linalg.inv(precision)
        self.mean = self.cov @ self.design.T @ self.y / obs_var

    def second_moment(self, left, right):
        """The sum over periods of E[(left_t s)(right_t s)'] for the unknowns s."""
        return (left @ (self.cov + np.outer(self.mean, self.mean)) @ right.swapaxes(1, 2)).sum(0)

    def mean_squared_error(self):
        variances = np.diag(self.design @ self.cov @ self.design.T)
        return np.mean((self.y - self.design @ self.mean) ** 2 + variances)
