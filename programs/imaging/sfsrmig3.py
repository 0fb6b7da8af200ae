from pathlib import Path

from rsfpy import Dataset, program, require, write
from rsfpy.data.dataset import shape_of
from rsfpy.imaging.oneway import shot_profile
from rsfpy.imaging.oneway.lags import Condition, Gathers
from rsfpy.imaging.oneway.medium import Extrapolation, Medium
from rsfpy.imaging.oneway.wavefield import frequency_axis


@program(if_zero="check that both wavefields are on the grid, and the units of the slowness", unit_axes=3)
def srmig3(
    data: Dataset,
    *,
    rwf: Dataset,
    slo: Dataset,
    sls: Dataset | None = None,
    cig: Path | None = None,
    twoway: bool = False,
    how: Extrapolation,
    condition: Condition,
) -> Dataset:
    """Shot-profile depth migration by extended split-step Fourier, in 2-D or 3-D.

    The input is the source wavefield at the surface: complex, on axes x, y, frequency and shot, as from srsyn
    and `transp plane=12 | transp plane=23`. The image and the slowness are on axes x, y and depth. In 2-D,
    n2=1. The image is the real part of the two wavefields' correlation, summed over frequencies and shots.

    Parameters
    ----------
    rwf : the receiver wavefield, on the same axes
    slo : the slowness, which gives the depths; on x and y its nearest sample is taken
    sls : another slowness for the receiver wavefield, as for converted waves
    cig : write common-image gathers to this file; see itype=
    twoway : y doubles the slowness

    References
    ----------
    Kessinger, 1992, Extended split-step Fourier migration; Rickett and Sava, 2002, Offset and angle-domain
    common image-point gathers for shot-profile migration; Sava and Fomel, 2006, Time-shift imaging condition
    in seismic migration. References are chosen and blended as in Paul Sava's program.

    Examples
    --------
    sfmath n1=24 n2=1 n3=8 d1=0.02 d3=0.02 output="1/(1.5+2*x1+x3)" > slowness.rsf
    sfspike n1=32 n2=24 d2=0.02 k1=1 k2=12 | sffft1 | sftransp | sftransp plane=23 > source.rsf
    sfspike n1=32 n2=24 d2=0.02 k1=25 | sffft1 | sftransp | sftransp plane=23 > receivers.rsf
    sfsrmig3 < source.rsf rwf=receivers.rsf slo=slowness.rsf itype=x nhx=4 hsym=y cig=gathers.rsf > image.rsf
    """
    frequency, (x, y) = frequency_axis(data), data.leading(2)
    frequency_axis(rwf)
    require(rwf.shape == data.shape, f"{rwf.name} has {rwf.sizes}, but {data.name} has {data.sizes}")
    for number, (own, other) in enumerate(zip(data.leading(3), rwf.leading(3), strict=True), 1):
        shown = f"{rwf.name} has {other.describe(number)}, but {data.name} has {own.describe(number)}"
        require(own.matches(other) or (number < 3 and own.n == 1), shown)
    down = Medium(slo, x, y, how, twoway)
    up = down if sls is None else Medium(sls, x, y, how, twoway)
    require(up.z.matches(down.z), f"sls= has {up.z.describe(3)}, but {slo.name} has {down.z.describe(3)}")
    grid = x.replace(label="x"), y.replace(label="y"), down.z.replace(label="z")
    gathers = Gathers(grid, condition) if cig else None
    lagged = gathers if condition.itype != "o" else None
    image = shot_profile.migrate(data, rwf, frequency, (down, up), lagged)
    if cig and gathers:
        values = gathers.values if lagged else gathers.points(image)
        write(cig, data.derive(values.reshape(shape_of(gathers.axes)), gathers.axes))
    return data.derive(image, grid)
