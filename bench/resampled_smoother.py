"""Table 5's smoother with and without the survey's resampling: python bench/resampled_smoother.py

The survey resamples each period's smoothing weights, and averages the draws. tvpkit keeps the
weights. Both are written out here in NumPy, for delta = 0.9, T = 100, N = 50 and 1,000 data sets.
"""

import numpy as np

DELTA, PERIODS, SIZE, SETS = 0.9, 100, 50, 1000


def rmse(volatility: bool, resampled: bool) -> float:
    data, rng = np.random.default_rng(1), np.random.default_rng(2)

    def settle(weights: np.ndarray, resample: bool) -> np.ndarray:
        weights = weights / weights.sum(axis=1, keepdims=True)
        return rng.multinomial(SIZE, weights) / SIZE if resample else weights

    state, parents = data.normal(size=(SETS, 1)), rng.normal(size=(SETS, SIZE))
    history = []
    for _ in range(PERIODS):
        state = DELTA * state + data.normal(size=state.shape)
        noise = data.normal(size=state.shape)
        points = DELTA * parents + rng.normal(size=parents.shape)
        errors = noise * np.exp((state - points) / 2) if volatility else state + noise - points
        logs = -0.5 * (errors**2 + volatility * points)
        weights = np.exp(logs - logs.max(axis=1, keepdims=True))
        shares = settle(weights, True)
        copies = np.rint(SIZE * shares).astype(int)
        parents = np.repeat(points.ravel(), copies.ravel()).reshape(points.shape)
        history.append((state, points, shares if resampled else settle(weights, False)))

    rmses, later = [], None
    for state, points, weights in reversed(history):
        if later is not None:
            gaps = later[0][:, :, None] - DELTA * points[:, None]
            terms = np.exp(-0.5 * gaps**2) * weights[:, None]
            weights = settle(np.einsum("sj,sji->si", later[1] / terms.sum(2), terms), resampled)
        later = points, weights
        rmses.append(np.sqrt(np.mean(((weights * points).sum(axis=1) - state[:, 0]) ** 2)))
    return float(np.mean(rmses))


if __name__ == "__main__":
    for name, volatility in (("linear", False), ("SV", True)):
        weighted, resampled = rmse(volatility, False), rmse(volatility, True)
        print(f"{name}: weighted {weighted:.3f}, resampled {resampled:.3f}")
