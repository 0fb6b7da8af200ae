"""Sifting a trace into intrinsic mode functions (Huang et al., 1998; Rilling et al., 2003)."""

import numpy as np

from rsfpy.compute.jit import inner, kernel

_EXTRA = 2  # mirrored knots at each end of an envelope


@inner
def _extrema(trace: np.ndarray, sign: float, places: np.ndarray, values: np.ndarray) -> int:
    """List the maxima of sign·trace after room for the mirrored ones, and return their number."""
    count = 0
    for i in range(1, len(trace) - 1):
        if sign * trace[i] >= sign * trace[i - 1] and sign * trace[i] >= sign * trace[i + 1]:
            places[_EXTRA + count], values[_EXTRA + count] = i, trace[i]
            count += 1
    return count


@inner
def _mirror(
    places: np.ndarray, values: np.ndarray, outermost: tuple[int, int], inward: int, end: float, value: float
) -> None:
    """Add the knots beyond one end, to the lower envelope (row 0) and the upper one (row 1).

    The mirror stands on the nearest extremum if the images then reach the end, and else on the end sample.
    That sample is a knot itself if it lies outside the other envelope.
    """
    lead = inward * (places[0, outermost[0]] - places[1, outermost[1]])
    near = 0 if lead < 0 or (lead == 0 and inward > 0) else 1
    far = 1 - near
    inside = (2 * far - 1) * (values[far, outermost[far]] - value) > 0
    centre = places[near, outermost[near]]
    on_extremum = inside and inward * (2 * centre - places[far, outermost[far] + inward] - end) <= 0
    if not on_extremum:
        centre = end
    for kind in range(2):
        skipped = int(on_extremum) if kind == near else -int(not inside)
        for k in range(_EXTRA):
            source, image = outermost[kind] + inward * (k + skipped), outermost[kind] - inward * (k + 1)
            if k + skipped < 0:
                places[kind, image], values[kind, image] = end, value
            else:
                places[kind, image], values[kind, image] = (
                    2 * centre - places[kind, source],
                    values[kind, source],
                )


@inner
def _natural_spline(x: np.ndarray, y: np.ndarray, count: int, work: np.ndarray, out: np.ndarray) -> None:
    """Sample the spline through `count` knots at 0, 1, 2, ..., where its end pieces continue."""
    curvature, ratio = work[0], work[1]
    curvature[0] = ratio[0] = curvature[count - 1] = 0.0
    for k in range(1, count - 1):
        before, after = x[k] - x[k - 1], x[k + 1] - x[k]
        pivot = 2 * (before + after) - before * ratio[k - 1]
        bend = 6 * ((y[k + 1] - y[k]) / after - (y[k] - y[k - 1]) / before)
        curvature[k], ratio[k] = (bend - before * curvature[k - 1]) / pivot, after / pivot
    for k in range(count - 2, 0, -1):
        curvature[k] -= ratio[k] * curvature[k + 1]
    first = 0
    for k in range(count - 1):
        width = x[k + 1] - x[k]
        slope = (y[k + 1] - y[k]) / width - width * (2 * curvature[k] + curvature[k + 1]) / 6
        cubic = (curvature[k + 1] - curvature[k]) / (6 * width)
        stop = len(out) if k == count - 2 else min(max(int(x[k + 1]), first), len(out))
        for i in range(first, stop):
            t = i - x[k]
            out[i] = y[k] + t * (slope + t * (curvature[k] / 2 + t * cubic))
        first = stop


@kernel
def sift(mode: np.ndarray, threshold: float, tolerance: float, most: int, work: np.ndarray) -> int:
    """Take the mean of its envelopes from `mode` until that is small, and return how many times it took.

    `work` is scratch of shape (4, 2, samples + 4).
    """
    n = len(mode)
    places, values, envelopes = work[0], work[1], work[2]
    for sifted in range(most):
        minima, maxima = _extrema(mode, -1.0, places[0], values[0]), _extrema(mode, 1.0, places[1], values[1])
        if minima + maxima < 7 or min(minima, maxima) < 3:
            return sifted
        _mirror(places, values, (_EXTRA, _EXTRA), 1, 0.0, mode[0])
        _mirror(places, values, (_EXTRA + minima - 1, _EXTRA + maxima - 1), -1, n - 1.0, mode[n - 1])
        riding = False  # a minimum above zero, or a maximum below it
        for kind in range(2):
            count = 2 * _EXTRA + (maxima if kind else minima)
            _natural_spline(places[kind], values[kind], count, work[3], envelopes[kind, :n])
            for k in range(count):
                riding |= (2 * kind - 1) * values[kind, k] < 0
        uneven = 0
        for i in range(n):
            lower, upper = envelopes[0, i], envelopes[1, i]
            uneven += abs(upper + lower) > threshold * abs(upper - lower)
        if not riding and uneven <= tolerance * n:
            return sifted
        for i in range(n):
            mode[i] -= (envelopes[0, i] + envelopes[1, i]) / 2
    return most
