"""Applies a prior to a VAR's data, which gives the sampler."""

from dataclasses import dataclass, replace
from typing import TypeAlias

import numpy as np

from .._arguments import FloatArray
from .._mcmc.drift_prior import LARGEST_VOLATILITY_DRIFT, RandomWalks
from .._native import core
from .._tables import triangular_factor
from ..priors import Nakajima, UnitFree
from .design import Design

VarPrior: TypeAlias = UnitFree | Nakajima

# First-period variance of a standardised intercept, element of A_t or log variance.
_VAGUE = 10.0


@dataclass(frozen=True)
class _Applied:
    centre: FloatArray  # the prior is that of the data less this
    coef: RandomWalks
    a: list[RandomWalks]  # rows 2, ..., k
    h: RandomWalks


def make_sampler(design: Design, prior: VarPrior, coef_drift: str) -> core.VarSampler:
    applied = _nakajima(design, prior) if isinstance(prior, Nakajima) else _unit_free(design, prior)
    return core.VarSampler(
        series=design.data.to_numpy(),
        lags=design.lags,
        intercept=design.intercept,
        centre=applied.centre,
        coef=applied.coef.full() if coef_drift == "full" else applied.coef.diagonal(),
        a=[row.diagonal() for row in applied.a],
        h=applied.h.log_variances(),
    )


def _nakajima(design: Design, prior: Nakajima) -> _Applied:
    def walks(count: int, shape: float, rate: float) -> RandomWalks:
        ones = np.ones(count)
        return RandomWalks(0 * ones, prior.initial_var * ones, shape, rate * ones)

    k = len(design.variables)
    return _Applied(
        centre=np.zeros(k),
        coef=walks(k * len(design.regressors), *prior.coef),
        a=[walks(i, *prior.a) for i in range(1, k)],
        h=walks(k, *prior.h),
    )


def _unit_free(design: Design, prior: UnitFree) -> _Applied:
    _, x = design.regression()
    periods, m = x.shape
    persistence, residuals = design.autoregressions()
    # Residual sds: alone, given the variables before, and given all the others. Drift is measured
    # against the last two, or it would swamp the shocks of closely correlated series.
    root = triangular_factor(residuals) / np.sqrt(periods - design.lags - 1)
    scale, shock_sd = np.linalg.norm(root, axis=0), np.abs(np.diag(root))
    own_sd = scale / np.linalg.norm(np.linalg.inv(root / scale), axis=1)
    k, first = len(scale), design.first_lag

    mean = np.zeros((k, m))
    mean[:, first : first + k] = np.diag(persistence)
    sd = np.empty((k, m))
    sd[:, :first] = np.sqrt(_VAGUE) * scale[:, None]
    lag = np.repeat(np.arange(1, design.lags + 1), k)
    sd[:, first:] = prior.coef_sd * scale[:, None] / (lag * np.tile(scale, design.lags))
    # Every regressor gets an equal share of the drift in the fitted value.
    share = (own_sd[:, None] / np.sqrt(np.mean(x**2, axis=0))) ** 2 / m

    def walks(
        mean: FloatArray, variance: FloatArray, shape: float, drift: FloatArray
    ) -> RandomWalks:
        # rate / shape, the reciprocal of the mean precision, is the typical variance of one step.
        return RandomWalks(mean.ravel(), variance.ravel(), shape, shape * drift.ravel() / periods)

    def row(i: int) -> RandomWalks:
        variance = _VAGUE * (scale[i] / own_sd[:i]) ** 2
        drift = prior.a_drift * (shock_sd[i] / scale[:i]) ** 2 / i
        return walks(np.zeros(i), variance, prior.a_shape, drift)

    h = walks(2 * np.log(shock_sd), np.full(k, _VAGUE), prior.h_shape, np.full(k, prior.h_drift))
    return _Applied(
        centre=design.centre,
        coef=walks(mean, sd**2, prior.coef_shape, prior.coef_drift * share),
        a=[row(i) for i in range(1, k)],
        h=replace(h, upper=LARGEST_VOLATILITY_DRIFT),
    )
