from rsfpy import Axis, Count, Dataset, Operator, program, require
from rsfpy.errors import given
from rsfpy.imaging.offset_continuation import ContinuedStack


@program(unit_axes=2)
def finstack(
    data: Dataset, *, adj: bool = False, nh: Count | None = None, dh: float | None = None, h0: float = 0.0
) -> Operator:
    """DMO and stack by finite-difference offset continuation.

    The input is complex, with the axes midpoint, half-offset and the frequency of log time, as made by
    nmo | logstretch | fft1 | transp plane=13. The output has midpoint and frequency. It is the sum of all
    offsets, each continued to zero; Madagascar's leaves out a first section that is already there.

    Parameters
    ----------
    adj : apply the adjoint, which makes offsets of a stack
    nh : the number of half-offsets, with adj=y
    dh : their step
    h0 : the first of them

    References
    ----------
    Fomel, 2003, Seismic reflection data interpolation with differential offset and shot continuation:
    Geophysics, 68, 733-744.

    Examples
    --------
    sfspike n1=32 o1=0.2 n2=4 d2=0.02 n3=12 d3=0.01 k1=20 k3=6 | sflogstretch | sffft1 > spectra.rsf
    sftransp < spectra.rsf plane=13 | sffinstack > out.rsf
    """
    midpoint, offset, frequency = data.expect("complex").leading(3)
    require(midpoint.d, f"{data.name} has d1=0; need the distance between midpoints")
    if adj:
        offset, frequency = Axis(given(nh, "nh"), h0, given(dh, "dh"), "Half-offset", midpoint.unit), offset
    return ContinuedStack(midpoint, offset, frequency)
