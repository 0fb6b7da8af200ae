"""Convolution of panels with 2-D filters.

y[i] = Σ f[k] x[i + c - k], where c = (n - 1) // 2 is the filter's centre on an axis of n samples.
Panels are zero beyond their edges, and keep their size.
"""

from collections.abc import Iterator, Sequence

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from rsfpy.data.axis import Axis
from rsfpy.data.dataset import Dataset, shape_of
from rsfpy.linear.operator import Operator
from rsfpy.messages import progress
from rsfpy.signal.lengths import fast_length

_FEW_TAPS = 64  # more are applied sooner by Fourier transforms


class PanelFilter(Operator):
    """One filter [n2, n1] for the whole panel."""

    def __init__(self, axes: Sequence[Axis], taps: np.ndarray) -> None:
        super().__init__(axes, axes)
        # With odd sizes, the adjoint is the filter turned about its centre.
        self._taps = np.pad(taps.astype(np.float32), [(1 - n % 2, 0) for n in taps.shape])

    def _forward(self, models: np.ndarray) -> np.ndarray:
        return _convolved(models, self._taps)

    def _adjoint(self, data: np.ndarray) -> np.ndarray:
        return _convolved(data, self._taps[::-1, ::-1])


class VaryingPanelFilter(Operator):
    """A filter for each output sample, which `filters` has on axes 3 and 4. They are read trace by trace."""

    def __init__(self, axes: Sequence[Axis], filters: Dataset) -> None:
        super().__init__(axes, axes)
        self._filters, self._size = filters, shape_of(filters.leading(2))

    def _traces(self) -> Iterator[tuple[int, np.ndarray]]:
        """The number of each trace, and its filters [sample, n2, n1]."""
        length = self._filters.size // self.data_axes[1].n
        for trace in progress(self.data_axes[1].n):
            yield trace, self._filters.samples(trace * length, length).reshape(-1, *self._size)

    def _turned(self, panels: np.ndarray) -> np.ndarray:
        """Padded and reversed, so that a filter and the samples under it run the same way in memory."""
        return np.pad(panels[:, ::-1, ::-1], [(0, 0), *(((n - 1) // 2, n // 2) for n in self._size)])

    def _forward(self, models: np.ndarray) -> np.ndarray:
        under, out = sliding_window_view(self._turned(models), self._size, (1, 2)), np.empty_like(models)
        for trace, filters in self._traces():
            out[:, trace] = np.einsum("pzab,zab->pz", under[:, -1 - trace, ::-1], filters)
        return out

    def _adjoint(self, data: np.ndarray) -> np.ndarray:
        (_, n2, n1), (m2, m1), out = data.shape, self._size, self._turned(np.zeros_like(data))
        for trace, filters in self._traces():
            reached = out[:, n2 - 1 - trace :][:, :m2]
            for lag in range(m1):
                reached[..., lag : lag + n1] += (filters[..., lag].T * data[:, trace, None])[..., ::-1]
        return out[:, (m2 - 1) // 2 :, (m1 - 1) // 2 :][:, :n2, :n1][:, ::-1, ::-1]


def _convolved(panels: np.ndarray, taps: np.ndarray) -> np.ndarray:
    (_, n2, n1), (c2, c1) = panels.shape, (n // 2 for n in taps.shape)
    if np.count_nonzero(taps) > _FEW_TAPS:
        size = fast_length(n2 + 2 * c2), fast_length(n1 + 2 * c1)
        spectra = np.fft.rfft2(panels.astype(float), size) * np.fft.rfft2(taps.astype(float), size)
        return np.fft.irfft2(spectra, size)[:, c2 : c2 + n2, c1 : c1 + n1].astype(np.float32)
    padded, out = np.pad(panels, [(0, 0), (c2, c2), (c1, c1)]), np.zeros_like(panels)
    for k2, k1 in np.argwhere(taps):
        out += taps[k2, k1] * padded[:, 2 * c2 - k2 :, 2 * c1 - k1 :][:, :n2, :n1]
    return out
