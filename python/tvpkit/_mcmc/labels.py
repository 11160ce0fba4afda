"""The names and shapes of what a sampler records."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import xarray as xr

from .._arguments import FloatArray


@dataclass(frozen=True)
class Labels:
    """The dimensions of each of a sampler's blocks, and the labels along each dimension."""

    dims: Mapping[str, tuple[str, ...]]
    coords: Mapping[str, Any]

    def is_path(self, name: str) -> bool:
        return "time" in self.dims[name]

    def size(self, name: str) -> int:
        return math.prod(len(self.coords[dim]) for dim in self.dims[name])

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
