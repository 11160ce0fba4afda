"""Applies a prior to a regression's data, which gives the sampler."""

from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np

from .._arguments import FloatArray
from .._mcmc.drift_prior import LARGEST_VOLATILITY_DRIFT, RandomWalks
from .._native import core
from ..priors import Nakajima, NakajimaRegression, UnitFreeRegression
from .design import Design

RegressionPrior: TypeAlias = UnitFreeRegression | NakajimaRegression

# The default prior's variance of a random-walk log variance in the first period.
_VAGUE = 10.0
# A quantity this much smaller than the terms that cancel to give it has four digits left.
_ROUNDING = 1e-12


@dataclass(frozen=True)
class _LeastSquares:
    """The fit of constant coefficients to the observed periods."""

    coef: FloatArray
    mean_squares: FloatArray  # of the regressors
    unit_variances: FloatArray  # of `coef`, from one observation's worth of information
    residual_var: float
    error_var: float  # the part of `residual_var` that drift is unlikely to explain


@dataclass(frozen=True)
class _Applied:
    coef: RandomWalks
    error: core.InverseGamma
    h_drift: core.InverseGamma
    first_h: tuple[float, float]  # mean and variance, for a random walk


def checked_prior(prior: Any) -> RegressionPrior:
    if prior is None:
        return UnitFreeRegression()
    if isinstance(prior, RegressionPrior):
        return prior
    if isinstance(prior, Nakajima) and prior == Nakajima():
        return NakajimaRegression()
    raise TypeError(
        f"prior must be priors.UnitFreeRegression() or priors.NakajimaRegression(), not {prior!r}"
    )


def make_sampler(design: Design, prior: RegressionPrior, volatility: str) -> core.RegressionSampler:
    _check_growth(design)
    y = design.y.to_numpy()
    full = design.full_drift and design.varying.shape[1] > 0
    rough = _least_squares(y, _acting_regressors(design))
    if isinstance(prior, NakajimaRegression):
        applied = _nakajima(design, prior, full)
    else:
        applied = _unit_free(design, prior, rough)
    _check_precision(design, applied.coef.variance * rough.mean_squares / rough.error_var)
    law: core.StationaryVolatilityPrior | core.RandomWalkVolatilityPrior | core.InverseGamma
    if volatility == "ar1":
        law = core.StationaryVolatilityPrior(*prior.phi, applied.h_drift, applied.error)
    elif volatility == "random_walk":
        law = core.RandomWalkVolatilityPrior(*applied.first_h, applied.h_drift)
    else:
        law = applied.error
    return core.RegressionSampler(
        y=y,
        regressors=design.regressors,
        fixed=design.fixed.shape[1],
        transition=np.empty((0, 0)) if design.transition is None else design.transition,
        coef=applied.coef.full() if full else applied.coef.diagonal(),
        volatility=law,
        rough_variance=rough.error_var,
    )


def _acting_regressors(design: Design) -> FloatArray:
    """A zero regressor, such as that of a trend's slope, is replaced by its part of z_t' M^t."""
    x, p = design.regressors, design.varying.shape[1]
    hidden = np.flatnonzero(~x[design.y.notna()].any(axis=0))
    if design.transition is not None and hidden.size:
        power = np.eye(p)[:, hidden]
        for row in x:
            row[hidden], power = row[:p] @ power, design.transition @ power
    return x


def _least_squares(y: FloatArray, x: FloatArray) -> _LeastSquares:
    observed = ~np.isnan(y)
    y, x = y[observed], x[observed]
    count, n = x.shape
    if count < n + 2:
        raise ValueError(f"sample needs at least {n + 2} observed values of y, not {count}")
    mean_squares = np.mean(x**2, axis=0)
    scale = np.sqrt(mean_squares)
    # A regressor may be both fixed and, under a transition matrix, drifting.
    inverse = np.linalg.pinv(x / scale, 1e-14) / scale[:, None]
    coef = inverse @ y
    residuals = y - x @ coef
    if np.linalg.norm(residuals) <= _ROUNDING * np.linalg.norm(y):
        raise ValueError("constant coefficients fit y exactly, which leaves no error to model")
    residual_var = float(residuals @ residuals) / (count - n)
    # Differences remove most of what slow drift leaves in the residuals.
    from_changes = float(np.mean(np.diff(residuals) ** 2)) / 2
    error_var = min(residual_var, from_changes) if n and from_changes else residual_var
    unit_variances = residual_var * count * np.sum(inverse**2, axis=1)
    return _LeastSquares(coef, mean_squares, unit_variances, residual_var, error_var)


def _unit_free(design: Design, prior: UnitFreeRegression, rough: _LeastSquares) -> _Applied:
    periods, p = design.varying.shape
    variance = prior.coef_sd**2 * rough.unit_variances
    if design.transition is not None:
        # The coefficients may then be far from their averages over the sample.
        variance = variance + (prior.coef_sd * rough.coef) ** 2
    # Every drifting regressor gets an equal share of the drift in the fitted value.
    drift = prior.coef_drift * rough.residual_var / (periods * p * rough.mean_squares[:p])
    shape, rate = prior.error
    return _Applied(
        coef=RandomWalks(rough.coef, variance, prior.coef_shape, prior.coef_shape * drift),
        error=core.InverseGamma(shape, rate * rough.error_var),
        h_drift=core.InverseGamma(*prior.h, LARGEST_VOLATILITY_DRIFT),
        first_h=(np.log(rough.error_var), _VAGUE),
    )


def _nakajima(design: Design, prior: NakajimaRegression, full: bool) -> _Applied:
    p = design.varying.shape[1]
    n = p + design.fixed.shape[1]
    shape = (prior.drift_degrees - (p - 1 if full else 0)) / 2
    if shape <= 0:
        raise ValueError(
            f"a full drift covariance of {p} coefficients needs drift_degrees above {p - 1}"
        )
    variance, rate = np.full(n, prior.initial_var), np.full(p, prior.drift_scale / 2)
    return _Applied(
        coef=RandomWalks(np.zeros(n), variance, shape, rate),
        error=core.InverseGamma(*prior.error),
        h_drift=core.InverseGamma(*prior.h),
        first_h=(0, prior.initial_var),
    )


def _check_precision(design: Design, spreads: FloatArray) -> None:
    """`spreads` is the prior variance of each regressor's term, over that of the error."""
    if spreads.sum() * _ROUNDING > 1:
        name = [*design.varying.columns, *design.fixed.columns][int(spreads.argmax())]
        raise ValueError(
            f"the prior of the coefficient of {name!r} is too wide beside the error to sample "
            "accurately; centre or rescale y and the regressors, or drop a nearly collinear one"
        )


def _check_growth(design: Design) -> None:
    """The draw corrects a path simulated from the prior, which grows with the largest root."""
    if design.transition is None:
        return
    root = np.abs(np.linalg.eigvals(design.transition)).max()
    if root > (1 / _ROUNDING) ** (0.5 / len(design.y)):
        raise ValueError(
            f"transition has a root of modulus {root:.4g}, too explosive to sample over "
            f"{len(design.y)} periods; use smooth or fit"
        )
