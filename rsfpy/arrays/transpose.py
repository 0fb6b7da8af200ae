"""Exchanging two axes in bounded memory.

A slab that is too large is read once, in order, and each tile of it goes to a temporary file already
transposed. What an output tile needs from an input tile is then one run of that file, so every
sample is read twice and written twice, in long runs, whatever the two axes are.
"""

import itertools
import math
import tempfile
from collections.abc import Iterator, Sequence

import numpy as np

from rsfpy.arrays import following
from rsfpy.arrays.take import Reader, in_order
from rsfpy.data.axis import Axis
from rsfpy.data.dataset import Dataset
from rsfpy.data.samples import BLOCK_BYTES, InFile
from rsfpy.errors import RsfError

TILE_BYTES = 32 << 20  # about five tiles are in memory at once
_SWAP = [2, 1, 0, 3]  # of a slab's indices: slow axis, axes between, fast axis, axes below


def transpose(data: Dataset, fast: int, slow: int, tile_bytes: int = TILE_BYTES) -> Dataset:
    """Exchange axes number `fast` < `slow`."""
    axes = list(data.leading(max(slow, len(data.axes))))
    sizes = [axis.n for axis in axes]
    shape = (
        sizes[slow - 1],
        math.prod(sizes[fast : slow - 1]),
        sizes[fast - 1],
        math.prod(sizes[: fast - 1]),
    )
    first, second = axes[fast - 1], axes[slow - 1]
    axes[fast - 1], axes[slow - 1] = _in_place_of(first, second), _in_place_of(second, first)
    if sum(n > 1 for n in shape[:3]) <= 1:  # no sample moves
        return data.with_axes(axes)
    slab, limit = math.prod(shape), tile_bytes // data.dtype.itemsize

    def produce() -> Iterator[np.ndarray]:
        if slab <= limit:
            for block in data.blocks(slow, max(1, BLOCK_BYTES // (slab * data.dtype.itemsize))):
                yield block.reshape(-1, *shape).swapaxes(1, 3)
        else:
            read = in_order(data)
            for start in range(0, data.size, slab):
                yield from _through_file(read, start, shape, limit, data.dtype)

    result = data.derive(produce, axes)
    if fast > 1:
        return following.moved(data, result, lambda numbers: numbers.swapaxes(1 - fast, 1 - slow))
    # The headers wait for the transpose back. On a square grid nothing would tell that they must.
    return result.reordered() if data.traces_in_place and result.traces_in_place else result


def _in_place_of(old: Axis, new: Axis) -> Axis:
    """As in Madagascar, samples that have no sampling of their own take that of their new place."""
    return new.replace(o=new.o or old.o, d=old.d) if old.stepped and not new.stepped and new.n > 1 else new


def _through_file(
    read: Reader, start: int, shape: Sequence[int], limit: int, dtype: np.dtype
) -> Iterator[np.ndarray]:
    lows, highs = _tiles(shape, limit)
    lengths = np.prod(highs - lows, axis=1)
    offsets = np.cumsum(lengths) - lengths
    with tempfile.TemporaryFile() as spool:
        for extent, offset, length in zip(highs - lows, offsets.tolist(), lengths.tolist(), strict=True):
            tile = np.ascontiguousarray(read(start + offset, length).reshape(extent).transpose(_SWAP))
            try:
                spool.write(tile.data)
                spool.flush()
            except OSError as error:
                folder = tempfile.gettempdir()
                raise RsfError(f"cannot write to {folder}: {error.strerror}; set TMPDIR") from None
        stored = InFile(spool, 0, math.prod(shape), dtype, "a temporary file")
    lows, highs = lows[:, _SWAP], highs[:, _SWAP]
    for low, high in zip(*_tiles([shape[k] for k in _SWAP], limit), strict=True):
        tile = np.empty(high - low, dtype)
        firsts, ends = np.maximum(lows, low), np.minimum(highs, high)
        for k in np.flatnonzero(np.all(firsts < ends, axis=1)):
            at = offsets[k] + np.ravel_multi_index(firsts[k] - lows[k], highs[k] - lows[k])
            part = tile[tuple(map(slice, firsts[k] - low, ends[k] - low))]
            part[...] = stored.read(int(at), part.size).reshape(part.shape)
        yield tile


def _tiles(shape: Sequence[int], limit: int) -> tuple[np.ndarray, np.ndarray]:
    """The two corners of boxes of at most `limit` samples, which follow one another in storage order."""
    steps = [min(n, max(1, limit // math.prod(shape[k + 1 :]))) for k, n in enumerate(shape)]
    lows = np.array(list(itertools.product(*(range(0, n, s) for n, s in zip(shape, steps, strict=True)))))
    return lows, np.minimum(lows + steps, shape)
