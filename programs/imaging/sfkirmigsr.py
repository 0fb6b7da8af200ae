from typing import Literal

from rsfpy import Axis, Count, Dataset, NonNegative, Operator, Positive, given, program
from rsfpy.imaging.table_kirchhoff import TableKirchhoff, TraveltimeTables


@program(if_zero="check that the tables cover the survey, and have the units of the data", unit_axes=3)
def kirmigsr(
    data: Dataset,
    *,
    stable: Dataset,
    sderiv: Dataset,
    rtable: Dataset,
    rderiv: Dataset,
    adj: bool = True,
    cmp: bool = True,
    cig: bool = False,
    type: Literal["hermit", "linear", "partial"] = "hermit",
    aperture: NonNegative = 90.0,
    antialias: NonNegative = 1.0,
    tau: float = 0.0,
    nt: Count | None = None,
    t0: float = 0.0,
    dt: Positive | None = None,
    nh: Count = 1,
    h0: float = 0.0,
    dh: float | None = None,
    ns: Count = 1,
    s0: float = 0.0,
    ds: float | None = None,
) -> Operator:
    """2-D prestack Kirchhoff depth migration of shot gathers, and its adjoint, modelling.

    The data have axes time, offset and shot. The tables, as from eikods, have axes depth, lateral position
    and surface position, and give the image its grid. No half derivative or amplitude weight is applied.

    Parameters
    ----------
    stable : traveltimes from source positions
    sderiv : their derivatives with respect to the source's position (tds1= of eikods)
    rtable : traveltimes from receiver positions
    rderiv : their derivatives with respect to the receiver's position
    adj : y migrates; n models
    cmp : y if axis 2 of the data is the offset from the shot; n if it is the receiver's position
    cig : y keeps an image for each offset or receiver, on axis 3
    type : interpolation between tables: cubic Hermite, linear, or linear between tables shifted to the source
    aperture : largest angle from the vertical, in degrees, outside the span of source and receiver
    antialias : scales the width of the antialiasing triangles; 0 leaves linear interpolation in time
    tau : static shift, added to all traveltimes
    nt, t0, dt : with adj=n, the number of time samples, the first time and the step
    nh, h0, dh : with adj=n, the number of offsets or receivers, the first and the step
    ns, s0, ds : with adj=n, the number of shots, the first position and the step

    References
    ----------
    Lumley, Claerbout and Bevc, 1994, Anti-aliased Kirchhoff 3-D migration. Tables are interpolated as by Li
    and Fomel.

    Examples
    --------
    sfmath n1=30 n2=41 n3=5 d1=0.025 d2=0.025 d3=0.25 output="sqrt(x1^2+(x2-x3)^2+1e-6)/2" > t.rsf
    sfmath < t.rsf output="(x3-x2)/(4*input)" > p.rsf
    sfspike n1=200 n2=6 n3=4 d2=0.1 d3=0.1 k1=120 > shots.rsf
    sfkirmigsr < shots.rsf stable=t.rsf sderiv=p.rsf rtable=t.rsf rderiv=p.rsf > image.rsf
    """
    sources, receivers = TraveltimeTables(stable, sderiv), TraveltimeTables(rtable, rderiv)
    if adj:
        axes = data.leading(3)
    else:
        sources.check_image(data)
        unit = data.axis(2).unit
        axes = (
            Axis(given(nt, "nt"), t0, given(dt, "dt"), "Time", "s"),
            Axis(nh, h0, given(dh, "dh") if nh > 1 else dh or 1, "Offset" if cmp else "Receiver", unit),
            Axis(ns, s0, given(ds, "ds") if ns > 1 else ds or 1, "Shot", unit),
        )
    return TableKirchhoff(
        axes,
        sources,
        receivers,
        relative=cmp,
        gathers=cig,
        method=type,
        aperture=min(aperture, 90),
        antialias=antialias,
        tau=tau,
    )
