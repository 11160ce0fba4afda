"""The prior of a set of random-walk coefficients, in the form the core takes."""

from dataclasses import dataclass

import numpy as np

from .._arguments import FloatArray
from .._native import core

# The default priors rule out larger drift variances of a log variance. Without a bound, a run of
# exact zeros among the shocks makes the posterior improper.
LARGEST_VOLATILITY_DRIFT = 4.0


@dataclass(frozen=True)
class RandomWalks:
    """Independent normal first values, and inverse-gamma drift variances below `upper`.

    Where `rate` is shorter than `mean`, the remaining coefficients do not drift.
    """

    mean: FloatArray
    variance: FloatArray
    shape: float
    rate: FloatArray
    upper: float = np.inf

    def diagonal(self) -> core.DriftPrior:
        return core.DriftPrior.diagonal(self.mean, np.diag(self.variance), self._laws())

    def full(self) -> core.DriftPrior:
        """The inverse-Wishart prior under which each drift variance has the same law."""
        degrees = 2 * self.shape + len(self.rate) - 1
        scale = np.diag(2 * self.rate)
        return core.DriftPrior.full(self.mean, np.diag(self.variance), degrees, scale)

    def constant(self) -> core.DriftPrior:
        return core.DriftPrior.constant(self.mean, np.diag(self.variance))

    def log_variances(self) -> list[core.RandomWalkVolatilityPrior]:
        return list(map(core.RandomWalkVolatilityPrior, self.mean, self.variance, self._laws()))

    def _laws(self) -> list[core.InverseGamma]:
        return [core.InverseGamma(self.shape, rate, self.upper) for rate in self.rate]
