import numpy as np

from rsfpy import Axis, Count, Dataset, Natural, NonNegative, Operator, program
from rsfpy.errors import given
from rsfpy.imaging.velocity_continuation import Continuation, VelocityContinuation, with_speed_unit
from rsfpy.moveout.squared_time import spline_warps, squarable_time


@program(if_zero="check the units of the velocity and of the axes", unit_axes=3)
def fourvc(
    data: Dataset,
    *,
    continuation: Continuation,
    extend: Natural = 4,
    eps: NonNegative = 0.01,
    adj: bool = False,
    nh: Count | None = None,
    dh: float | None = None,
    h0: float = 0.0,
    verb: bool = False,
) -> Operator:
    """Prestack velocity continuation, from images at v0 to their stacks at v0 + dv, ..., v0 + nv·dv.

    The input has common-offset time migrations, with the axes time, half-offset and wavenumber, as cosft
    makes it. In 3-D, axis 4 is the other wavenumber. Each image gets residual moveout and residual
    migration, and their mean has velocity in place of offset. As in Madagascar, amplitudes are
    multiplied by pad2/n1.

    Parameters
    ----------
    extend : samples by which a trace is extrapolated at each end, for interpolation
    eps : has no effect, as in Madagascar
    adj : apply the adjoint, which makes offsets of the velocities on axis 2
    nh : the number of half-offsets, with adj=y
    dh : their step
    h0 : the first of them
    verb : has no effect; a terminal shows progress

    References
    ----------
    Fomel, 2003, Time-migration velocity analysis by velocity continuation: Geophysics, 68, 1662-1672.

    Examples
    --------
    sfspike n1=60 n2=3 d2=0.02 n3=9 d3=0.01 k1=30 k3=5 | sfcosft sign3=1 > images.rsf
    sffourvc < images.rsf v0=1 dv=0.2 nv=4 pad=120 > out.rsf
    """
    time, offset = squarable_time(data), data.axis(2)
    v0, velocity = continuation.velocities(data, adj)
    if adj:
        offset = Axis(given(nh, "nh"), h0, given(dh, "dh"), "Half-offset", offset.unit.partition("/")[0])
    else:
        velocity = with_speed_unit(velocity, offset, time)
    sigma, length = continuation.sampling(time)
    k = np.hypot(data.axis(3).values, data.axis(4).values[:, None]).reshape(-1)
    return VelocityContinuation(*spline_warps(time, sigma, extend), length, k, v0, velocity, offset)
