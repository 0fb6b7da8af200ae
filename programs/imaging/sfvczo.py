from rsfpy import Dataset, NonNegative, Operator, program
from rsfpy.imaging.velocity_continuation import Continuation, VelocityContinuation
from rsfpy.moveout.squared_time import Squaring, Unsquaring, squarable_time


@program(if_zero="check the units of the velocity and of the axes", unit_axes=2)
def vczo(
    data: Dataset,
    *,
    continuation: Continuation,
    eps: NonNegative = 0.01,
    adj: bool = False,
    verb: bool = True,
) -> Operator:
    """Velocity continuation of a 2-D zero-offset time migration, from v0 to v0 + dv, ..., v0 + nv·dv.

    Axis 2 of the input is wavenumber, as cosft makes it. The output has time, velocity and wavenumber.
    Unmigrated data have v0=0. As in Madagascar, amplitudes are multiplied by pad2/n1.

    Parameters
    ----------
    eps : weight of the smoothing on the way back from squared time
    adj : apply the adjoint, which sums over the velocities on axis 2
    verb : has no effect; a terminal shows progress

    References
    ----------
    Fomel, Time-migration velocity analysis by velocity continuation.

    Examples
    --------
    sfspike n1=60 n2=17 d2=0.01 k1=30 k2=9 | sfcosft sign2=1 | sfvczo v0=1 dv=0.2 nv=3 pad=120 > out.rsf
    """
    time, k = squarable_time(data), data.axis(3 if adj else 2)
    v0, velocity = continuation.velocities(data, adj)
    sigma, length = continuation.sampling(time)
    warps = Squaring(time, sigma), Unsquaring(time, sigma, eps)
    return VelocityContinuation(*warps, length, k.values, v0, velocity)
