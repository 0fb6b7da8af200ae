from pathlib import Path

from rsfpy import Axis, Count, Dataset, Operator, Positive, program, require, write
from rsfpy.errors import warn
from rsfpy.imaging.oneway.surface import SurfaceGrid


@program(if_zero="check that nx=, ox= and dx= cover the receivers, and have the units of the data")
def srsyn(
    data: Dataset,
    *,
    wav: Dataset,
    swf: Path,
    nx: Count,
    dx: Positive,
    ox: float,
    ny: Count = 1,
    dy: Positive = 1.0,
    oy: float = 0.0,
    verb: bool = False,
) -> Operator:
    """Receiver and source wavefields for srmig3, from shot gathers.

    The gathers are complex, on axes frequency, offset in x, offset in y, shot x and shot y. The wavefields
    are on frequency, x, y and shot; srmig3 takes them after `transp plane=12 | transp plane=23`. A trace goes
    to the nearest point of the grid, or is dropped if it lies outside. A point keeps its last trace.

    Parameters
    ----------
    wav : the spectrum of the source, at the frequencies of the data
    swf : write the source wavefields to this file
    nx, dx, ox : the grid's number of points in x, their step and the first
    ny, dy, oy : the same in y
    verb : has no effect

    Examples
    --------
    sfspike n1=32 k1=3 | sffft1 > wavelet.rsf
    sfspike n1=32 n2=5 n3=1 n4=2 k1=20 d2=0.02 o4=0.1 d4=0.1 | sffft1 > shots.rsf
    sfsrsyn < shots.rsf wav=wavelet.rsf swf=sources.rsf nx=24 dx=0.02 ox=0 > receivers.rsf
    """
    for file in (data, wav):
        require(file.kind == "complex", f"{file.name} holds {file.kind} data; need spectra, as from fft1")
    require(data.count(5) == 1, f"{data.name} has {data.sizes}; need at most five axes")
    w = data.axis(1)
    shown = f"{wav.name} has {wav.axis(1).describe(1)}, but {data.name} has {w.describe(1)}"
    require(wav.axis(1).n == w.n, shown)
    if not wav.axis(1).matches(w):
        warn(f"{shown}; the frequencies are taken to be the same")
    if wav.count(1) > 1:
        warn(f"{wav.name} has {wav.count(1)} traces; every shot gets the first")
    unit, wavelet = data.axis(2).unit, wav.samples(0, w.n)
    grid = SurfaceGrid(data.leading(5), Axis(nx, ox, dx, "x", unit), Axis(ny, oy, dy, "y", unit))
    write(swf, data.derive(lambda: grid.sources(wavelet), grid.data_axes))
    return grid
