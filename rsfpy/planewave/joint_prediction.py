"""Predicting the traces of a cube from an in-line and a cross-line neighbour together."""

from dataclasses import dataclass

import numpy as np

from rsfpy.compute.jit import aligned, whole_vectors
from rsfpy.compute.simd import LANES
from rsfpy.compute.threads import share
from rsfpy.errors import RsfError, require
from rsfpy.planewave.kernels.joint_prediction import predict_jointly

_WORTH_THREADS = 1 << 15  # samples


@dataclass(frozen=True)
class JointPrediction:
    """The traces x that best fit their two neighbours y₀ and y₁. As in `Prediction`, each minimises

        Σ_k |A_k x - C_k y_k|² + eps² |D x|² + eps² |E (x - mean y_k)|².

    Parameters
    ----------
    slopes : [side, trace, time], for the step from each neighbour to its trace
    used : [side, trace], or what broadcasts to that; each trace uses one neighbour or both

    References
    ----------
    Fomel, 2010, Predictive painting of 3D seismic volumes: Geophysics, 75, A25-A30.
    """

    slopes: np.ndarray
    used: np.ndarray
    order: int
    eps: float

    def forward(self, neighbours: np.ndarray) -> np.ndarray:
        """From neighbours[side, trace, time] to traces."""
        traces = np.empty(neighbours.shape[1:], np.float32)
        self._run(np.ascontiguousarray(neighbours), traces, transposed=False)
        return traces

    def adjoint(self, traces: np.ndarray) -> np.ndarray:
        neighbours = np.empty((2, *traces.shape), np.float32)
        self._run(neighbours, np.ascontiguousarray(traces), transposed=True)
        return neighbours

    def _run(self, neighbours: np.ndarray, traces: np.ndarray, transposed: bool) -> None:
        (count, n1), order = traces.shape, self.order
        weights, rows = np.ones((2, whole_vectors(count)), np.float32), n1 + 4 * order
        weights[:, :count] = self.used
        given = np.ascontiguousarray(self.slopes), weights, self.eps**2, transposed

        def work(start: int, stop: int) -> None:
            taps = aligned(2 * order + 1, n1 * LANES, fill=None)
            plans = aligned(2, rows, 6 * order + 2, LANES, fill=None)
            lanes = aligned(4, rows, LANES)
            flat = lanes[2, 2 * order :][:n1].reshape(-1)
            predict_jointly(start, stop, *given, taps, plans, lanes, flat, neighbours, traces)

        if traces.size < _WORTH_THREADS:
            work(0, weights.shape[1] // LANES)
        else:
            share(work, weights.shape[1] // LANES)

        if not np.isfinite(neighbours if transposed else traces).all():
            require(np.isfinite(traces if transposed else neighbours).all(), "the traces must be finite")
            steepest = np.abs(self.slopes).max()
            raise RsfError(f"prediction along slopes of up to {steepest:g} is unstable; raise eps= or order=")
