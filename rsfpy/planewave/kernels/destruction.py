"""Plane-wave destruction of traces[trace, time], and its adjoint.

Each trace is compared with the one `step` traces on, along an axis of `length` traces that lie |step| apart.
`scratch` has 2(2N + 1) + 4 rows for a filter of order N.
"""

import numpy as np

from rsfpy.compute.jit import inner, kernel
from rsfpy.planewave.kernels.allpass import fill_taps, fill_taps_and_rates


@kernel
def destroy(
    start: int, stop: int, traces: np.ndarray, slopes: np.ndarray, step: int, length: int, stretch: int,
    drift: bool, derivative: bool, scratch: np.ndarray, out: np.ndarray,
) -> None:  # fmt: skip
    count, n = (len(scratch) - 4) // 2, traces.shape[1]
    reach = count // 2 * stretch
    taps, rates, fractions, shifts = scratch[:count], scratch[count : 2 * count], scratch[-4], scratch[-3]
    for i in range(start, stop):
        _clear(out[i])
        if n <= 2 * reach or not _has_neighbour(i, step, length):
            continue
        if drift:
            _split(slopes[i], stretch, fractions, shifts)
        if derivative:
            fill_taps_and_rates(fractions if drift else slopes[i], taps, rates, scratch[-2:])
        else:
            fill_taps(fractions if drift else slopes[i], taps)
        for k in range(count):
            weights, lag = (rates if derivative else taps)[k], k * stretch - reach
            if drift:
                for t in range(reach, n - reach):
                    if reach <= t - shifts[t] < n - reach:
                        out[i, t] += weights[t] * (
                            traces[i + step, t + lag] - traces[i, t - int(shifts[t]) - lag]
                        )
            else:
                total, weights = out[i, reach : n - reach], weights[reach:]
                there, here = traces[i + step, reach + lag :], traces[i, reach - lag :]
                for t in range(len(total)):
                    total[t] += weights[t] * (there[t] - here[t])


@kernel
def spread(
    start: int, stop: int, residuals: np.ndarray, slopes: np.ndarray, step: int, length: int, stretch: int,
    drift: bool, scratch: np.ndarray, out: np.ndarray,
) -> None:  # fmt: skip
    """The adjoint of `destroy`. A trace gathers from its own residual, and from that of the trace before."""
    count, n = (len(scratch) - 4) // 2, residuals.shape[1]
    reach = count // 2 * stretch
    taps, fractions, shifts = scratch[:count], scratch[-4], scratch[-3]
    filled = -1  # the trace whose taps are at hand; along axis 2 they serve twice in a row
    for i in range(start, stop):
        _clear(out[i])
        for side in (1, -1) if step > 0 else (-1, 1):
            if n <= 2 * reach or not _has_neighbour(i, -side * step, length):
                continue
            source, sign = i if side < 0 else i - step, np.float32(side)
            if source != filled:
                if drift:
                    _split(slopes[source], stretch, fractions, shifts)
                fill_taps(fractions if drift else slopes[source], taps)
                filled = source
            for k in range(count):
                lag = side * (k * stretch - reach)
                if drift:
                    for t in range(reach, n - reach):
                        if reach <= t - shifts[t] < n - reach:
                            at = t + lag - (int(shifts[t]) if side < 0 else 0)
                            out[i, at] += sign * taps[k, t] * residuals[source, t]
                else:
                    total, weights = out[i, reach + lag :], taps[k, reach:]
                    given = residuals[source, reach : n - reach]
                    for t in range(len(given)):
                        total[t] += sign * weights[t] * given[t]


@inner
def _has_neighbour(trace: int, step: int, length: int) -> bool:
    return trace // abs(step) % length != (length - 1 if step > 0 else 0)


@inner
def _clear(trace: np.ndarray) -> None:
    for t in range(len(trace)):
        trace[t] = 0


@inner
def _split(slopes: np.ndarray, stretch: int, fractions: np.ndarray, shifts: np.ndarray) -> None:
    """Each slope as a shift by whole samples, and the rest. Halves round away from zero."""
    for t in range(len(slopes)):
        whole = np.copysign(np.floor(abs(slopes[t]) + 0.5), slopes[t])
        fractions[t], shifts[t] = slopes[t] - whole, whole * stretch
