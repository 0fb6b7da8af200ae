from typing import Annotated

import numpy as np

from rsfpy import Axis, Bounds, Dataset, Natural, NonNegative, Operator, Positive, program, require, warn
from rsfpy.data import units
from rsfpy.imaging.time_migration import PanelKirchhoff
from rsfpy.moveout.gathers import time_axis
from rsfpy.moveout.picks import between
from rsfpy.operators import HalfDerivative
from rsfpy.signal.gain import AxisWeights
from rsfpy.signal.smoothing import triangle
from rsfpy.survey.geometry import Geometry, geometry_of

_SMOOTHING, _APERTURE = 1000.0, 4000.0  # m
_SMOOTHING_TIME = 0.1  # s


@program(if_zero="check the units of the velocity and of dx=")
def timemig(
    data: Dataset,
    *,
    velocity: Dataset | None = None,
    v0: Positive | None = None,
    dx: Positive | None = None,
    smooth: NonNegative | None = None,
    dip: Annotated[float, Bounds(1, 89)] = 60.0,
    aperture: Positive | None = None,
    taper: Natural = 5,
    adj: bool = True,
    head: Dataset | None = None,
) -> Operator:
    """Kirchhoff time migration of a line's stack, with a velocity that changes along it.

    This is kirchnew in overlapping panels. Axis 2 may count cdps, since the distance between traces
    comes from the bin centres in their headers. Lengths and velocities are in the survey's own unit,
    m or ft, unless velocity= states another. A flat reflector keeps its amplitude.

    Parameters
    ----------
    velocity : the RMS velocity against time, and against axis 2 if it has more than one trace
    v0 : a constant velocity, if there is no velocity=
    dx : the distance between traces (default: from cdpx and cdpy, or d2 if axis 2 is a length)
    smooth : the radius of smoothing of the velocity along the line; unless it is 0, time is smoothed
        over 0.1 s too (default: 1000 m)
    dip : the steepest reflector to image, in degrees
    aperture : the farthest that a reflection is moved (default: 4000 m)
    taper : the number of traces over which the stack fades at each end
    adj : y migrates; n models
    head : the trace headers (default: those that the input carries)

    References
    ----------
    Claerbout, Basic Earth Imaging; Fomel, Antialiasing of Kirchhoff operators by reciprocal parameterization.

    Examples
    --------
    sfspike n1=100 n2=40 d2=0.01 k1=40 k2=20 | sftimemig adj=n v0=2 > diffraction.rsf
    sftimemig < diffraction.rsf v0=2 dip=45 > image.rsf
    """
    time, cdp = axes = time_axis(data), data.axis(2)
    require((velocity is None) != (v0 is None), "need either velocity= or v0=")
    geometry = geometry_of(data, head) if head or data.headers else None
    length = units.metres(cdp.unit)
    metres = geometry.metres if geometry else length or 1.0
    step = dx * metres if dx else _spacing(geometry, cdp.n) or abs(cdp.d) * (length or 0)
    require(step or cdp.n == 1, f"{data.name} has no bin centres, cdpx and cdpy; run cmpbin, or give dx=")
    step = step or 1.0

    speeds = _resampled(velocity, time, cdp) if velocity else np.full((cdp.n, time.n), v0, np.float32)
    stated = velocity and units.metres_per_second(velocity.attrs.get("unit", ""))
    speeds *= stated or (1000 if speeds.max() < units.KM_PER_S_BELOW and metres <= 1 else metres)
    require(speeds.max() < 2e4, f"the velocity reaches {speeds.max():g} m/s; check its unit")
    if radius := _SMOOTHING if smooth is None else smooth * metres:
        radii = {1: min(round(_SMOOTHING_TIME / time.d), time.n), 2: min(round(radius / step), cdp.n)}
        speeds = triangle(speeds, radii)

    farthest = aperture * metres if aperture else _APERTURE
    hyperbolas = PanelKirchhoff(axes, step, speeds, dip, farthest)
    inward = np.minimum(np.arange(cdp.n), np.arange(cdp.n)[::-1]) + 1
    fading = np.sin(np.pi / 2 * np.minimum(inward / (min(taper, cdp.n // 4) + 1), 1)) ** 2
    return AxisWeights(axes, {2: fading}) @ HalfDerivative(axes) @ hyperbolas


def _spacing(geometry: Geometry | None, count: int) -> float:
    """The distance from trace to trace along the bin centres, in metres; 0 if there are none."""
    if geometry is None:
        return 0.0
    for centres in (geometry.position("cdpx", "cdpy")[:count], geometry.midpoint[:count]):
        known = np.flatnonzero(centres.any(axis=1))
        if len(known) > 1 and np.ptp(centres[known], axis=0).any():
            lag = min(8, len(known) - 1)  # over several bins, the rounding of coordinates counts for little
            apart = np.linalg.norm(centres[known[lag:]] - centres[known[:-lag]], axis=1)
            steps = apart / (known[lag:] - known[:-lag])
            usual = np.abs(steps / (np.median(steps) or np.inf) - 1) < 0.2
            if usual.mean() < 0.9:
                warn(
                    f"the traces of {geometry.name} are unevenly spaced, and are migrated as if they were not"
                )
            return float(steps[usual].mean() if usual.any() else steps.mean())
    return 0.0


def _resampled(velocity: Dataset, time: Axis, cdp: Axis) -> np.ndarray:
    """The velocity as [cdp, time], on the axes of the stack."""
    name, values = f"velocity={velocity.name}", velocity.expect("float").array.reshape(-1, velocity.axis(1).n)
    require(np.all(np.isfinite(values) & (values > 0)), f"{name} must be positive and finite")
    own = [axis for axis in velocity.axes[1:] if axis.n > 1] or [Axis()]
    require(len(own) == 1, f"{name} has {velocity.sizes}; need time and one more axis")
    for number, (axis, wanted) in enumerate([(own[0], cdp), (velocity.axis(1), time)]):
        if axis.n == wanted.n and (axis.matches(wanted) or (axis.o, axis.d) == (0, 1)):
            continue
        overlap = np.ptp(wanted.values.clip(axis.values.min(), axis.values.max()))
        covers = axis.n == 1 or wanted.n == 1 or overlap > 0.5 * min(np.ptp(a.values) for a in (axis, wanted))
        require(
            covers, f"{name} has {axis.describe(2 - number)}, but the stack has {wanted.describe(2 - number)}"
        )
        sign = np.sign(axis.d)
        before, after, share = between(sign * axis.values, sign * wanted.values)
        share = share.astype(np.float32).reshape((1, -1) if number else (-1, 1))
        values = (1 - share) * values.take(before, number) + share * values.take(after, number)
    return values.copy()
