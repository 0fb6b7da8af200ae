"""Convolving traces with a short filter, under Claerbout's two treatments of the ends."""

import copy

import numpy as np

from rsfpy.data.axis import Axis
from rsfpy.errors import require
from rsfpy.helix.convolution import convolved
from rsfpy.linear.operator import Operator


class TraceConvolution(Operator):
    """y[i] = Σ taps[k]·x[i - k] along axis 1.

    Parameters
    ----------
    time : the axis of x
    taps : one filter, or one for each trace, as [trace, k]
    lag : None for the transient convolution, which is longer than x by all taps but one. The internal one
        is as long as x: it keeps the outputs that read nothing beyond the ends, at sample i - lag + 1
    """

    def __init__(self, time: Axis, taps: np.ndarray, lag: int | None = None) -> None:
        self._taps = np.atleast_2d(taps)
        reach = self._taps.shape[1] - 1
        self._length = time.n + reach
        super().__init__([time], [time.replace(n=self._length) if lag is None else time])
        self._kept = self._placed = slice(None)
        if lag is not None:
            first = max(reach, lag - 1)
            end = max(first, min(time.n, time.n + lag - 1))
            self._kept, self._placed = slice(first, end), slice(first - lag + 1, end - lag + 1)

    def _forward(self, models: np.ndarray) -> np.ndarray:
        transient = np.zeros((len(models), self._length), self.dtype)
        transient[:, : models.shape[1]] = models
        data = np.zeros((len(models), self.data_axes[0].n), self.dtype)
        data[:, self._placed] = self._filtered(transient, 1)[:, self._kept]
        return data

    def _adjoint(self, data: np.ndarray) -> np.ndarray:
        transient = np.zeros((len(data), self._length), self.dtype)
        transient[:, self._kept] = data[:, self._placed]
        return self._filtered(transient, -1)[:, : self.model_axes[0].n]

    def _filtered(self, traces: np.ndarray, way: int) -> np.ndarray:
        """Traces that share a filter pass as one, since their padding keeps them apart."""
        count, lags = len(self._taps), way * np.arange(self._taps.shape[1])
        require(count in (1, len(traces)), f"the filters are for {count} traces, not {len(traces)}")
        rows = zip(traces.reshape(count, -1), self._taps, strict=True)
        return np.reshape([convolved(row, lags, taps) for row, taps in rows], traces.shape)

    def for_gathers(self, which: slice) -> Operator:
        part = copy.copy(self)
        part._taps = self._taps[which] if len(self._taps) > 1 else self._taps
        return part
