"""The package's own exception and warning."""

import sys
import warnings


class NumericalError(RuntimeError):
    """A computation could not go on. The message says what failed and where."""


class ConvergenceWarning(UserWarning):
    """A result was returned but should not be trusted as it is. The message says what to do."""


def warn(message: str, category: type[Warning] = ConvergenceWarning) -> None:
    """Warn from the line of the user's code that called into the package."""
    frame, level = sys._getframe(), 1
    while frame.f_back and frame.f_globals.get("__name__", "").startswith("tvpkit."):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, category, stacklevel=level)
