"""Sample-by-sample work on several datasets."""

from collections.abc import Callable, Iterator, Sequence

import numpy as np
from numpy.typing import DTypeLike

from rsfpy.data.axis import MAX_AXES
from rsfpy.data.dataset import Dataset
from rsfpy.errors import require, warn

_STEP = 1 << 18


def check_alike(datasets: Sequence[Dataset], except_axis: int = 0) -> None:
    """Refuse datasets of other sizes than the first, and warn of other coordinates."""
    require(datasets, "need an input: use < file.rsf, a pipe, or name the files")
    first = datasets[0]
    for other in datasets[1:]:
        for number in (n for n in range(1, MAX_AXES + 1) if n != except_axis):
            ours, theirs = first.axis(number), other.axis(number)
            difference = (
                f"{other.name} has {theirs.describe(number)}, but {first.name} has {ours.describe(number)}"
            )
            require(ours.n == theirs.n, difference)
            if ours.n > 1 and not ours.matches(theirs):
                warn(difference)


def combine(function: Callable[..., np.ndarray], datasets: Sequence[Dataset], dtype: DTypeLike) -> Dataset:
    """Stream the datasets side by side through `function`, as flat arrays."""
    check_alike(datasets)

    def produce() -> Iterator[np.ndarray]:
        for blocks in zip(*(dataset.blocks(0, _STEP) for dataset in datasets), strict=True):
            yield function(*blocks)

    return datasets[0].derive(produce, dtype=dtype)
