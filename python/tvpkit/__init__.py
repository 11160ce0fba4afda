"""Time-varying-parameter and state-space econometrics on a C++ core."""

from importlib import import_module as _import_module
from typing import TYPE_CHECKING as _TYPE_CHECKING

if _TYPE_CHECKING:
    from . import datasets, dists, models, priors, sampling
    from ._analysis.sign_restrictions import SignRestrictions
    from ._errors import ConvergenceWarning, NumericalError
    from ._evaluation.recursive import compare_models, evaluate_forecasts
    from ._linear.initial import Diffuse, Known, Stationary
    from ._linear.model import StateSpace
    from ._load import load
    from ._native import build_info
    from ._nonlinear.estimation import maximum_likelihood
    from ._nonlinear.model import NonlinearModel
    from ._nonlinear.monte_carlo_em import monte_carlo_em
    from ._nonlinear.particle_mcmc import particle_mcmc
    from ._nonlinear.resampling import resample
    from ._reader import read_table
    from ._regression.model import TVPRegression
    from ._regression.posterior import TVPRegressionFit
    from ._replicate.study import replicate
    from ._replicate.summary import summarise
    from ._var.fit import TVPVARFit
    from ._var.model import TVPVAR

__version__ = "0.1.0"

__all__ = [
    "TVPVAR",
    "ConvergenceWarning",
    "Diffuse",
    "Known",
    "NonlinearModel",
    "NumericalError",
    "SignRestrictions",
    "StateSpace",
    "Stationary",
    "TVPRegression",
    "TVPRegressionFit",
    "TVPVARFit",
    "build_info",
    "compare_models",
    "datasets",
    "dists",
    "evaluate_forecasts",
    "load",
    "maximum_likelihood",
    "models",
    "monte_carlo_em",
    "particle_mcmc",
    "priors",
    "read_table",
    "replicate",
    "resample",
    "sampling",
    "summarise",
]

# Each name is imported on first use, which keeps pandas and xarray out of `import tvpkit`.
_HOMES = {
    "ConvergenceWarning": "_errors",
    "Diffuse": "_linear.initial",
    "Known": "_linear.initial",
    "NonlinearModel": "_nonlinear.model",
    "NumericalError": "_errors",
    "SignRestrictions": "_analysis.sign_restrictions",
    "StateSpace": "_linear.model",
    "Stationary": "_linear.initial",
    "TVPRegression": "_regression.model",
    "TVPRegressionFit": "_regression.posterior",
    "TVPVAR": "_var.model",
    "TVPVARFit": "_var.fit",
    "build_info": "_native",
    "compare_models": "_evaluation.recursive",
    "evaluate_forecasts": "_evaluation.recursive",
    "load": "_load",
    "maximum_likelihood": "_nonlinear.estimation",
    "monte_carlo_em": "_nonlinear.monte_carlo_em",
    "particle_mcmc": "_nonlinear.particle_mcmc",
    "read_table": "_reader",
    "replicate": "_replicate.study",
    "resample": "_nonlinear.resampling",
    "summarise": "_replicate.summary",
}


def __getattr__(name: str) -> object:
    if name in _HOMES:
        globals()[name] = getattr(_import_module(f".{_HOMES[name]}", __name__), name)
        return globals()[name]
    if name in __all__:
        return _import_module(f".{name}", __name__)
    raise AttributeError(f"module 'tvpkit' has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
