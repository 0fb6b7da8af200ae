"""An operator for gathers whose offsets differ."""

import functools
from collections.abc import Callable

import numpy as np

from rsfpy.data.dataset import SideInput
from rsfpy.errors import require
from rsfpy.kernels.device import Array
from rsfpy.operators.base import Operator


class PerGather(Operator):
    """`build(offsets)` makes the operator of one gather. Gathers with equal offsets share a plan."""

    def __init__(self, build: Callable[[np.ndarray], Operator], offsets: SideInput, count: int) -> None:
        self._offsets, self._count = offsets, count
        # Streaming needs one plan at a time; a solver over all gathers comes back to each of them.
        self._latest = functools.lru_cache(1)(lambda key: build(np.frombuffer(key)))
        self._kept = functools.cache(self._latest)
        first = self._for_item(0)
        super().__init__(first.model_axes, first.data_axes, first.dtype, first.device)

    def _key(self, number: int) -> bytes:
        return self._offsets(slice(number, number + 1)).astype(float).tobytes()

    def _for_item(self, number: int) -> Operator:
        return self._latest(self._key(number))

    def _on_block(self, block: np.ndarray, where: slice, adjoint: bool) -> np.ndarray:
        numbered = enumerate(block, where.start)
        return np.stack([self._for_item(k)._on_block(item, where, adjoint) for k, item in numbered])

    def _each(self, method: str, items: Array) -> Array:
        require(len(items) == self._count, f"offset= describes {self._count} gathers, not {len(items)}")
        results = [getattr(self._kept(self._key(k)), method)(items[k : k + 1]) for k in range(self._count)]
        return self.device.xp.concatenate(results)

    def _forward(self, models: Array) -> Array:
        return self._each("_forward", models)

    def _adjoint(self, data: Array) -> Array:
        return self._each("_adjoint", data)
