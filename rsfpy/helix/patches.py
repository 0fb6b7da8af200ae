"""Cutting data into overlapping windows, and putting them together again.

Reference: Claerbout, Geophysical Image Estimation by Example, "Nonstationarity: patching".
"""

import functools
import itertools
import math
from collections.abc import Iterator, Sequence

import numpy as np

from rsfpy.data.axis import Axis
from rsfpy.data.dataset import Dataset, shape_of
from rsfpy.linear.operator import Adjoint, Operator
from rsfpy.machine import require_memory


def patch_starts(length: int, window: int, count: int) -> np.ndarray:
    """The first sample of each of `count` patches, which are evenly spread along an axis."""
    return np.arange(count) * (length - window) // max(count - 1, 1)


class Patching(Operator):
    """Cuts a model into patches, each multiplied by a taper. The adjoint tapers them and adds them up.

    Along an axis of n samples, patch j of p starts at sample ⌊j (n - w)/(p - 1)⌋.

    Parameters
    ----------
    wall : the axes of the model
    windows : as many axes, of one patch
    counts : as many axes again, which count the patches
    tapered : weigh sample i of w by sin²(π (i + 1)/(w + 1)) along each axis
    averaged : first divide the model by the sum of the tapers, so that the adjoint is a weighted mean,
        which restores a model from its untapered patches
    """

    def __init__(
        self,
        wall: Sequence[Axis],
        windows: Sequence[Axis],
        counts: Sequence[Axis],
        tapered: bool,
        averaged: bool = False,
    ) -> None:
        super().__init__(wall, (*windows, *counts))
        require_memory(16 * math.prod(shape_of(wall)), "patching")
        self._averaged = averaged
        self._window = shape_of(windows)
        self._spans = [
            [slice(start, start + w) for start in patch_starts(n, w, p)]
            for n, w, p in zip(shape_of(wall), self._window, shape_of(counts), strict=True)
        ]
        self._tapers = [np.hanning(w + 2)[1:-1] if tapered else np.ones(w) for w in self._window]
        self._taper = _outer(self._tapers) if tapered else np.float32(1)

    def apply(self, dataset: Dataset, adjoint: bool = False) -> Dataset:
        """Streams the patches, which together may be many times larger than the model."""
        given, result = (self.data_axes, self.model_axes) if adjoint else (self.model_axes, self.data_axes)
        rank, outer = len(self._window), dataset.axes[len(given) :]
        if dataset.kind not in ("float", "complex") or shape_of(dataset.leading(len(given))) != shape_of(
            given
        ):
            return Adjoint(self).apply(dataset) if adjoint else super().apply(dataset)

        def produce() -> Iterator[np.ndarray]:
            items = itertools.chain.from_iterable(dataset.blocks(rank))
            for _ in range(dataset.count(len(given))):
                yield from [self._add_up(items, dataset.dtype)] if adjoint else self._cut(next(items))

        axes = (*result, *(outer if dataset.count(len(given)) > 1 else ()))
        return dataset.derive(produce, axes).with_attrs(n0=",".join(str(axis.n) for axis in self.model_axes))

    @property
    def H(self) -> Operator:
        return _Joining(self)

    def _cut(self, model: np.ndarray) -> Iterator[np.ndarray]:
        model = model * self._inverse_fold if self._averaged else model
        return (model[place] * self._taper for place in itertools.product(*self._spans))

    def _add_up(self, patches: Iterator[np.ndarray], dtype: np.dtype) -> np.ndarray:
        """The adjoint for one model, which takes as many patches from the iterator as it needs."""
        model = np.zeros(shape_of(self.model_axes), dtype)
        for place in itertools.product(*self._spans):
            model[place] += next(patches) * self._taper
        return model * self._inverse_fold if self._averaged else model

    @functools.cached_property
    def _inverse_fold(self) -> np.ndarray:
        """One over the sum of the tapers at each sample of the model, or zero where no patch lies."""
        folds = [np.zeros(n) for n in shape_of(self.model_axes)]
        for fold, spans, taper in zip(folds, self._spans, self._tapers, strict=True):
            for span in spans:
                fold[span] += taper
        return _outer([np.divide(1, fold, out=np.zeros_like(fold), where=fold > 0) for fold in folds])

    def _forward(self, models: np.ndarray) -> np.ndarray:
        patches = [patch for model in models for patch in self._cut(model)]
        return np.reshape(patches, (-1, *shape_of(self.data_axes)))

    def _adjoint(self, data: np.ndarray) -> np.ndarray:
        patches = iter(data.reshape(-1, *self._window))
        return np.stack([self._add_up(patches, data.dtype) for _ in data])


class _Joining(Adjoint):
    def apply(self, dataset: Dataset, adjoint: bool = False) -> Dataset:
        return self.H.apply(dataset, not adjoint)


def _outer(factors: Sequence[np.ndarray]) -> np.ndarray:
    return np.asarray(math.prod(np.ix_(*(factor.astype(np.float32) for factor in factors))))
