"""Runs the MCMC sampler of a TVP regression."""

from typing import TYPE_CHECKING

import numpy as np

from .._arguments import RandomSource, one_of
from .._mcmc.collapse import warn_if_collapsed
from .._mcmc.run import Labels, run_chains
from ..priors import Nakajima
from .design import Design
from .posterior import TVPRegressionFit
from .prior import RegressionPrior, checked_prior, make_sampler

if TYPE_CHECKING:
    from .model import TVPRegression


def sample_posterior(
    model: "TVPRegression",
    draws: int = 10_000,
    *,
    volatility: str = "ar1",
    prior: RegressionPrior | Nakajima | None = None,
    burn: int = 1_000,
    chains: int = 4,
    keep: int | None = None,
    rng: RandomSource = None,
    threads: int | None = None,
    progress: bool | None = None,
) -> TVPRegressionFit:
    """What `TVPRegression.sample` does."""
    design = model._design
    volatility = one_of("volatility", volatility, ("ar1", "random_walk", "constant"))
    prior = checked_prior(prior)
    if design.estimate_transition:
        raise ValueError(
            "sample needs a given transition matrix; estimate it with fit, and pass that as "
            "transition"
        )
    result = run_chains(
        make_sampler(design, prior, volatility),
        _labels(design),
        draws=draws,
        burn=burn,
        chains=chains,
        keep=keep,
        rng=rng,
        threads=threads,
        progress=progress,
    )
    fit = TVPRegressionFit(model, result, prior, volatility)
    warn_if_collapsed(design.y, fit.mean["h"].values)
    fit._warn_unless_converged()
    return fit


def _labels(design: Design) -> Labels:
    varying = np.array(design.varying.columns, dtype=str)
    return Labels(
        dims={
            "coef": ("time", "regressor"),
            "fixed_coef": ("fixed_regressor",),
            "h": ("time",),
            "coef_drift_var": ("regressor",),
            "coef_drift_cov": ("regressor", "other_regressor"),
            **dict.fromkeys(("phi", "sigma_eta", "gamma", "sigma"), ()),
        },
        coords={
            "time": design.y.index,
            "regressor": varying,
            "other_regressor": varying,
            "fixed_regressor": np.array(design.fixed.columns, dtype=str),
        },
    )
