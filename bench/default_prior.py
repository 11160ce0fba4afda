"""The evidence behind the TVP-VAR's default prior: python bench/default_prior.py

Fits each candidate prior to simulated VARs, whose true paths are known, and to the bundled data.
"""

import warnings

import numpy as np
import pandas as pd

import tvpkit as tk

PRIORS = {
    "default": tk.priors.UnitFree(),
    "coef_drift=0.1": tk.priors.UnitFree(coef_drift=0.1),
    "coef_drift=2": tk.priors.UnitFree(coef_drift=2),
    "coef_shape=2": tk.priors.UnitFree(coef_shape=2),
    "Nakajima": tk.priors.Nakajima(),
}
# Name: periods, own first-lag coefficient, its swing over the sample, data sets.
DESIGNS = {
    "120 constant": (120, 0.7, 0.0, 10),
    "120 drifting": (120, 0.6, 0.3, 10),
    "3000 constant": (3000, 0.1, 0.0, 2),
    "3000 drifting": (3000, 0.1, 0.3, 2),
}
K = 3


def simulate(
    periods: int, persistence: float, swing: float, rng: np.random.Generator
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """A VAR(1) whose coefficients follow half a sine wave. Returns data, coefficients and h."""
    wave = np.cos(np.pi * np.linspace(0, 1, periods))[:, None, None]
    signs = rng.choice([-1, 1], (K, K)) * np.where(np.eye(K), 1, 0.5 * np.tri(K))
    coef = persistence * np.eye(K) + swing * wave * signs
    h = np.cumsum(rng.normal(0, 0.15 if periods < 1000 else 0.05, (periods, K)), axis=0)
    h -= h.mean(axis=0)
    shocks = (np.exp(h / 2) * rng.standard_normal((periods, K))) @ (np.eye(K) + np.tri(K)).T / 2
    data = np.zeros((periods + 1, K))
    for t in range(periods):
        data[t + 1] = coef[t] @ data[t] + shocks[t]
    return data, coef, h


def explosive_share(fit: tk.TVPVARFit) -> float:
    lags = fit.posterior["coef"].values[:, :, :: max(1, fit.mean.sizes["time"] // 50), :, 1:]
    k, n = lags.shape[-2:]
    companion = np.broadcast_to(np.eye(n, k=-k), (*lags.shape[:-2], n, n)).copy()
    companion[..., :k, :] = lags
    return float(np.mean(np.abs(np.linalg.eigvals(companion)).max(axis=-1) > 1))


def recovery(prior: object, design: str, replication: int) -> dict[str, float]:
    data, coef, h = simulate(*DESIGNS[design][:3], np.random.default_rng(replication))
    fit = tk.TVPVAR(data, 1, prior=prior).sample(700, burn=300, chains=1, keep=50, rng=replication)
    error = fit.mean["coef"].values[:, :, 1:] - coef
    return {
        "coef RMSE": np.sqrt(np.mean(error**2)),
        "90% coverage": np.mean(np.abs(error) < 1.645 * fit.sd["coef"].values[:, :, 1:]),
        "h RMSE": np.sqrt(np.mean((fit.mean["h"].values - h) ** 2)),
        "explosive": explosive_share(fit),
    }


def main() -> None:
    warnings.simplefilter("ignore", tk.ConvergenceWarning)
    rows = {
        (design, name): pd.DataFrame(recovery(prior, design, i) for i in range(count)).mean()
        for design, (*_, count) in DESIGNS.items()
        for name, prior in PRIORS.items()
    }
    for name, prior in PRIORS.items():
        fit = tk.TVPVAR(tk.datasets.us_macro(), 2, prior=prior).sample(chains=2, keep=200, rng=1)
        worst = fit.summary()["inefficiency"].max()
        rows["us_macro", name] = pd.Series(
            {"explosive": explosive_share(fit), "inefficiency": worst}
        )
    table = pd.DataFrame(rows).T[[*rows["120 constant", "default"].index, "inefficiency"]]
    print(table.round(3).to_string())


if __name__ == "__main__":
    main()
