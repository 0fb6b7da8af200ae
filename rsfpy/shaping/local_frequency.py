"""Local frequency and bandwidth (Fomel, 2007, Local seismic attributes).

For the analytic trace c = E·exp(iφ), they are the imaginary and real parts of c'/c = E'/E + iφ'.
"""

from collections.abc import Mapping

import numpy as np

from rsfpy.compute import threads
from rsfpy.data.axis import Axis
from rsfpy.shaping.division import divide, unit_scales
from rsfpy.signal.differences import Derivative
from rsfpy.signal.hilbert import PhaseRotation

_BLOCK = 1 << 15  # samples that stay in the cache through the many passes of a derivative


def local_rates(
    values: np.ndarray, radii: Mapping[int, int], niter: int, order: int, ref: float, band: bool, joint: bool
) -> np.ndarray:
    """φ', or with `band` E'/E, per sample. `joint` finds both by one complex division, and gives one.

    Complex values are the analytic traces themselves, and are always divided so.
    """
    time, analytic = Axis(values.shape[-1]), np.iscomplexobj(values)
    traces = (values * unit_scales(values[None]).item()).reshape(-1, time.n)
    x, h = (
        (traces.real, traces.imag)
        if analytic
        else (traces, PhaseRotation([time], order, ref).forward(traces))
    )
    derivative, step = Derivative([time], order), max(1, _BLOCK // time.n)

    def slopes(rows: np.ndarray) -> np.ndarray:
        blocks = [np.ascontiguousarray(rows[k : k + step]) for k in range(0, len(rows), step)]
        return np.concatenate(threads.each(derivative.forward, blocks))

    below = np.hypot(x, h)
    if joint or analytic:  # turned by -φ, c·r ≈ c' is two real equations with the same weights E
        dx, dh = slopes(x), slopes(h)
        above = np.stack([x * dx + h * dh, x * dh - h * dx]) / np.where(below > 0, below, 1)
    elif band:
        above = slopes(below)[None]
    else:
        above, below = (x * slopes(h) - h * slopes(x))[None], below * below
    for part in above, below:  # the filters reach beyond the trace there
        part[..., :order] = part[..., time.n - order :] = 0
    above = above.reshape(-1, *values.shape)
    radii = {k: radius for k, radius in radii.items() if k <= values.ndim}
    ratios = divide(above, np.broadcast_to(below.reshape(values.shape), above.shape), radii, niter)
    return ratios[0 if band else -1]
