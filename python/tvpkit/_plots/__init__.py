"""Figures of labelled arrays. A module, and with it matplotlib, is imported on first use."""

from importlib import import_module
from typing import TYPE_CHECKING, Any, cast

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from . import (  # noqa: F401
        connectedness,
        connectedness_table,
        decompositions,
        forecasts,
        mcmc,
        regression,
        responses,
        series,
        states,
        var,
        variation,
    )
else:

    def __getattr__(name: str) -> object:
        if name.startswith("_"):
            raise AttributeError(name)
        return import_module(f".{name}", __name__)


def shown(figure: "Figure") -> "Figure":
    """Hand a finished figure to pyplot, so that notebooks and ``plt.show()`` display it."""
    from matplotlib import pyplot

    return pyplot.figure(FigureClass=cast(Any, lambda *args, **options: figure))
