"""Applies a prior to a VAR's data, which gives the sampler."""

from dataclasses import dataclass
from typing import TypeAlias

import numpy as np

from .._arguments import FloatArray
from .._mcmc.drift_prior import LARGEST_VOLATILITY_DRIFT, RandomWalks
from .._native import core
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
    persistence, scale = design.autoregressions()
    k, first = len(scale), design.first_lag
    # rate / shape, the reciprocal of the mean precision, is the typical variance of one step.
    rate = prior.shape / periods

    mean = np.zeros((k, m))
    mean[:, first : first + k] = np.diag(persistence)
    sd = np.empty((k, m))
    sd[:, :first] = np.sqrt(_VAGUE) * scale[:, None]
    lag = np.repeat(np.arange(1, design.lags + 1), k)
    sd[:, first:] = prior.coef_sd * scale[:, None] / (lag * np.tile(scale, design.lags))
    # Every regressor gets an equal share of the drift in the fitted value.
    share = (scale[:, None] / np.sqrt(np.mean(x**2, axis=0))) ** 2 / m
    coef_rate = rate * prior.coef_drift * share

    def row(i: int) -> RandomWalks:
        units = (scale[i] / scale[:i]) ** 2
        return RandomWalks(np.zeros(i), _VAGUE * units, prior.shape, rate * prior.a_drift * units)

    h_rate = np.full(k, rate * prior.h_drift)
    return _Applied(
        centre=design.centre,
        coef=RandomWalks(mean.ravel(), sd.ravel() ** 2, prior.shape, coef_rate.ravel()),
        a=[row(i) for i in range(1, k)],
        h=RandomWalks(
            2 * np.log(scale), np.full(k, _VAGUE), prior.shape, h_rate, LARGEST_VOLATILITY_DRIFT
        ),
    )
