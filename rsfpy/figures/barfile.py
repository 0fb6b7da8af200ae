"""Madagascar's scale bar file: for each panel two floats, the ends of the bar, and then its levels."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import ClassVar

import numpy as np

from rsfpy.data.axis import Axis
from rsfpy.data.dataset import Dataset
from rsfpy.data.rsf import read
from rsfpy.errors import require
from rsfpy.figures.gain import Gain, finite_range, panel_of

LEVELS = 256
_ENDS = 8  # bytes


@dataclass(frozen=True, kw_only=True)
class BarRange:
    """
    Parameters
    ----------
    minval : the least value on the scale bar; in a file of bars, by default that of each panel
    maxval : the greatest value on the scale bar; in a file of bars, by default that of each panel
    """

    # Scripts give byte and grey the same list. These act where the plot is drawn.
    ignored: ClassVar[re.Pattern[str]] = re.compile(r"barreverse|(want)?scalebar|color|transp|[xy]reverse")

    minval: float | None = None
    maxval: float | None = None

    def bars(self, data: Dataset, gains: Sequence[Gain]) -> Dataset:
        records = []
        for index, gain in enumerate(gains):
            low, high = finite_range(panel_of(data, index))
            ends = np.array(
                [low if self.minval is None else self.minval, high if self.maxval is None else self.maxval],
                np.float32,
            )
            records.append(
                np.concatenate([ends.view(np.uint8), gain.levels(np.linspace(ends[0], ends[1], LEVELS))])
            )
        sizes = _ENDS + LEVELS, 1, len(records)
        axes = [Axis(n, axis.o, axis.d) for n, axis in zip(sizes, data.leading(3), strict=True)]
        return Dataset(np.array(records), axes).with_attrs(**vars(self))


def read_bar(path: str | Path, index: int) -> tuple[np.ndarray, np.ndarray]:
    """Ascending values and their levels, for panel `index` or else the last that the file has."""
    bar, length = read(path).expect("uchar"), _ENDS + LEVELS
    require(bar.axis(1).n == length, f"bar={path} is not a scale bar: need n1={length}")
    record = bar.samples(length * min(index, bar.count(1) - 1), length)
    ends, levels = record[:_ENDS].view(np.float32), record[_ENDS:]
    return np.linspace(*finite_range(ends), LEVELS), levels[::-1] if ends[0] > ends[1] else levels
