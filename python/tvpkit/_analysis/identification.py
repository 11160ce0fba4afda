"""What a scheme of identification must supply. The recursive order needs none."""

from abc import ABC, abstractmethod

from .._arguments import FloatArray, RandomSource
from .._native import core
from .paths import VarPaths


class Identification(ABC):
    @abstractmethod
    def _shocks(self, variables: list[str]) -> list[str]:
        """The names of the shocks, as results list them. Raises unless it suits the variables."""

    @abstractmethod
    def _scheme(self, paths: VarPaths, rng: RandomSource) -> tuple[core.Identification, list[str]]:
        """The core's scheme, and the shocks in the order in which that yields them."""

    @abstractmethod
    def _last_step(self) -> int:
        """Of the responses that it looks at."""

    @abstractmethod
    def _account(
        self, used: FloatArray, tries: FloatArray, accepted: FloatArray
    ) -> dict[str, FloatArray]:
        """Further coordinates of a result, from the counts by date. It may warn or raise."""


def shock_names(restrictions: Identification | None, variables: list[str]) -> list[str]:
    if restrictions is None:
        return variables
    if not isinstance(restrictions, Identification):
        raise TypeError(f"restrictions must be SignRestrictions, not {restrictions!r}")
    return restrictions._shocks(variables)
