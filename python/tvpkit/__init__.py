"""Time-varying-parameter and state-space econometrics on a C++ core."""

from importlib import import_module as _import_module
from typing import TYPE_CHECKING as _TYPE_CHECKING

if _TYPE_CHECKING:
    from . import datasets, models, priors
    from ._errors import ConvergenceWarning, NumericalError
    from ._linear.estimation import maximum_likelihood
    from ._linear.initial import Diffuse, Known, Stationary
    from ._linear.model import StateSpace
    from ._load import load
    from ._native import build_info
    from ._reader import read_table
    from ._regression.model import TVPRegression
    from ._regression.posterior import TVPRegressionFit
    from ._var.fit import TVPVARFit
    from ._var.model import TVPVAR

__version__ = "0.1.0"

__all__ = [
    "TVPVAR",
    "ConvergenceWarning",
    "Diffuse",
    "Known",
    "NumericalError",
    "StateSpace",
    "Stationary",
    "TVPRegression",
    "TVPRegressionFit",
    "TVPVARFit",
    "build_info",
    "datasets",
    "load",
    "maximum_likelihood",
    "models",
    "priors",
    "read_table",
]

# Each name is imported on first use, which keeps pandas and xarray out of `import tvpkit`.
_HOMES = {
    "ConvergenceWarning": "_errors",
    "Diffuse": "_linear.initial",
    "Known": "_linear.initial",
    "NumericalError": "_errors",
    "StateSpace": "_linear.model",
    "Stationary": "_linear.initial",
    "TVPRegression": "_regression.model",
    "TVPRegressionFit": "_regression.posterior",
    "TVPVAR": "_var.model",
    "TVPVARFit": "_var.fit",
    "build_info": "_native",
    "load": "_load",
    "maximum_likelihood": "_linear.estimation",
    "read_table": "_reader",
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
