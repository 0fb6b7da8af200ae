"""Running sums: over all earlier samples, or over a box."""

from collections.abc import Mapping, Sequence

import numpy as np

from rsfpy.data.axis import Axis
from rsfpy.linear.operator import Operator


def _running_sum(values: np.ndarray) -> np.ndarray:
    """In double precision, so that rounding does not grow along the trace."""
    return np.cumsum(values, -1, np.result_type(values, np.float64))


class CausalIntegral(Operator):
    """d[i] = m[0] + ... + m[i] along axis 1, not multiplied by d1. The adjoint sums from the end.

    Examples
    --------
    >>> CausalIntegral([Axis(3)]).forward([1, 2, 3])
    array([1., 3., 6.], dtype=float32)
    """

    def __init__(self, axes: Sequence[Axis]) -> None:
        super().__init__(axes, axes)

    def _forward(self, models: np.ndarray) -> np.ndarray:
        return _running_sum(models).astype(models.dtype)

    def _adjoint(self, data: np.ndarray) -> np.ndarray:
        return _running_sum(data[..., ::-1])[..., ::-1].astype(data.dtype)


class CausalBox(Operator):
    """The mean of each sample and the widths[k] - 1 before it on axis k, taken `repeat` times.

    Samples before the first count as zero. The adjoint takes the samples after it.
    """

    def __init__(self, axes: Sequence[Axis], widths: Mapping[int, int], repeat: int = 1) -> None:
        super().__init__(axes, axes)
        self._boxes = list(widths.items()) * repeat

    def _forward(self, models: np.ndarray) -> np.ndarray:
        for k, width in self._boxes:
            sums = _running_sum(models.swapaxes(-k, -1))
            sums[..., width:] -= sums[..., :-width]
            models = (sums / width).swapaxes(-k, -1).astype(models.dtype, order="C")
        return models

    def _adjoint(self, data: np.ndarray) -> np.ndarray:
        return np.ascontiguousarray(np.flip(self._forward(np.flip(data))))


class CentredBox(Operator):
    """The mean of each sample and the `reach` samples to either side of it on axis 1.

    A trace continues with zeros, or with `edges` with its end samples.
    """

    def __init__(self, axis: Axis, reach: int, edges: bool = False) -> None:
        super().__init__([axis], [axis])
        self._width, index = 2 * reach + 1, np.arange(axis.n)
        self._first, self._stop = np.maximum(index - reach, 0), np.minimum(index + reach + 1, axis.n)
        self._copies = np.maximum(reach - index, 0) * edges  # of the first sample, in each window

    def _inside(self, traces: np.ndarray) -> np.ndarray:
        sums = np.pad(_running_sum(traces), [(0, 0), (1, 0)])
        return sums[:, self._stop] - sums[:, self._first]

    def _forward(self, models: np.ndarray) -> np.ndarray:
        beyond = models[:, :1] * self._copies + models[:, -1:] * self._copies[::-1]
        return ((self._inside(models) + beyond) / self._width).astype(models.dtype)

    def _adjoint(self, data: np.ndarray) -> np.ndarray:
        sums = self._inside(data)
        sums[:, 0] += data @ self._copies
        sums[:, -1] += data @ self._copies[::-1]
        return (sums / self._width).astype(data.dtype)
