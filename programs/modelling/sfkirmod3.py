import math

from rsfpy import Axis, Count, Dataset, Operator, Positive, program, require, say
from rsfpy.errors import given
from rsfpy.modelling.analytic_media import AnalyticVolume
from rsfpy.modelling.kirchhoff import KirchhoffModelling, peak_frequency
from rsfpy.modelling.reflection_geometry import Reflectors, Survey, spaced_like


@program(if_zero="nothing arrives within the record, so check its length, aper= and the units", unit_axes=2)
def kirmod3(
    data: Dataset,
    *,
    nt: Count | None = None,
    dt: Positive = 0.004,
    t0: float = 0.0,
    nsx: Count | None = None,
    s0x: float | None = None,
    dsx: float | None = None,
    nsy: Count | None = None,
    s0y: float | None = None,
    dsy: float | None = None,
    nhx: Count | None = None,
    h0x: float = 0.0,
    dhx: float | None = None,
    nhy: Count | None = None,
    h0y: float = 0.0,
    dhy: float | None = None,
    absoff: bool = False,
    head: Dataset | None = None,
    freq: Positive | None = None,
    medium: AnalyticVolume,
    dipx: Dataset | None = None,
    dipy: Dataset | None = None,
    refl: Dataset | None = None,
    r0: float = 1.0,
    rgrad: Dataset | None = None,
    aper: Positive | None = None,
    trueamp: bool = False,
    lin: bool = False,
    adj: bool = False,
    curv: Dataset | None = None,
    verb: bool = False,
) -> Dataset | Operator:
    """Kirchhoff modelling of reflections and diffractions in 3-D, with analytic rays.

    The input holds the depths of reflectors, with axes x, y and reflector. The output has time, offset
    in x and in y, and shot in x and in y. Sources and receivers are at depth 0. Reflectors do not
    refract or shade one another, and their edges diffract.

    Parameters
    ----------
    nt, dt, t0 : the time axis; nt= is needed
    nsx, s0x, dsx, nsy, s0y, dsy : the shots (default: axes 1 and 2 of the reflectors)
    nhx, h0x, dhx, nhy, h0y, dhy : the full offsets (default for n and d: those of the reflectors)
    absoff : h is the receiver's own position, and not its distance from the shot
    head : take the survey from this file, with x and y on axis 1, the receivers and then their source on
        axis 2, and shots on axis 3. The output then has time, receiver and shot
    freq : the peak frequency of the Ricker wavelet (default: 0.2/dt)
    dipx, dipy : dz/dx and dz/dy for each sample of the reflectors. Without them these count as flat in
        amplitudes and antialiasing; times are right either way
    refl : the reflectivity at normal incidence, for each sample of the reflectors
    r0 : that reflectivity, without refl=
    rgrad : the AVO gradient for each sample: reflectivity is refl + rgrad sin²θ
    aper : leave out samples that lie farther than this to the side of the source or of the receiver
        (default: the diagonal of the reflectors' grid)
    trueamp : give the amplitudes and the zero phase of ray theory, as in kirmod. Madagascar's, the default,
        grow as d2 shrinks, and a reflection has the half integral of the wavelet
    lin : be a linear operator: the input is the reflectivity, and the depths are in curv=
    adj : with lin=y, take gathers and give reflectivity; their axes replace nt=, nsx=, nhx= and the rest
    curv : the depths of the reflectors, with lin=y
    verb : say how much is to be modelled

    References
    ----------
    Haddon and Buchen, Use of Kirchhoff's formula for body wave calculations in the Earth. The Green's
    functions follow Červený, Seismic ray theory.

    Examples
    --------
    sfmath n1=31 n2=21 d1=0.02 d2=0.02 output="0.3+0.1*x1" > depth.rsf
    sfkirmod3 < depth.rsf vel=1.5 gradz=0.5 nt=150 freq=15 nsx=2 nsy=1 s0y=0.2 nhx=6 nhy=3 > shots.rsf
    sfkirmod3 < shots.rsf lin=y adj=y curv=depth.rsf vel=1.5 gradz=0.5 freq=15 > image.rsf
    """
    require(lin or not (adj or curv), "adj=y and curv= need lin=y")
    require(not (lin and (refl or rgrad or r0 != 1)), "with lin=y the input replaces refl=, r0= and rgrad=")
    reflectors = Reflectors(given(curv, "curv") if lin else data, [dipx, dipy])
    x, y = reflectors.grid
    if adj:
        time, *axes = data.leading(5)
        require(time.d > 0, f"{data.name} has d1={time.d:g}; need a time step above 0")
    else:
        time = Axis(given(nt, "nt"), t0, dt, "Time", "s")
        axes = [spaced_like(x, nhx, h0x, dhx), spaced_like(y, nhy, h0y, dhy)]
        axes += [spaced_like(x, nsx, s0x, dsx), spaced_like(y, nsy, s0y, dsy)]
    survey = Survey.listed(time, head) if head else Survey.regular(time, axes[:2], axes[2:], False, absoff)
    modelling = KirchhoffModelling(
        reflectors,
        medium.rays(reflectors, survey),
        survey,
        peak_frequency(freq, time),
        trueamp=trueamp,
        aperture=aper or math.hypot(x.n * x.d, y.n * y.d),
    )
    reflectivity, gradient = reflectors.along(refl, r0), reflectors.along(rgrad) if rgrad else None
    if verb:
        say(f"{survey.count} traces, from {len(reflectors.depths)} reflectors of {x.n} by {y.n} points")
    if lin:
        return modelling
    return data.derive(lambda: modelling.blocks(reflectivity, gradient), modelling.data_axes)
