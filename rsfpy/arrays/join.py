"""Joining datasets along an axis."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from rsfpy.arrays.combine import check_alike
from rsfpy.arrays.take import in_order
from rsfpy.data.axis import Axis
from rsfpy.data.dataset import Dataset
from rsfpy.data.samples import BLOCK_BYTES
from rsfpy.errors import require


def join(files: Sequence[Dataset], number: int, axis: Axis) -> Dataset:
    """The datasets one after another along axis `number`, which becomes `axis`."""
    check_alike(files, except_axis=number)
    first = files[0]
    for file in files:
        require(file.kind == first.kind, f"{file.name} holds {file.kind} data, but {first.name} {first.kind}")
    lengths = [math.prod(a.n for a in file.leading(number)) for file in files]
    limit = BLOCK_BYTES // first.dtype.itemsize

    def produce() -> Iterator[np.ndarray]:
        readers = [(in_order(file), length) for file, length in zip(files, lengths, strict=True)]
        step, count = limit // sum(lengths), first.count(number)
        for item in range(0, count, step or 1):
            if step:
                items = min(step, count - item)
                yield np.hstack([read(item * n, items * n).reshape(items, n) for read, n in readers])
            else:
                yield from (
                    read(item * n + at, min(limit, n - at))
                    for read, n in readers
                    for at in range(0, n, limit)
                )

    return first.derive(produce, first.axes_with(number, axis))
