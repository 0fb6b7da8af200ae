"""The shape of a prediction-error filter, from the parameters a=, center= and gap=."""

import dataclasses
from typing import Self

import numpy as np

from rsfpy.data.dataset import Dataset
from rsfpy.errors import require
from rsfpy.helix.filter import box_offsets
from rsfpy.params.types import stretched


@dataclasses.dataclass(frozen=True)
class Box:
    """Along each axis: its length, the place of the leading 1, and the first place that has coefficients."""

    size: list[int]
    center: list[int]
    gap: list[int]

    @classmethod
    def given(
        cls,
        data: Dataset,
        a: list[int] | None,
        center: list[int] | None,
        gap: list[int] | None,
        ndim: int | None = None,
    ) -> Self:
        """The box on at least `ndim` axes of the data (default: all), which it must fit."""
        require(a, "need a= (the size of the filter along each axis, such as a=5,3)")
        ndim = ndim or data.ndim
        rank = max(ndim, *(len(given or ()) for given in (a, center, gap)))
        size = stretched(a, max(ndim, len(a or ())), 1, "a")
        size += [1] * (rank - len(size))
        for number, length in enumerate(size, 1):
            n = data.axis(number).n
            require(length <= n, f"a= is {length} along axis {number}, but {data.name} has n{number}={n}")
        middle = [length // 2 if after > 1 else 0 for length, after in zip(size, [*size[1:], 1], strict=True)]
        lead = stretched(center, rank, 0, "center") if center else middle
        require(all(c < length for c, length in zip(lead, size, strict=True)), "center= must lie inside a=")
        return cls(size, lead, stretched(gap, rank, 0, "gap"))

    @property
    def offsets(self) -> np.ndarray:
        """The steps from the leading 1 to each coefficient."""
        offsets = box_offsets(self.size, self.center, self.gap)
        require(len(offsets), "a=, center= and gap= leave the filter no coefficients")
        return offsets
