"""Runs the chains of any sampler and labels what they record."""

import numbers
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import xarray as xr

from .._arguments import FloatArray, RandomSource, seed_words, whole_number
from .._execution import check_memory, progress_bar, thread_count
from .._native import build_info, core

_DEFAULT_KEEP = 500
_DEFAULT_KEPT_BYTES = 10**9


@dataclass(frozen=True)
class Labels:
    """The dimensions of each of a sampler's blocks, and the labels along each dimension."""

    dims: Mapping[str, tuple[str, ...]]
    coords: Mapping[str, Any]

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
    mean: xr.Dataset
    sd: xr.Dataset
    posterior: xr.Dataset
    trace: xr.Dataset
    settings: dict[str, Any]


@dataclass(frozen=True)
class _Record:
    """What the core writes into. Every array has a leading axis of chains."""

    state: FloatArray
    mean: FloatArray
    squared_deviation: FloatArray
    trace: FloatArray
    kept: list[FloatArray]


def run_chains(
    sampler: core.Sampler,
    labels: Labels,
    *,
    draws: int,
    burn: int,
    chains: int,
    keep: int | None,
    rng: RandomSource,
    threads: int | None,
    progress: bool | None,
) -> Draws:
    draws = whole_number("draws", draws, 1)
    burn = whole_number("burn", burn, 0)
    chains = whole_number("chains", chains, 1)
    threads = thread_count(threads)
    sizes = {name: size for name, size, _ in sampler.layout()}
    traced = {name: size for name, size, is_traced in sampler.layout() if is_traced}
    size, traced_size = sum(sizes.values()), sum(traced.values())
    if keep is None:
        keep = max(1, min(draws, _DEFAULT_KEEP, _DEFAULT_KEPT_BYTES // (8 * chains * size)))
    elif whole_number("keep", keep, 1) > draws:
        raise ValueError(f"keep ({keep}) cannot exceed draws ({draws})")
    check_memory(
        8 * chains * ((keep + 3) * size + draws * traced_size),
        "storing the draws",
        "lower keep, chains or draws",
    )
    kept = [i * draws // keep for i in range(keep)]
    seed = seed_words(rng)
    record = _Record(
        state=np.zeros((chains, size)),
        mean=np.zeros((chains, size)),
        squared_deviation=np.zeros((chains, size)),
        trace=np.zeros((chains, draws, traced_size)),
        kept=[np.zeros((chains, keep, block)) for block in sizes.values()],
    )
    with progress_bar(progress, chains * (burn + draws), "Sampling", " sweeps") as report:
        sampler.run(seed, 0, burn + draws, burn, kept, record, threads, report)

    mean, sd = _pooled_moments(record, draws)
    chain = np.arange(chains)
    return Draws(
        mean=labels.dataset(_split(mean, sizes)),
        sd=labels.dataset(_split(sd, sizes)),
        posterior=labels.dataset(
            dict(zip(sizes, record.kept, strict=True)), chain=chain, draw=kept
        ),
        trace=labels.dataset(_split(record.trace, traced), chain=chain, draw=np.arange(draws)),
        settings={
            "draws": draws,
            "burn": burn,
            "chains": chains,
            "keep": int(keep),
            "rng": int(rng) if isinstance(rng, numbers.Integral) else None,
            "seed": seed,
            "build": build_info(),
        },
    )


def _pooled_moments(record: _Record, draws: int) -> tuple[FloatArray, FloatArray]:
    mean = record.mean.mean(axis=0)
    squares = (record.squared_deviation + draws * (record.mean - mean) ** 2).sum(axis=0)
    degrees = len(record.mean) * draws - 1
    return mean, np.sqrt(squares / degrees) if degrees else np.full_like(mean, np.nan)


def _split(values: FloatArray, sizes: Mapping[str, int]) -> dict[str, FloatArray]:
    ends = np.cumsum(list(sizes.values()))
    return dict(zip(sizes, np.split(values, ends[:-1], axis=-1), strict=True))
