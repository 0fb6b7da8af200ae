"""The slope of a curve that is fitted by penalised least squares."""

from collections.abc import Sequence

import numpy as np

from rsfpy.data.axis import Axis
from rsfpy.linear.operator import Operator


class SmoothDerivative(Operator):
    """d[i] = (s[i+1] - s[i])/d1 along axis 1, where s minimises |s - m|² + eps·|second differences of s|².

    The last sample repeats the one before it. Straight lines get their exact slope.

    References
    ----------
    Whittaker, 1923, On a new method of graduation.

    Examples
    --------
    >>> SmoothDerivative([Axis(4, 0, 0.5)], eps=3).forward([1, 2, 3, 4])
    array([2., 2., 2., 2.], dtype=float32)
    """

    def __init__(self, axes: Sequence[Axis], eps: float = 0.2) -> None:
        super().__init__(axes, axes)
        self._step, n = axes[0].d, axes[0].n
        self._bands = np.zeros((min(3, n), n))  # of I + eps·KᵀK, from the diagonal down
        self._bands[0] = 1
        if n > 2:
            for band, products in enumerate([(1, 4, 1), (-2, -2), (1,)]):
                self._bands[band, : n - band] += eps * np.convolve(np.ones(n - 2), products)

    def _forward(self, models: np.ndarray) -> np.ndarray:
        if models.shape[-1] == 1:
            return np.zeros_like(models)
        slopes = np.diff(self._smooth(models)) / self._step
        return np.concatenate([slopes, slopes[..., -1:]], -1).astype(models.dtype)

    def _adjoint(self, data: np.ndarray) -> np.ndarray:
        slopes = data[..., :-1] / np.float64(self._step)
        slopes[..., -1:] += data[..., -1:] / self._step
        return self._smooth(-np.diff(slopes, prepend=0, append=0)).astype(data.dtype)

    def _smooth(self, values: np.ndarray) -> np.ndarray:
        from scipy.linalg import solveh_banded

        traces = values.reshape(-1, values.shape[-1])
        if len(self._bands) < 3:
            return values
        return solveh_banded(self._bands, traces.T, lower=True, check_finite=False).T.reshape(values.shape)
