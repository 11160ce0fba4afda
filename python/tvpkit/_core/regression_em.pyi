from collections.abc import Sequence

from numpy.typing import ArrayLike

from .common import Array

def single_move_gibbs(
    y: ArrayLike,
    varying: ArrayLike,
    fixed: ArrayLike,
    obs_var: float,
    drift_cov: ArrayLike,
    transition: ArrayLike,
    start: ArrayLike,
    sweeps: int,
    burn: int,
    with_states: bool,
    seed: Sequence[int],
    /,
) -> tuple[float, Array, Array, Array, Array]: ...
