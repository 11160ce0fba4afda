"""The arrays that the core writes a run into, and the labelled draws made from them."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Self

import numpy as np
import xarray as xr

from .._arguments import FloatArray
from .._execution import check_memory, fellow_workers
from .._native import core

GROUPS = ("posterior", "trace", "mean", "sd", "chain_state")  # of a saved fit
_CHAIN_ARRAYS = ("state", "mean", "squared_deviation")


@dataclass(frozen=True)
class Labels:
    """The dimensions of each of a sampler's blocks, and the labels along each dimension."""

    dims: Mapping[str, tuple[str, ...]]
    coords: Mapping[str, Any]

    def working_bytes(self) -> int:
        """What a running chain holds: its smoother's gains, and covariances of the coefficients."""
        periods, k, m = (len(self.coords.get(x, [0])) for x in ("time", "equation", "regressor"))
        squares = 16 if "coef_drift_cov" in self.dims else 8
        return 8 * (squares * (k * m) ** 2 + periods * k * m * (k + 6))

    def dataset(self, blocks: Mapping[str, FloatArray], **leading: Any) -> xr.Dataset:
        """Label flat blocks, whose first axes are the `leading` dimensions."""
        coords = dict(leading)
        variables = {}
        for name, values in blocks.items():
            if name not in self.dims:  # The model has no such parameter, and the block is empty.
                continue
            coords |= {dim: self.coords[dim] for dim in self.dims[name]}
            dims = (*leading, *self.dims[name])
            variables[name] = (dims, values.reshape([len(coords[dim]) for dim in dims]))
        return xr.Dataset(variables, coords)


@dataclass(frozen=True)
class Draws:
    """`chain_state` holds where each chain stands, so that it can carry on."""

    mean: xr.Dataset
    sd: xr.Dataset
    posterior: xr.Dataset
    trace: xr.Dataset
    chain_state: xr.Dataset
    settings: dict[str, Any]

    @classmethod
    def from_groups(cls, groups: Mapping[str, xr.Dataset], settings: dict[str, Any]) -> Self:
        return cls(**{name: groups[name] for name in GROUPS}, settings=settings)


class Record:
    """Every array has a leading axis of chains. The running chains hold `working` bytes besides."""

    def __init__(
        self, sampler: core.Sampler, chains: int, draws: int, keep: int, working: int = 0
    ) -> None:
        self._sizes = {name: size for name, size, _ in sampler.layout()}
        self._traced = {name: size for name, size, is_traced in sampler.layout() if is_traced}
        size, traced = sum(self._sizes.values()), sum(self._traced.values())
        needed = 8 * chains * ((keep + 3) * size + draws * traced)
        check_memory(needed, "storing the draws", "lower keep, chains or draws")
        check_memory(
            (needed + working) * fellow_workers(),
            "the chains that run at once, with their draws,",
            f"lower {'workers' if fellow_workers() > 1 else 'threads'}, chains or keep",
        )
        self.state, self.mean, self.squared_deviation = np.zeros((3, chains, size))
        self.trace = np.zeros((chains, draws, traced))
        self.kept = [np.zeros((chains, keep, block)) for block in self._sizes.values()]

    def arrays(self) -> dict[str, FloatArray]:
        own = {name: getattr(self, name) for name in (*_CHAIN_ARRAYS, "trace")}
        return own | {f"kept_{name}": x for name, x in zip(self._sizes, self.kept, strict=True)}

    def continue_from(self, earlier: Draws) -> None:
        for name in _CHAIN_ARRAYS:
            getattr(self, name)[:] = earlier.chain_state[name].values
        kept = dict(zip(self._sizes, self.kept, strict=True))
        for blocks, dataset in (
            (kept, earlier.posterior),
            (_split(self.trace, self._traced), earlier.trace),
        ):
            for variable, values in dataset.data_vars.items():
                target = blocks[str(variable)][:, : values.shape[1]]
                target[:] = values.values.reshape(target.shape)

    def labelled(self, labels: Labels, kept_draws: list[int], settings: dict[str, Any]) -> Draws:
        chains, draws = self.trace.shape[:2]
        mean = self.mean.mean(axis=0)
        squares = (self.squared_deviation + draws * (self.mean - mean) ** 2).sum(axis=0)
        sd = np.sqrt(squares / (chains * draws - 1 or np.nan))
        chain, kept = np.arange(chains), dict(zip(self._sizes, self.kept, strict=True))
        return Draws(
            mean=labels.dataset(_split(mean, self._sizes)),
            sd=labels.dataset(_split(sd, self._sizes)),
            posterior=labels.dataset(kept, chain=chain, draw=kept_draws),
            trace=labels.dataset(
                _split(self.trace, self._traced), chain=chain, draw=np.arange(draws)
            ),
            chain_state=xr.Dataset(
                {name: (("chain", "element"), getattr(self, name)) for name in _CHAIN_ARRAYS}
            ),
            settings=settings,
        )


def _split(values: FloatArray, sizes: Mapping[str, int]) -> dict[str, FloatArray]:
    ends = np.cumsum(list(sizes.values()))
    return dict(zip(sizes, np.split(values, ends[:-1], axis=-1), strict=True))
