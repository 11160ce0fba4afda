"""Ready-made models."""

from ._linear.forms import arma, final_data, kitagawa_seasonal, pagan_seasonal

__all__ = ["arma", "final_data", "kitagawa_seasonal", "pagan_seasonal"]
