from collections.abc import Callable, Sequence
from typing import Any

from numpy.typing import ArrayLike

from .common import Array, Progress

def importance_sample(
    log_density: Callable[[Array], Array],
    proposal: object,
    size: int,
    dimension: int,
    seed: Sequence[int],
    /,
) -> tuple[Array, Array]: ...
def rejection_sample(
    log_density: Callable[[Array], Array],
    proposal: object,
    size: int,
    dimension: int,
    log_bound: float,
    most_tries: int,
    seed: Sequence[int],
    /,
) -> dict[str, Any]: ...
def metropolis_chains(
    log_density: Callable[[Array], Array],
    proposal: object,
    random_walk: bool,
    start: ArrayLike,
    draws: int,
    burn: int,
    seed: Sequence[int],
    progress: Progress,
    /,
) -> dict[str, Any]: ...
def gibbs_chains(
    conditional: Callable[[int, Array], object],
    ends: Sequence[int],
    names: list[str],
    start: ArrayLike,
    draws: int,
    burn: int,
    seed: Sequence[int],
    progress: Progress,
    /,
) -> dict[str, Any]: ...
