from pathlib import Path
from typing import Annotated

import numpy as np

from rsfpy import Axis, Bounds, Count, Dataset, Natural, NonNegative, Operator, program, read, require, write
from rsfpy.errors import given
from rsfpy.imaging.offset_kirchhoff import PrestackTimeKirchhoff
from rsfpy.moveout.depth_conversion import profiles


@program(if_zero="check the units of the velocity and of the axes", unit_axes=3)
def mig2(
    data: Dataset,
    *,
    vel: Dataset,
    adj: bool = True,
    gather: Path | None = None,
    normalize: bool = True,
    offset: Dataset | None = None,
    half: bool = True,
    nh: Count | None = None,
    dh: float | None = None,
    h0: float | None = None,
    antialias: NonNegative = 1.0,
    apt: Natural | None = None,
    angle: float = 90.0,
    rho: Annotated[float, Bounds(0, 1)] | None = None,
    verb: bool = True,
) -> Operator | Dataset:
    """Prestack Kirchhoff time migration and modelling in 2-D, with antialiasing.

    The data have the axes time, midpoint and half-offset, and the image has time and midpoint. One offset
    is in memory at a time. The sum follows the double square root, with the velocity of the image point,
    and includes the half derivative. It has no weights for spreading or obliquity.
    With normalize=n, migration is the adjoint of modelling, as a solver needs.

    Parameters
    ----------
    vel : the RMS velocity at each sample of the image, or one trace for all midpoints
    adj : y migrates; n models
    gather : when migrating, write the image of each offset to this file
    normalize : when migrating, divide each trace by the number of offsets that reach it. The pieces of a
        split flow each have their own
    offset : the half-offset of every trace, in place of axis 3
    half : n if axis 3, or offset=, has full offsets
    nh : the number of offsets to model (default: as many as offset= has)
    dh : their step
    h0 : the first of them
    antialias : the width of the triangle filter, in moveouts from one trace to the next; 0 for none
    apt : the aperture, in traces to each side (default: all)
    angle : the aperture also ends at the distance v·t·tan(angle), for two-way time t; in degrees
    rho : the leak of the half derivative (default: 1 - 1/n1)
    verb : has no effect; a terminal shows progress

    References
    ----------
    Lumley, Claerbout and Bevc, 1994, Anti-aliased Kirchhoff 3-D migration: SEG Expanded Abstracts.

    Examples
    --------
    sfspike n1=100 n2=30 d2=0.01 k1=40 k2=15 > point.rsf
    sfmath < point.rsf output="1.5+x1" > v.rsf
    sfmig2 < point.rsf vel=v.rsf adj=n nh=3 h0=0 dh=0.05 > data.rsf
    sfmig2 < data.rsf vel=v.rsf gather=gathers.rsf > image.rsf
    """
    time, midpoint, offsets = data.leading(3)
    require(time.n > 2, f"{data.name} has n1={time.n}; need at least 3 times")
    require(adj or not gather, "gather= is for migration, and not for adj=n")
    if not adj and offset:
        offsets = Axis(nh or max(1, offset.size // midpoint.n))
    elif not adj:
        offsets = Axis(given(nh, "nh"), given(h0, "h0"), given(dh, "dh"), "Offset", midpoint.unit)
    h = _offsets(offset, offsets, midpoint) / (1 if half else 2)
    axes, reach = (time, midpoint, offsets), midpoint.n if apt is None else apt
    velocity = profiles(vel, time.n, midpoint.n)(slice(0, midpoint.n))
    operator = PrestackTimeKirchhoff(axes, velocity, h, antialias, reach, angle, rho)
    if not (adj and (normalize or gather)):
        return operator
    if gather:
        write(gather, data.derive(lambda: operator.images(data)))
    images = (block[0] for block in read(gather).blocks(2, 1)) if gather else operator.images(data)
    return data.derive(lambda: operator.stacks(images, data.count(3), normalize), axes[:2] + data.axes[3:])


def _offsets(file: Dataset | None, offsets: Axis, midpoint: Axis) -> np.ndarray:
    """As [offset, midpoint]."""
    if file is None:
        return np.repeat(offsets.values[:, None], midpoint.n, axis=1)
    wanted = f"{midpoint.n} midpoints for each of {offsets.n} offsets"
    require(file.size == offsets.n * midpoint.n, f"offset={file.name} has {file.sizes}; need {wanted}")
    values = file.expect("float", "int").array.astype(float)
    require(np.isfinite(values).all(), f"offset={file.name} holds NaN or infinite values")
    return values.reshape(offsets.n, midpoint.n)
