from pathlib import Path
from typing import Annotated

import numpy as np

from rsfpy import Axis, Bounds, Count, Dataset, Positive, program, require, write
from rsfpy.compute.hardware import Hardware
from rsfpy.errors import given, warn
from rsfpy.messages import say
from rsfpy.modelling.acoustic import AcousticGrid
from rsfpy.modelling.grid import Boundaries, window_nodes
from rsfpy.modelling.stencils import Stencil


@program(if_zero="nothing arrives within the record, so check its length and the units", unit_axes=2)
def awefd2d(
    wavelet: Dataset,
    *,
    vel: Dataset,
    sou: Dataset,
    rec: Dataset,
    den: Dataset | None = None,
    cden: bool = False,
    expl: bool = False,
    adj: bool = False,
    boundaries: Boundaries,
    fdorder: Annotated[int, Bounds(2, 40)] = 4,
    optfd: bool = False,
    sinc: bool = False,
    jdata: Count = 1,
    snap: bool = False,
    wfl: Path | None = None,
    jsnap: Count | None = None,
    nqz: Count | None = None,
    nqx: Count | None = None,
    oqz: float | None = None,
    oqx: float | None = None,
    dqz: Positive | None = None,
    dqx: Positive | None = None,
    verb: bool = False,
    hardware: Hardware,
) -> Dataset:
    """Model 2-D acoustic waves by finite differences, of second order in time.

    It solves u_tt = v² (∇²u - ∇ρ·∇u/ρ + f). The input has a wavelet for each source, with sources on
    axis 1 and time on axis 2; its sampling is the time step. The output has receivers on axis 1 and time
    on axis 2. A wavelet is the value of f in one cell, so amplitudes are proportional to dz dx.

    An unstable time step is refused. A grid that makes the wavelet's phase velocity wrong by over 1%
    gets a warning. Both messages give the step that would do.

    Parameters
    ----------
    vel : velocity, with depth on axis 1 and distance on axis 2
    sou, rec : the positions of the sources and of the receivers, with x and z on axis 1
    den : density, on the grid of vel= (default: constant)
    cden : take density as constant, even if den= is given
    expl : fire one wavelet at all the sources, as for an exploding reflector
    adj : inject the input backward in time; this is not the exact adjoint
    fdorder : the order of accuracy in space, an even number
    optfd : fit the differences to a wide band of wavenumbers, which allows a coarser grid
    sinc : place sources and receivers by an eight-point sinc, not linearly
    jdata : record every so many time steps
    snap : write snapshots of the wavefield to wfl=
    wfl : the file for snapshots: depth, distance and time
    jsnap : time steps between snapshots (default: all of them)
    nqz, nqx : the size of a snapshot (default: to the end of the model)
    oqz, oqx : its origin, which is moved back to a node (default: the model's)
    dqz, dqx : its steps, which are cut to multiples of the model's (default: the model's)
    verb : report the size of the work

    References
    ----------
    The scheme: Alford, Kelly and Boore, 1974. The edges: Clayton and Engquist, 1977; Cerjan and others, 1985;
    for hybridbc=, Liu and Sen. optfd=: Liu, 2013, Geophysics 78, T113.

    Examples
    --------
    sfmath n1=100 n2=150 d1=10 d2=10 output="1500+x1" > vel.rsf
    sfspike n1=2 nsp=2 k1=1,2 mag=750,20 > sou.rsf
    sfspike n1=600 d1=0.002 k1=60 | sfricker1 frequency=10 | sftransp > wav.rsf
    sfawefd2d < wav.rsf vel=vel.rsf sou=sou.rsf rec=sou.rsf dabc=y > trace.rsf
    """
    require(fdorder % 2 == 0, f"fdorder={fdorder} must be even")
    time, (z, x), density = wavelet.axis(2), vel.leading(2), None if cden else den
    speeds, wavelets = _panel(vel), _panel(wavelet)[:: -1 if adj else 1]
    require(z.d > 0 and x.d > 0, f"{vel.name} has d1={z.d:g} d2={x.d:g}; need positive steps")
    require(speeds.min() >= 0 and speeds.any(), f"{vel.name} must hold positive velocities")
    if density is not None:
        require(density.shape == vel.shape, f"{density.name} has {density.sizes}; vel= has {vel.sizes}")
        require(_panel(density).min() > 0, f"{density.name} must hold positive densities")
    needed = 1 if expl else sou.count(1)
    require(
        wavelet.axis(1).n == needed,
        f"{wavelet.name} has {wavelet.sizes}; need n1={needed}, with time on axis 2"
        + (
            " (or expl=y, to fire one wavelet at every source)" if wavelet.axis(1).n == 1 else " (see transp)"
        ),
    )
    require(time.d > 0, f"{wavelet.name} has d2={time.d:g}; need a positive time step")
    stencil = (Stencil.optimised if optfd else Stencil.taylor)(fdorder // 2)
    stencil.check_stability(float(speeds.max()), z.d, x.d, time.d)
    stencil.check_dispersion(
        float(speeds.min(where=speeds > 0, initial=np.inf)), max(z.d, x.d), time.d, wavelets
    )
    device = hardware.device_for(2 * fdorder * vel.size * time.n)
    grid = AcousticGrid(vel, density, time.d, stencil, boundaries, device)
    if verb:
        say(f"{time.n} steps on {grid.z.n} by {grid.x.n} nodes, on the {device.name}")

    def every(steps: int) -> Axis:
        return time.select(range(0, time.n, steps)).replace(label="t")

    traces = np.empty((every(jdata).n, rec.count(1)), np.float32)
    shot = wavelets, grid.locate(sou, sinc), grid.locate(rec, sinc), traces, jdata
    if snap:
        rows, columns = (
            window_nodes("z", z, grid.border, nqz, oqz, dqz),
            window_nodes("x", x, grid.border, nqx, oqx, dqx),
        )
        across, down = (slice(nodes.start, nodes[-1] + 1, nodes.step) for nodes in (columns, rows))
        interval = jsnap or time.n
        axes = grid.z.select(rows), grid.x.select(columns), every(interval)
        movie = wavelet.derive(lambda: grid.run(*shot, interval, (across, down)), axes, np.float32)
        write(given(wfl, "wfl"), movie)
    else:
        if wfl is not None:
            warn(f"wfl={wfl} is not written without snap=y")
        list(grid.run(*shot))
    return wavelet.derive(traces, [rec.axis(2).replace(n=rec.count(1), label="r"), every(jdata)])


def _panel(dataset: Dataset) -> np.ndarray:
    require(dataset.expect("float", "double").ndim <= 2, f"{dataset.name} has {dataset.sizes}; need two axes")
    require(np.isfinite(dataset.array).all(), f"{dataset.name} has samples that are not finite")
    return dataset.array.reshape(dataset.axis(2).n, -1)
