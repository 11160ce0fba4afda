"""Opens a saved fit of any kind."""

import os

from ._dates import loading
from ._regression.model import TVPRegression
from ._regression.posterior import TVPRegressionFit
from ._storage import read_groups
from ._var.fit import TVPVARFit
from ._var.model import TVPVAR


def load(path: str | os.PathLike[str]) -> TVPVARFit | TVPRegressionFit:
    """Read a fit that ``fit.save`` wrote, in this or any earlier version of tvpkit.

    Parameters
    ----------
    path : str or path-like
        The netCDF file.

    Returns
    -------
    TVPVARFit or TVPRegressionFit

    Raises
    ------
    ValueError
        If the file is damaged, is not tvpkit's, or has a newer format.
    """
    kind, groups, settings = read_groups(path)
    for model in (TVPVAR, TVPRegression):
        if kind == model.__name__:
            with loading():
                return model._restore_fit(groups, settings)
    raise ValueError(f"{path} holds a {kind!r}, which this version of tvpkit cannot load")
