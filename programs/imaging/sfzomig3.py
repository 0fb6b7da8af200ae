from typing import Literal

from rsfpy import Axis, Count, Dataset, Operator, Positive, given, program, require
from rsfpy.errors import warn
from rsfpy.imaging.oneway import zero_offset
from rsfpy.imaging.oneway.medium import Extrapolation, Medium
from rsfpy.imaging.oneway.wavefield import Route, frequency_axis


@program(if_zero="check that the slowness has the units of the data", unit_axes=3)
def zomig3(
    data: Dataset,
    *,
    slo: Dataset,
    mode: Literal["m", "d", "w"] = "m",
    inv: bool = False,
    adj: bool = False,
    causal: bool = False,
    twoway: bool = True,
    nw: Count | None = None,
    dw: Positive | None = None,
    ow: float = 0.0,
    how: Extrapolation,
) -> Operator:
    """Zero-offset depth migration, modelling and datuming by extended split-step Fourier, in 2-D or 3-D.

    Data are complex, on axes x, y and frequency, as from `fft1 | transp plane=12 | transp plane=23`. The
    image and the slowness are on axes x, y and depth. In 2-D, n2=1. Nothing is normalised. With one
    reference and no taper, modelling is the adjoint of migration; adj=y gives the exact one in any case,
    and `conjgrad zomig3 inv=y` is least-squares migration.

    Parameters
    ----------
    slo : the slowness, which gives the depths; on x and y its nearest sample is taken
    mode : m migrates or models; d moves the data through the whole model; w gives the wavefield at every
        depth, on axes x, y, depth and frequency
    inv : with mode=m, y models and n migrates; otherwise y starts from the bottom, and reverses causal=
    adj : apply the exact adjoint of that
    causal : with mode=d or w, y goes down forward in time, as from a source; n goes backward
    twoway : times are two-way, as for exploding reflectors, so the slowness is doubled
    nw, dw, ow : for modelling, the number of frequencies, their step and the first

    References
    ----------
    Stoffa, Fokkema, de Luna Freire and Kessinger, 1990, Split-step Fourier migration; Kessinger, 1992,
    Extended split-step Fourier migration. References are chosen and blended as in Paul Sava's program.

    Examples
    --------
    sfmath n1=24 n2=1 n3=8 d1=0.02 d3=0.02 output="1/(1.5+2*x1+x3)" > slowness.rsf
    sfspike n1=24 n2=1 n3=8 d1=0.02 d3=0.02 k1=12 k3=6 label1=x unit1=km > point.rsf
    sfzomig3 < point.rsf slo=slowness.rsf inv=y nw=12 dw=2 nrmax=3 dtmax=0.001 > data.rsf
    sfzomig3 < data.rsf slo=slowness.rsf nrmax=3 dtmax=0.001 tmx=3 pmx=6 > image.rsf
    sfzomig3 < data.rsf slo=slowness.rsf mode=d tmx=3 > datumed.rsf
    sfzomig3 < data.rsf slo=slowness.rsf mode=w causal=y twoway=n > wavefields.rsf
    """
    medium = Medium(slo, data.axis(1), data.axis(2), how, twoway)
    from_image = mode == "m" and inv != adj
    if from_image or (mode == "w" and adj):
        depth = data.axis(3)
        shown = f"{data.name} has {depth.describe(3)}, but {slo.name} has {medium.z.describe(3)}"
        require(depth.replace(o=medium.z.o).matches(medium.z), f"{shown}; need the same depths")
        if not depth.matches(medium.z):
            warn(f"{shown}; they are taken to start at the same depth")
    if from_image:
        data.expect("float")
        frequency = Axis(given(nw, "nw"), ow, given(dw, "dw"), "w", "1/s")
    else:
        number = 4 if mode == "w" and adj else 3
        frequency, experiments = frequency_axis(data, number), data.axes[number:]
    if mode == "m":
        return (zero_offset.modelling if inv else zero_offset.migration)(medium, frequency)
    continuation = zero_offset.datuming if mode == "d" else zero_offset.wavefields
    return continuation(medium, frequency, experiments, Route(causal != inv, upward=inv))
