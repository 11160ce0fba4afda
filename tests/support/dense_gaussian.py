"""A small state-space model as one joint normal distribution, and random such models."""

import numpy as np
from scipy.linalg import block_diag, null_space

import tvpkit as tk


def random_cov(rng, size, singular):
    kind = rng.integers(3)
    if kind == 0:
        return np.diag(rng.uniform(0.3, 2, size) * (rng.random(size) > 0.4 * singular))
    if kind == 1 and singular:
        root = rng.normal(size=(size, size - 1))
        return root @ root.T
    root = rng.normal(size=(size, size))
    return root @ root.T + 0.3 * np.eye(size)


class DenseModel:
    """Each quantity is an affine map of independent normals w and flat unknowns x.

    A map is one matrix with columns (w, x, 1).
    """

    def __init__(self, seed, singular, periods=7):
        rng = np.random.default_rng(seed)
        n, p = rng.integers(1, 4, 2)
        g = rng.integers(1, n + 1)
        self.n, self.periods = n, periods

        def series(draw):
            if rng.random() < 0.5:
                return np.array([draw() for _ in range(periods)])
            return np.array([draw()] * periods)

        def transition():
            if rng.random() < 0.25:
                return np.eye(n)
            rotation = np.linalg.qr(rng.normal(size=(n, n)))[0]
            return rotation * rng.uniform(0.7, 1.1, n) * (rng.random(n) > 0.2 * singular)

        self.matrices = m = {
            "design": series(
                lambda: rng.normal(size=(p, n)) * (rng.random((p, n)) > 0.2 * singular)
            ),
            "obs_cov": series(lambda: random_cov(rng, p, singular)),
            "transition": series(transition),
            "state_cov": series(lambda: random_cov(rng, g, True)),
            "selection": series(lambda: rng.normal(size=(n, g))),
            "obs_intercept": series(lambda: rng.normal(size=p)),
            "state_intercept": series(lambda: rng.normal(size=n)),
        }
        d = self.diffuse = rng.integers(n + 1)
        self.initial_mean = np.r_[np.zeros(d), rng.normal(size=n - d)]
        self.initial_cov = np.zeros((n, n))
        self.initial = [tk.Diffuse()] * d
        if d < n:
            self.initial_cov[d:, d:] = random_cov(rng, n - d, singular)
            self.initial.append(tk.Known(self.initial_mean[d:], self.initial_cov[d:, d:]))
        compact = {name: x[0] if (x == x[0]).all() else x for name, x in m.items()}
        self.model = tk.StateSpace(**compact, initial=self.initial)

        noise = block_diag(*map(root, [self.initial_cov, *m["obs_cov"], *m["state_cov"]]))
        self.noises = len(noise)
        noise = np.pad(noise, [(0, 0), (0, d + 1)])
        one = np.eye(1, noise.shape[1], noise.shape[1] - 1)[0]
        self.errors = noise[n : n + periods * p].reshape(periods, p, -1)
        self.disturbances = noise[n + periods * p :].reshape(periods, g, -1)
        state = noise[:n] + np.outer(self.initial_mean, one)
        state[:d, self.noises : -1] = np.eye(d)
        self.states, self.observations = [], []
        for t in range(periods):
            self.states.append(state)
            self.observations.append(
                m["design"][t] @ state + self.errors[t] + np.outer(m["obs_intercept"][t], one)
            )
            state = m["transition"][t] @ state + m["selection"][t] @ self.disturbances[t]
            state = state + np.outer(m["state_intercept"][t], one)
        self.y = np.array(self.observations) @ np.r_[rng.normal(size=self.noises + d), 1]
        self.y[rng.random(self.y.shape) < 0.25] = np.nan

    def equations(self, known_periods):
        """The observed y less its constant, and its loadings on (w, x)."""
        y = self.y[: max(known_periods, 0)].ravel()
        rows = np.vstack(self.observations)[: len(y)][~np.isnan(y)]
        return y[~np.isnan(y)] - rows[:, -1], rows[:, :-1]

    def moments(self, quantity, known_periods):
        """Given the first periods of y, with elements that are not identified marked."""
        y, rows = self.equations(known_periods)
        point, free = np.linalg.pinv(rows, rcond=1e-11) @ y, null_space(rows, rcond=1e-11)
        left, values, right = np.linalg.svd(free[: self.noises])
        rank = np.sum(values > 1e-11)
        spread = free @ right[:rank].T / values[:rank]
        point = point - spread @ left[:, :rank].T @ point[: self.noises]
        mean, factor = quantity @ np.r_[point, 1], quantity[:, :-1] @ spread
        cov = factor @ factor.T
        unknown = np.abs(quantity[:, :-1] @ free @ right[rank:].T).sum(axis=1) > 1e-9
        mean[unknown] = cov[unknown] = cov[:, unknown] = np.nan
        cov[unknown, unknown] = np.inf
        return mean, cov

    def loglike(self):
        """The limit of log p(y) + rank/2 log k for x ~ N(0, k I); None if y has no density."""
        y, rows = self.equations(self.periods)
        if np.linalg.matrix_rank(rows, tol=1e-10) < len(y):
            return None
        left, values, _ = np.linalg.svd(rows[:, self.noises :])
        rank = np.sum(values > 1e-10)
        rest, noise = left[:, rank:].T @ y, left[:, rank:].T @ rows[:, : self.noises]
        sds = np.linalg.svd(noise, compute_uv=False)
        squares = np.sum((np.linalg.pinv(noise) @ rest) ** 2)
        return -np.log([*values[:rank], *sds]).sum() - (squares + len(y) * np.log(2 * np.pi)) / 2


def root(cov):
    values, vectors = np.linalg.eigh(cov)
    return vectors * np.sqrt(np.where(values > 1e-12, values, 0))
