import numpy as np

from rsfpy import Dataset, Operator, program
from rsfpy.modelling.kirchhoff_line import KirchhoffLine
from rsfpy.modelling.layered_media import LayeredMedia
from rsfpy.modelling.reflection_geometry import Reflectors


@program(
    if_zero="nothing arrives within the record, so check its length and the units",
    unit_axes=1,
    lacks={"order=3": "interfaces are cubic between their samples"},
)
def kirmod_newton(
    data: Dataset,
    *,
    line: KirchhoffLine,
    media: LayeredMedia,
    dip: Dataset | None = None,
    twod: bool = True,
    adj: bool = False,
    debug: bool = False,
) -> Dataset | Operator:
    """Kirchhoff modelling of reflections and diffractions in layers, with rays that bend at each interface.

    The input holds the depths of the interfaces, from the top down: x is on axis 1, and each trace is one
    interface. The output has time, offset and shot. Sources and receivers are at depth 0. Layers may pinch
    out, and beyond the ends of the line they continue as parabolas. Each point of a reflector gets one ray
    from a source or receiver, which loses no energy at the interfaces that it crosses.

    Parameters
    ----------
    dip : dz/dx for each sample of the interfaces, for amplitudes (default: from the depths)
    twod : spread as from line sources, and not from points
    adj : with lin=y, take gathers and give reflectivity; their axes replace nt=, ns=, nh= and the rest
    debug : has no effect

    References
    ----------
    Sripanich and Fomel, Two-point seismic ray tracing in layered media using bending, and On anelliptic
    approximations for qP velocities in transversely isotropic and orthorhombic media; Haddon and Buchen,
    Use of Kirchhoff's formula for body wave calculations in the Earth.

    Examples
    --------
    sfmath n1=101 n2=2 d1=0.02 output="0.3+0.3*x2+0.05*sin(2*x1)" > depth.rsf
    sfkirmod_newton < depth.rsf vstatus=0 velocity=1.5,2 nt=250 freq=15 ns=3 s0=0.5 ds=0.2 nh=20 > shots.rsf
    sfkirmod_newton < shots.rsf lin=y adj=y curv=depth.rsf vstatus=0 velocity=1.5,2 freq=15 > image.rsf
    """
    reflectors = Reflectors(line.curves(data), [dip])
    if not dip and reflectors.grid[0].n > 2:
        reflectors.dips[0] = np.gradient(reflectors.depths, reflectors.grid[0].d, axis=1, edge_order=2)
    survey = line.survey(data, adj)
    return line.modelled(data, reflectors, media.rays(reflectors, survey), survey, twod)
