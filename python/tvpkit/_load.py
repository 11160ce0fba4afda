"""Opens a saved fit of any kind."""

import os

from ._storage import read_groups
from ._var.fit import TVPVARFit


def load(path: str | os.PathLike[str]) -> TVPVARFit:
    """Read a fit that ``fit.save`` wrote, in this or any earlier version of tvpkit.

    Parameters
    ----------
    path : str or path-like
        The netCDF file.
    """
    kind, groups, settings = read_groups(path)
    if kind != TVPVARFit._KIND:
        raise ValueError(f"{path} holds a {kind!r}, which this version of tvpkit cannot load")
    return TVPVARFit._restore(groups, settings)
