import numpy as np

from rsfpy import Dataset, Natural, NonNegative, program, require
from rsfpy.imaging.velocity_continuation import Continuation, VelocityContinuation, with_speed_unit
from rsfpy.machine import require_memory
from rsfpy.messages import progress
from rsfpy.moveout.semblance import running_sum
from rsfpy.moveout.squared_time import spline_warps, squarable_time
from rsfpy.signal.cosine import cosine_transform, period


@program(if_zero="check the units of the velocity and of the axes", unit_axes=3)
def fourvc2(
    data: Dataset,
    *,
    continuation: Continuation,
    semblance: bool = True,
    nb: Natural = 2,
    extend: Natural = 4,
    eps: NonNegative = 0.01,
) -> Dataset:
    """Prestack velocity continuation, to the semblance over offsets at v0 + dv, ..., v0 + nv·dv.

    The input has common-offset time migrations, with the axes time, midpoint and half-offset. Each is
    continued as by fourvc. The output has velocity in place of offset, and must fit in memory five times.

    Parameters
    ----------
    semblance : n gives the mean over offsets instead, summed over the window and multiplied by pad2
    nb : the window reaches so many samples to each side
    extend : samples by which a trace is extrapolated at each end, for interpolation
    eps : has no effect, as in Madagascar

    References
    ----------
    Fomel, 2003, Time-migration velocity analysis by velocity continuation: Geophysics, 68, 1662-1672.

    Examples
    --------
    sfspike n1=60 n2=9 d2=0.01 n3=3 d3=0.02 k1=30 k2=5 | sffourvc2 v0=1 dv=0.2 nv=4 pad=120 > out.rsf
    """
    time, line, offset = squarable_time(data), data.axis(2), data.axis(3)
    require(line.n > 1 and line.d, f"{data.name} has {line.describe(2)}; need a line of midpoints")
    v0, velocity = continuation.velocities(data, adj=False)
    sigma, length = continuation.sampling(time)
    warps, k = spline_warps(time, sigma, extend), np.arange(line.n) / (period(line.n) * line.d)
    require_memory(5 * 4 * time.n * line.n * velocity.n, "the output")

    def scan(sections: np.ndarray) -> np.ndarray:
        total, energy = np.zeros((2, line.n, velocity.n, time.n), np.float32)
        for number in progress(offset.n):
            step = VelocityContinuation(
                *warps, length, k, v0, velocity, offset.select(range(number, number + 1))
            )
            spectra = step.on_device(cosine_transform(sections[number], 0)[:, None])
            total += (images := cosine_transform(spectra, 0, inverse=True))
            energy += np.square(images, out=images)
        if not semblance:
            return running_sum(total, nb) * (time.n / offset.n)
        energy[...] = running_sum(energy, nb)
        return running_sum(np.square(total, out=total), nb) / np.where(energy > 0, offset.n * energy, np.inf)

    axes = time, line, with_speed_unit(velocity, line, time), *data.axes[3:]
    return data.derive(lambda: (scan(cube).swapaxes(0, 1) for (cube,) in data.blocks(3, 1)), axes)
