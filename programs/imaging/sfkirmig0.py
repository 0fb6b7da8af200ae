from typing import Literal

from rsfpy import Axis, Count, Dataset, NonNegative, Operator, Positive, given, program
from rsfpy.imaging.table_kirchhoff import TableKirchhoff, TraveltimeTables


@program(if_zero="check that the tables cover the line, and have the units of the data", unit_axes=2)
def kirmig0(
    data: Dataset,
    *,
    table: Dataset,
    deriv: Dataset,
    adj: bool = True,
    type: Literal["hermit", "linear", "partial"] = "hermit",
    aperture: NonNegative = 90.0,
    antialias: NonNegative = 1.0,
    nt: Count | None = None,
    t0: float = 0.0,
    dt: Positive | None = None,
    ns: Count | None = None,
    s0: float = 0.0,
    ds: float | None = None,
) -> Operator:
    """2-D post-stack Kirchhoff depth migration, and its adjoint, modelling.

    The data have axes time and midpoint. The tables, as from eikods, have axes depth, lateral position and
    surface position, and give the image its grid. No half derivative or amplitude weight is applied.

    Parameters
    ----------
    table : one-way traveltimes from surface positions
    deriv : their derivatives with respect to that position (tds1= of eikods)
    adj : y migrates; n models
    type : interpolation between tables: cubic Hermite, linear, or linear between tables shifted to the trace
    aperture : largest angle from the vertical, in degrees
    antialias : scales the width of the antialiasing triangles; 0 leaves linear interpolation in time
    nt, t0, dt : with adj=n, the number of time samples, the first time and the step
    ns, s0, ds : with adj=n, the number of midpoints, the first and the step

    References
    ----------
    Lumley, Claerbout and Bevc, 1994, Anti-aliased Kirchhoff 3-D migration. Tables are interpolated as by Li
    and Fomel.

    Examples
    --------
    sfmath n1=30 n2=41 n3=5 d1=0.025 d2=0.025 d3=0.25 output="sqrt(x1^2+(x2-x3)^2+1e-6)/2" > t.rsf
    sfmath < t.rsf output="(x3-x2)/(4*input)" > p.rsf
    sfspike n1=200 n2=11 d2=0.1 k1=120 k2=6 | sfkirmig0 table=t.rsf deriv=p.rsf > image.rsf
    """
    tables = TraveltimeTables(table, deriv)
    if adj:
        axes = data.leading(2)
    else:
        tables.check_image(data)
        time = Axis(given(nt, "nt"), t0, given(dt, "dt"), "Time", "s")
        axes = time, data.axis(2).replace(n=given(ns, "ns"), o=s0, d=given(ds, "ds"))
    return TableKirchhoff(axes, tables, tables, method=type, aperture=min(aperture, 90), antialias=antialias)
