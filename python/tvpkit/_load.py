"""Opens a saved fit of any kind."""

import os
from typing import Any

from ._dates import loading
from ._filtered.discount import DiscountVAR
from ._filtered.koop_korobilis import KoopKorobilisVAR
from ._filtered.rolling import RollingVAR
from ._provenance import Provenance
from ._regression.model import TVPRegression
from ._reportable import remember_file
from ._storage import read_groups
from ._var.model import TVPVAR


def load(path: str | os.PathLike[str]) -> Any:
    """Read a fit that ``fit.save`` wrote, in this or any earlier version of tvpkit.

    Parameters
    ----------
    path : str or path-like
        The netCDF file.

    Returns
    -------
    fit
        Of the class that was saved.

    Raises
    ------
    ValueError
        If the file is damaged, is not tvpkit's, or has a newer format.
    """
    kind, groups, settings = read_groups(path)
    for model in (TVPVAR, TVPRegression, DiscountVAR, KoopKorobilisVAR, RollingVAR):
        if kind == model.__name__:
            with loading():
                fit = model._restore_fit(groups, settings)
            fit.model._provenance = Provenance(**settings.get("provenance", {}))
            remember_file(fit, path)
            return fit
    raise ValueError(f"{path} holds a {kind!r}, which this version of tvpkit cannot load")
