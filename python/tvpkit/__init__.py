"""Time-varying-parameter and state-space econometrics on a C++ core."""

from importlib import import_module as _import_module
from typing import TYPE_CHECKING as _TYPE_CHECKING

if _TYPE_CHECKING:
    from . import datasets, priors
    from ._errors import ConvergenceWarning, NumericalError
    from ._load import load
    from ._native import build_info
    from ._reader import read_table
    from ._var.fit import TVPVARFit
    from ._var.model import TVPVAR

__version__ = "0.1.0"

__all__ = [
    "TVPVAR",
    "ConvergenceWarning",
    "NumericalError",
    "TVPVARFit",
    "build_info",
    "datasets",
    "load",
    "priors",
    "read_table",
]

# Each name is imported on first use, which keeps pandas and xarray out of `import tvpkit`.
_HOMES = {
    "TVPVAR": "_var.model",
    "ConvergenceWarning": "_errors",
    "NumericalError": "_errors",
    "TVPVARFit": "_var.fit",
    "build_info": "_native",
    "load": "_load",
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
