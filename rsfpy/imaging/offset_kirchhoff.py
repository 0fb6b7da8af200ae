"""Prestack Kirchhoff time migration of common-offset sections, with a velocity for each image point."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from rsfpy.compute.jit import aligned, whole_vectors
from rsfpy.compute.threads import share
from rsfpy.data.axis import Axis
from rsfpy.data.dataset import Dataset
from rsfpy.imaging.kernels.double_roots import sum_triangles
from rsfpy.imaging.summation import check_sampling
from rsfpy.linear.operator import Operator
from rsfpy.messages import progress
from rsfpy.signal.half_derivative import HalfDerivative

_STEEPEST = 1e7  # stands for the tangent of a right angle


class PrestackTimeKirchhoff(Operator):
    """Modelling along T = sqrt(t²/4 + (x - h)²/v²) + sqrt(t²/4 + (x + h)²/v²). The adjoint is migration.

    The image has shape (midpoint, time), and the data (offset, midpoint, time). After a half derivative,
    each point is spread over a triangle of half-width w = 1 + antialias·|dT/dx|, in samples and traces,
    and of height w/(1 + 2w)². A triangle that passes an end of the trace is dropped.

    Parameters
    ----------
    axes : time, midpoint and offset
    velocity : the RMS velocity, as [midpoint, time]
    half_offsets : h, as [offset, midpoint]
    traces : how far the sum reaches to each side
    angle : it also ends at |x| = v·t·tan(angle), in degrees
    rho : that of `HalfDerivative`

    References
    ----------
    Lumley, Claerbout and Bevc, 1994, Anti-aliased Kirchhoff 3-D migration: SEG Expanded Abstracts.
    """

    def __init__(
        self,
        axes: Sequence[Axis],
        velocity: np.ndarray,
        half_offsets: np.ndarray,
        antialias: float,
        traces: int,
        angle: float,
        rho: float | None,
    ) -> None:
        time, midpoint, _ = axes
        super().__init__([time, midpoint], axes)
        check_sampling(time, midpoint)
        dx, tangent = abs(midpoint.d) or 1, min(abs(math.tan(math.radians(angle))), _STEEPEST)
        self._slowness = np.ones((midpoint.n, whole_vectors(time.n)), np.float32)
        self._slowness[:, : time.n] = dx / time.d / velocity
        self._offsets, self._filter = half_offsets / dx, HalfDerivative([time], rho=rho)
        self._settings = time.o / time.d, min(traces, midpoint.n), float(antialias), tangent

    def sections(self, image: np.ndarray) -> Iterator[np.ndarray]:
        """The data of one image, offset by offset."""
        filtered = np.ascontiguousarray(self._filter.on_device(image))
        for number in progress(len(self._offsets)):
            share(self._sum, len(image), True, number, differences := np.zeros(image.shape), filtered)
            yield _integrated_twice(differences).astype(np.float32)

    def image(self, section: np.ndarray, number: int) -> np.ndarray:
        """The migration of the section at one offset."""
        image = np.zeros(section.shape, np.float32)
        share(self._sum, len(image), False, number, _integrated_twice(section.astype(float)), image)
        return self._filter.on_device(image, adjoint=True)

    def images(self, data: Dataset) -> Iterator[np.ndarray]:
        """The migration of each section in turn."""
        for number, (section,) in enumerate(data.expect("float").blocks(2, 1)):
            yield self.image(section, number % len(self._offsets))

    def stacks(self, images: Iterator[np.ndarray], lines: int, normalize: bool) -> Iterator[np.ndarray]:
        """The sums of images over offset, or their means over the offsets that reach each trace."""
        for _ in range(lines):
            total = np.zeros((self.model_axes[1].n, self.model_axes[0].n), np.float32)
            fold = np.zeros((len(total), 1), np.float32)
            for _ in progress(len(self._offsets)):
                total += (image := next(images))
                fold += image.any(axis=1, keepdims=True)
            yield total / np.maximum(fold, 1) if normalize else total

    def apply(self, dataset: Dataset, adjoint: bool = False) -> Dataset:
        """Holds only one section at a time."""
        if adjoint:
            axes = (*self.model_axes, *dataset.axes[3:])
            return dataset.derive(lambda: self.stacks(self.images(dataset), dataset.count(3), False), axes)
        images = dataset.expect("float")
        axes = (*self.data_axes, *dataset.axes[2:])
        return images.derive(lambda: (s for (one,) in images.blocks(2, 1) for s in self.sections(one)), axes)

    def _forward(self, models: np.ndarray) -> np.ndarray:
        return np.array([list(self.sections(image)) for image in models])

    def _adjoint(self, data: np.ndarray) -> np.ndarray:
        images = (self.image(section, k) for line in data for k, section in enumerate(line))
        return np.array(list(self.stacks(images, len(data), normalize=False)))

    def _sum(self, start: int, stop: int, modelling: bool, number: int, *arrays: np.ndarray) -> None:
        length = self._slowness.shape[1]
        geometry, scratch = (self._offsets[number], self._slowness), (aligned(3, length), np.empty(length))
        sum_triangles(start, stop, modelling, *self._settings, *geometry, *scratch, *arrays)


def _integrated_twice(traces: np.ndarray) -> np.ndarray:
    """Forward and then backward, in place. This is its own adjoint."""
    for view in (traces, traces[:, ::-1]):
        np.cumsum(view, axis=1, out=view)
    return traces
