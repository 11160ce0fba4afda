"""Ready-made models."""

from ._linear.forms import arma, final_data, kitagawa_seasonal, pagan_seasonal
from ._nonlinear.builtin import (
    AR1Noise,
    ARCHNoise,
    Growth,
    PermanentConsumption,
    StochasticVolatility,
)
from ._nonlinear.markov import MarkovSwitching

__all__ = [
    "AR1Noise",
    "ARCHNoise",
    "Growth",
    "MarkovSwitching",
    "PermanentConsumption",
    "StochasticVolatility",
    "arma",
    "final_data",
    "kitagawa_seasonal",
    "pagan_seasonal",
]
