"""The part of a dataset that window keeps and cut zeroes."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from rsfpy.arrays import resizing
from rsfpy.data.axis import Axis
from rsfpy.data.dataset import Dataset
from rsfpy.errors import require, stray
from rsfpy.messages import say
from rsfpy.params.types import Count, PerAxis


@dataclass(frozen=True)
class Window:
    """
    Parameters
    ----------
    f# : first sample on axis #, counted from 0; a negative one counts from the end
    n# : number of samples on axis # (default: as many as fit)
    j# : step on axis #, in samples: 2 takes every second one
    min# : first coordinate on axis #, in place of f#
    max# : last coordinate on axis #, in place of n#
    d# : step on axis #, in its own unit, in place of j#
    verb : y to print the first sample, the step and the number of samples for each axis
    """

    f_: PerAxis[int]
    n_: PerAxis[Count]
    j_: PerAxis[Count]
    min_: PerAxis[float]
    max_: PerAxis[float]
    d_: PerAxis[float]
    verb: bool = False

    def ranges(self, data: Dataset, clipped: bool = False) -> dict[int, range]:
        """The samples of each axis that is named. With `clipped`, the window may reach beyond the data."""
        chosen = {number: self._range(data.axis(number), number, clipped) for number in self._numbers}
        for number, samples in chosen.items() if self.verb else ():
            say(f"f{number}={samples.start} j{number}={samples.step} n{number}={len(samples)}")
        return chosen

    def model_of(self, data: Dataset, sizes: Mapping[int, int], squeeze: bool) -> Dataset:
        """A dataset like the one that `data` are this window of. It has `sizes` where they are given."""
        numbers = self._numbers
        axes = resizing.recorded("window", data, numbers, sizes, self._selected, squeeze)
        if axes is None:
            singles = [k for k in numbers if squeeze and self._keeps_one(k, sizes.get(k))]
            axes = resizing.unsqueezed(data, singles, max(numbers, default=0))
            for k in numbers:
                axes[k - 1] = self._widened(data, axes[k - 1], k, sizes.get(k))
        return resizing.model_on(axes, data, sizes, self._selected(axes))

    @property
    def _numbers(self) -> list[int]:
        return sorted({*self.f_, *self.n_, *self.j_, *self.min_, *self.max_, *self.d_})

    def _selected(self, axes: Sequence[Axis]) -> list[Axis]:
        return [
            a.select(self._range(a, k, False)) if k in self._numbers else a for k, a in enumerate(axes, 1)
        ]

    def _keeps_one(self, k: int, size: int | None) -> bool:
        return self.n_.get(k, len(range(size or 0)[self.f_.get(k) :: self.j_.get(k)])) == 1

    def _widened(self, data: Dataset, axis: Axis, k: int, size: int | None) -> Axis:
        """Axis k of the model, from the parameters alone."""
        in_samples = (k in self.f_ or k not in self.min_) and (k in self.j_ or k not in self.d_)
        require(
            in_samples,
            f"{data.name} does not tell the model's axis {k}: give f{k}= and j{k}= in place of min{k}= and "
            f"d{k}=, with size{k}=; or give a solver mod=",
        )
        first, step = self.f_.get(k, 0), self.j_.get(k, 1)
        to_the_end = first >= 0 and step == 1 and k not in self.n_ and k not in self.max_
        resizing.need_size(bool(size) or to_the_end, data, k)
        n, d = size or first + axis.n, axis.d / step
        return axis.replace(n=n, o=axis.o - (first + n * (first < 0)) * d, d=d)

    def _range(self, axis: Axis, k: int, clipped: bool) -> range:
        def steps(end: float, start: float = 0.0, step: int = 1) -> int:
            require(axis.d != 0, f"d{k}=0 in the input, so axis {k} has no coordinates")
            ratio = (end - start) / (axis.d * step)
            if abs(ratio % 1 - 0.5) < 1e-6:  # a tie falls as it does in Madagascar's single precision
                ratio = float((np.float32(end) - np.float32(start)) / np.float32(axis.d * step))
            return math.floor(0.5 + ratio)

        step = self.j_.get(k) or (steps(self.d_[k]) if k in self.d_ else 1)
        require(step >= 1, f"d{k}={self.d_.get(k)} is finer than the input's d{k}={axis.d:g}")
        if k in self.f_:
            first = self.f_[k] + axis.n * (self.f_[k] < 0)
        else:
            first = steps(self.min_[k], axis.o) if k in self.min_ else 0
        if k in self.n_:
            count = self.n_[k]
        elif k in self.max_:
            count = 1 + steps(self.max_[k], axis.o + first * axis.d, step)
        else:
            count = len(range(first, axis.n, step))
        samples = range(first, first + count * step, step)
        inside = samples[len(range(first, 0, step)) : len(range(first, axis.n, step))]
        if not clipped:
            given: dict[str, dict] = {
                "f": self.f_,
                "min": self.min_,
                "n": self.n_,
                "max": self.max_,
                "j": self.j_,
            }
            asked = " ".join(f"{key}{k}={values[k]:g}" for key, values in given.items() if k in values)
            extent = f"axis {k} has {axis.n} samples from {axis.o:g} to {axis.last:g}"
            if axis.n == count == 1 and not inside:  # Madagascar does not look at an axis that is not there
                stray(f"{asked} is passed over: axis {k} has only the sample at {axis.o:g}")
                return range(1)
            # A step that does not divide the range may round the last sample just past the end.
            rounded = k not in self.n_ and step > 1 and first >= 0 and len(inside) == count - 1
            require(inside and (inside == samples or rounded), f"{asked} does not fit: {extent}")
        return inside
