from typing import Any

from numpy.typing import ArrayLike

from .nonlinear import NonlinearModel

def markov_switching(
    transition: ArrayLike,
    initial: ArrayLike,
    means: ArrayLike,
    sds: ArrayLike,
    inputs: ArrayLike,
    /,
) -> NonlinearModel: ...
def regime_probabilities(
    model: NonlinearModel, y: ArrayLike, regimes: int, steps_ahead: int, /
) -> dict[str, Any]: ...
