from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated

import numpy as np

from rsfpy import Axis, Bounds, Count, Dataset, Operator, Positive, program, require, warn, write
from rsfpy.data.dataset import shape_of
from rsfpy.data.units import metres, seconds
from rsfpy.imaging.dip_angle import DipAngleMigration, Dips
from rsfpy.machine import require_memory
from rsfpy.moveout.semblance import running_sum

_LABELS = ("Time", "Inline", "Crossline", "Offset")
_KILOMETRES = 15  # a velocity below this is in km/s


@dataclass(frozen=True)
class Image:
    """
    Parameters
    ----------
    itn : the number of times in the image (default: n1)
    ito : the first of them, in ms (default: o1)
    itd : their step, in ms (default: d1)
    ixn : the number of places along x (default: n2)
    ixo : the first of them, in m (default: o2)
    ixd : their step, in m (default: d2)
    iyn : the number of places along y (default: 1; in 3-D, n3 of the velocity, or if that is 1 of the data)
    iyo : the first of them, in m (default: o3)
    iyd : their step, in m (default: d3)
    """

    itn: Count | None = None
    ito: float | None = None
    itd: Positive | None = None
    ixn: Count | None = None
    ixo: float | None = None
    ixd: Positive | None = None
    iyn: Count | None = None
    iyo: float | None = None
    iyd: Positive | None = None

    def axis(self, letter: str, default: Axis, known: Axis) -> Axis:
        """One axis, cut to where the velocity is `known`. A single sample of that holds everywhere."""
        values = {key: getattr(self, f"i{letter}{key}") for key in "nod"}
        axis = default.replace(**{key: value for key, value in values.items() if value is not None})
        at = (axis.values - known.o) / known.d
        # As in Madagascar, an end that is cut also loses the sample on the very edge.
        inside = [gap > (1e-3 if gap.min() < -1e-3 else -1e-3) for gap in (at, known.n - 1 - at)]
        kept = np.flatnonzero((known.n == 1) | (inside[0] & inside[1]))
        extent = f"{axis.label.lower()} {known.o:g} to {known.last:g} {axis.unit}"
        require(len(kept), f"the image lies outside the velocity, which covers {extent}")
        if len(kept) < axis.n:
            warn(f"the image is cut to the velocity, which covers {extent}")
        return axis.select(range(kept[0], kept[-1] + 1))


@program(if_zero="check that the image's axes are given in ms and m", unit_axes=0)
def tmigda(
    data: Dataset,
    *,
    vel: Dataset,
    dag: Path | None = None,
    cig: Path | None = None,
    semb: Path | None = None,
    dips: Dips,
    image: Image,
    axis2label: Annotated[int, Bounds(0, 2)] = 0,
    hmign: Count | None = None,
    isAA: bool = True,
    sembWindow: Count = 11,
) -> Operator | Dataset:
    """Kirchhoff time migration in 2-D or 3-D, as a sum over dips, with dip-angle and offset gathers.

    The data have the axes time, x, y and full offset, which lies along x. They must state their units,
    and fit in memory. The results are in ms and m. In a dip-angle gather a reflection is a smile with its
    apex at the reflector's dip, and a diffraction is flat. There is no half derivative.

    Parameters
    ----------
    vel : the RMS velocity, with the axes time, x and y; in m/s, or in km/s if it starts below 15
    dag : write the dip-angle gathers to this file, with the axes time, dip, second angle, x and y
    cig : write the offset gathers to this file, with the axes time, offset, x and y
    semb : write the semblance over dips and offsets to this file
    axis2label : axis 2 has the place of the source (0), the midpoint (1) or the receiver (2)
    hmign : migrate only so many of the first offsets (default: all)
    isAA : antialias, with triangles as wide as the moveout from one trace to the next
    sembWindow : the length of the semblance's window, in samples

    References
    ----------
    Klokov and Fomel, 2013, Selecting an optimal aperture in Kirchhoff migration using dip-angle images:
    Geophysics, 78, S243-S254.

    Examples
    --------
    sfspike n1=50 n2=20 d2=10 unit2=m k1=30 k2=10 > data.rsf
    sfmath < data.rsf output=2000 > v.rsf
    sftmigda < data.rsf vel=v.rsf dipn=21 dipo=-40 dipd=4 > image.rsf
    sftmigda < data.rsf vel=v.rsf dipn=21 dipo=-40 dipd=4 dag=dips.rsf semb=semblance.rsf > image.rsf
    """
    (time, x, y, offset), grid = _metric(data.expect("float"), 4), _metric(vel.expect("float", "int"), 3)
    require(time.n > 2 and x.n > 1, f"{data.name} has {data.sizes}; need times and places along x")
    require(y.n > 1 or not dips.is3d, f"{data.name} has n3=1, but is3d=y needs several lines")
    speeds = vel.array.reshape(shape_of(grid))
    require(np.isfinite(speeds).all() and speeds.min() > 0, f"vel={vel.name} must be positive and finite")
    speeds = speeds * (1000 if speeds.flat[0] < _KILOMETRES else 1)
    lines = y.replace(n=(grid[2].n if grid[2].n > 1 else y.n) if dips.is3d else 1)
    axes = [image.axis(*each) for each in zip("txy", (time, x, lines), grid, strict=True)]
    recorded = time, x, y, offset.replace(n=min(hmign or offset.n, offset.n))
    migration = DipAngleMigration(recorded, axes, speeds, grid, dips, 1 - axis2label, isAA)
    require_memory(4 * migration.shape[1], f"{data.name}, which is read whole,")
    if not (dag or cig or semb or recorded[3].n < offset.n):
        return migration

    stacks, energies, offset_gathers = [], [], list[np.ndarray]()

    def dip_gathers() -> Iterator[np.ndarray]:
        for made in migration.gathers(data.samples(0, migration.shape[1]).reshape(shape_of(recorded))):
            stacks.append(made.by_offset.sum(axis=0))
            energies.append(made.energy)
            offset_gathers.extend(made.by_offset.astype(np.float32) if cig else ())
            yield made.by_dip.T

    if dag:
        write(dag, data.derive(dip_gathers, [axes[0], *dips.axes, *axes[1:]]))
    else:
        for _ in dip_gathers():
            pass
    if cig:
        write(cig, data.derive(lambda: offset_gathers, [axes[0], recorded[3], *axes[1:]]))
    if semb:
        power, total = (running_sum(a, sembWindow // 2) for a in (np.square(stacks), np.array(energies)))
        ratio = power / np.where(total > 0, total * dips.dipn * dips.sdipn * recorded[3].n, np.inf)
        write(semb, data.derive(lambda: ratio, axes))
    return data.derive(lambda: stacks, axes)


def _metric(file: Dataset, rank: int) -> list[Axis]:
    """The axes in ms and m."""
    require(file.count(rank) == 1, f"{file.name} has {file.sizes}; need at most {rank} axes")
    axes = []
    for number, (axis, label) in enumerate(zip(file.leading(rank), _LABELS, strict=False), 1):
        unit, scale = ("ms", 1000 * (seconds(axis.unit) or 0)) if number == 1 else ("m", metres(axis.unit))
        lone = axis.n == 1 and (axis.o == 0 or rank == 3)
        kind = "time, such as s" if number == 1 else "length, such as m"
        require(scale or lone, f"{file.name} has unit{number}={axis.unit}; need a unit of {kind}")
        step = axis.d if axis.n > 1 or axis.d > 0 else 1
        require(step > 0 or number == 4, f"{file.name} has d{number}={axis.d:g}; need a positive step")
        axes.append(Axis(axis.n, axis.o * (scale or 1), step * (scale or 1), label, unit))
    return axes
