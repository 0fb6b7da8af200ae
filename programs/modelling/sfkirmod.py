from rsfpy import Dataset, Operator, program
from rsfpy.modelling.analytic_media import AnalyticMedia
from rsfpy.modelling.kirchhoff_line import KirchhoffLine
from rsfpy.modelling.reflection_geometry import Reflectors


@program(if_zero="nothing arrives within the record, so check its length and the units", unit_axes=1)
def kirmod(
    data: Dataset,
    *,
    line: KirchhoffLine,
    media: AnalyticMedia,
    dip: Dataset | None = None,
    twod: bool = False,
    adj: bool = False,
) -> Dataset | Operator:
    """Kirchhoff modelling of reflections and diffractions, in 2.5-D or 2-D, with analytic rays.

    The input holds the depths of reflectors: x is on axis 1, and each trace is one reflector. The
    output has time, offset and shot. Sources and receivers are at depth 0. Reflectors do not
    refract or shade one another, and their ends diffract.

    Parameters
    ----------
    dip : dz/dx for each sample of the reflectors. Without it they count as flat in amplitudes, angles
        and antialiasing; times are right either way
    twod : spread as from line sources, and not from points
    adj : with lin=y, take gathers and give reflectivity; their axes replace nt=, ns=, nh= and the rest

    References
    ----------
    Haddon and Buchen, Use of Kirchhoff's formula for body wave calculations in the Earth; Bleistein,
    Two-and-one-half dimensional in-plane wave propagation. The Green's functions follow Červený, Seismic ray
    theory, and for VTI Fomel, On anelliptic approximations for qP velocities in VTI media.

    Examples
    --------
    sfmath n1=201 d1=0.01 output="0.4+0.1*x1" > depth.rsf
    sfmath < depth.rsf output=0.1 > dip.rsf
    sfkirmod < depth.rsf dip=dip.rsf vel=1.5 gradz=0.5 nt=250 freq=20 ns=3 s0=0.5 ds=0.2 nh=20 > shots.rsf
    sfkirmod < shots.rsf lin=y adj=y curv=depth.rsf dip=dip.rsf vel=1.5 gradz=0.5 freq=20 > image.rsf
    """
    reflectors = Reflectors(line.curves(data), [dip])
    survey = line.survey(data, adj)
    return line.modelled(data, reflectors, media.rays(reflectors, survey), survey, twod)
