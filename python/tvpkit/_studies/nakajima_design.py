"""The simulated data of Nakajima (2011, section 3), and the four models fitted to them."""

from itertools import pairwise
from typing import Literal

import numpy as np
import pandas as pd
import xarray as xr

import tvpkit as tk

_PERIODS, _SHORTEST_PART = 100, 10
FIXED, VARYING = ["x1", "x2"], ["z1", "z2"]
COEFFICIENTS = ["alpha1", "alpha2"]
TRUE = {
    "fixed_coef[x1]": 4.0,
    "fixed_coef[x2]": -3.0,
    "coef_drift_var[z1]": 0.1,
    "coef_drift_var[z2]": 0.03,
    "phi": 0.95,
    "sigma_eta": 0.5,
    "gamma": 0.1,
}
# Table 1: mean, sd, the 95% interval and the inefficiency factor.
PRINTED = {
    "tvp-sv": {
        "fixed_coef[x1]": (4.0155, 0.1166, 3.7837, 4.2441, 2.46),
        "fixed_coef[x2]": (-2.8668, 0.1371, -3.1409, -2.6019, 4.37),
        "coef_drift_var[z1]": (0.0440, 0.0303, 0.0096, 0.1221, 38.02),
        "coef_drift_var[z2]": (0.0201, 0.0168, 0.0043, 0.0656, 57.05),
        "phi": (0.9735, 0.0197, 0.9224, 0.9967, 52.39),
        "sigma_eta": (0.4508, 0.1084, 0.2808, 0.7057, 33.55),
        "gamma": (0.0445, 0.0511, 0.0052, 0.1865, 116.44),
    },
    "tvp": {
        "fixed_coef[x1]": (4.2373, 0.3118, 3.6256, 4.8447, 1.03),
        "fixed_coef[x2]": (-2.7760, 0.3369, -3.4188, -2.1054, 1.52),
        "coef_drift_var[z1]": (0.0173, 0.0206, 0.0029, 0.0689, 68.50),
        "coef_drift_var[z2]": (0.0123, 0.0133, 0.0025, 0.0444, 70.39),
        "sigma": (0.9451, 0.0688, 0.8215, 1.0922, 1.87),
    },
}
# (truth, model), with the title of its panel in Figures 3 and 4.
CASES = {
    ("drifting", "constant"): "Constant coefficients",
    ("drifting", "breaks"): "Constant between breaks",
    ("drifting", "tvp"): "TVP, constant volatility",
    ("drifting", "tvp-sv"): "TVP, stochastic volatility",
    ("constant", "tvp-sv"): "Constant truth",
    ("switching", "tvp-sv"): "Markov-switching truth",
}


def simulate(rng: np.random.Generator, truth: str) -> pd.DataFrame:
    """y, the regressors, the true alphas and h. Every truth has the same regressors and errors."""
    beta1, beta2, drift1, drift2, phi, sigma_eta, gamma = TRUE.values()
    x, z = rng.uniform(-0.5, 0.5, (2, _PERIODS, 2))
    h = sigma_eta * rng.standard_normal(_PERIODS)
    h[0] /= np.sqrt(1 - phi**2)
    for t in range(1, _PERIODS):
        h[t] += phi * h[t - 1]
    errors = np.sqrt(gamma * np.exp(h)) * rng.standard_normal(_PERIODS)
    alpha = np.tile([1.0, -1.0], (_PERIODS, 1))
    if truth == "drifting":
        alpha[1:] += (np.sqrt([drift1, drift2]) * rng.standard_normal((_PERIODS - 1, 2))).cumsum(0)
    elif truth == "switching":
        switched = (rng.random((_PERIODS - 1, 2)) > 0.98).cumsum(axis=0) % 2
        alpha[1:] = np.where(switched, [-1.0, 0.0], alpha[1:])
    y = x @ [beta1, beta2] + (z * alpha).sum(axis=1) + errors
    return pd.DataFrame(
        np.column_stack([y, x, z, alpha, h]),
        pd.RangeIndex(1, _PERIODS + 1, name="t"),
        ["y", *FIXED, *VARYING, *COEFFICIENTS, "h"],
    )


def fit_model(
    data: pd.DataFrame, model: str, draws: int, rng: np.random.Generator
) -> tuple[pd.DataFrame, tk.TVPRegressionFit | None]:
    """The coefficients' paths, and the fit of a model in which they drift."""
    if model in PRINTED:
        regression = tk.TVPRegression(data["y"], data[VARYING], data[FIXED], drift="full")
        fit = _sample(regression, "ar1" if model == "tvp-sv" else "constant", draws, rng)
        return _paths(data, fit.mean["coef"], fit.posterior["coef"]), fit
    paths = []
    for part in split_at_breaks(data) if model == "breaks" else [data]:
        # These draws are nearly independent, so fewer do.
        fit = _sample(_constant(part), "constant", min(draws, 2_000), rng)
        mean, kept = (
            x["fixed_coef"].sel(fixed_regressor=VARYING) for x in (fit.mean, fit.posterior)
        )
        paths.append(_paths(part, mean, kept))
    return pd.concat(paths).sort_index(), None


def split_at_breaks(data: pd.DataFrame) -> list[pd.DataFrame]:
    """Up to three parts: twice, split the part that the CUSUM of squares rejects most, at 5%."""
    edges = [0, len(data)]
    for _ in range(2):
        rejections = []
        for start, stop in pairwise(edges):
            if stop - start >= 2 * _SHORTEST_PART:
                test = _constant(data.iloc[start:stop]).cusum_of_squares()
                cut = data.index.get_loc(test.date) + 1
                cut = min(max(cut, start + _SHORTEST_PART), stop - _SHORTEST_PART)
                if test.p_value < 0.05:
                    rejections.append((test.p_value, cut))
        if rejections:
            edges = sorted([*edges, min(rejections)[1]])
    return [data.iloc[start:stop] for start, stop in pairwise(edges)]


def _constant(data: pd.DataFrame) -> tk.TVPRegression:
    return tk.TVPRegression(data["y"], fixed=data[FIXED + VARYING])


def _sample(
    regression: tk.TVPRegression,
    volatility: Literal["ar1", "constant"],
    draws: int,
    rng: np.random.Generator,
) -> tk.TVPRegressionFit:
    return regression.sample(
        draws,
        volatility=volatility,
        prior=tk.priors.NakajimaRegression(),
        burn=draws // 10,
        chains=1,
        keep=min(draws, 1_000),
        rng=rng,
        progress=False,
    )


def _paths(data: pd.DataFrame, mean: xr.DataArray, kept: xr.DataArray) -> pd.DataFrame:
    """By (coefficient, t): the posterior mean, the truth and the 95% interval."""
    lower, upper = np.quantile(kept.values[0], [0.025, 0.975], axis=0)
    truth = data[COEFFICIENTS]
    columns = {"mean": mean.values, "true": truth.to_numpy(), "lower": lower, "upper": upper}
    return pd.DataFrame(
        {name: np.broadcast_to(x, truth.shape).T.ravel() for name, x in columns.items()},
        pd.MultiIndex.from_product([truth.columns, data.index], names=["coefficient", "t"]),
    )


def path_accuracy(paths: pd.DataFrame) -> dict[str, float]:
    """Over both coefficients and every period."""
    return {
        "rmse": np.sqrt(((paths["mean"] - paths["true"]) ** 2).mean()),
        "coverage": paths["true"].between(paths["lower"], paths["upper"]).mean(),
        "width": (paths["upper"] - paths["lower"]).mean(),
    }
