"""What the plots of a cube share: which three slices they show, and the axes around them."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Annotated, Any, ClassVar

import numpy as np

from rsfpy.data.axis import Axis
from rsfpy.data.dataset import Dataset
from rsfpy.errors import require, warn
from rsfpy.figures.coloring import Coloring
from rsfpy.figures.figure import Figure
from rsfpy.figures.frame import Frame, Span, TickCount, caption, checked_ticks, either
from rsfpy.figures.gain import REAL_KINDS, Gain, GainOptions
from rsfpy.figures.model import Bar, Cube, Layer, Panel, Raster, Scale
from rsfpy.params.types import Bounds, Count, Natural

Share = Annotated[float, Bounds(0.05, 0.95)]
_RANGES = ("min1", "max1", "min2", "max2")
# The faces of a cube always lie the same way, and show the whole of the axes that they are given.
_FIXED: dict[str, Any] = {"transp": True, "xreverse": False, "pad": False}
_FIXED |= {"wherexlabel": "bottom", "whereylabel": "left", **dict.fromkeys(_RANGES)}


@dataclass(frozen=True, kw_only=True)
class Cut:
    """
    Parameters
    ----------
    frame1 : the sample of axis 1, from 0, that the top slice shows
    frame2 : the sample of axis 2, from 0, that the side slice shows (default: the last)
    frame3 : the sample of axis 3, from 0, that the front slice shows
    point1 : the front slice's share of the height
    point2 : the front slice's share of the width
    flat : unfold the cube; n draws it in perspective
    """

    frame1: int = 0
    frame2: int | None = None
    frame3: int = 0
    point1: Share = 0.5
    point2: Share = 0.5
    flat: bool = True


@dataclass(frozen=True, kw_only=True)
class Slicing(Cut):
    """
    Parameters
    ----------
    movie : the axis whose slice moves in a movie, starting at its frame#=; 0 for no movie
    dframe : the step between the frames of the movie, in samples
    nframe : the greatest number of frames in the movie
    cube : which cube of the input, from 0
    """

    movie: Annotated[int, Bounds(0, 3)] = 0
    dframe: int = 1
    nframe: Count | None = None
    cube: Natural = 0

    def values(self, data: Dataset) -> np.ndarray:
        """The chosen cube, as [axis 3, axis 2, axis 1]."""
        require(self.cube < data.count(3), f"cube={self.cube}, but {data.name} has {data.count(3)} cube(s)")
        size = data.size // data.count(3)
        return data.samples(self.cube * size, size).reshape([axis.n for axis in data.leading(3)[::-1]])

    def cuts(self, axes: Sequence[Axis]) -> Iterator[list[int]]:
        """For each frame, the sample at which each axis is cut."""
        require(self.dframe, "dframe=0 would never move the slice")
        wanted = self.frame1, axes[1].n - 1 if self.frame2 is None else self.frame2, self.frame3
        first = [min(max(index, 0), axis.n - 1) for index, axis in zip(wanted, axes, strict=True)]
        moving = max(self.movie - 1, 0)
        moves = range(first[moving], axes[moving].n if self.dframe > 0 else -1, self.dframe)
        for index in moves[: self.nframe if self.movie else 1]:
            yield [*first[:moving], index, *first[moving + 1 :]]


@dataclass(frozen=True, kw_only=True)
class CubeFrame(Frame):
    """
    Parameters
    ----------
    wantaxis3 : draw axis 3
    n3tic : the number of ticks on axis 3
    o3num : the origin of the ticks on axis 3
    d3num : the step between ticks on axis 3
    format3 : printf format of the numbers on axis 3
    """

    ignored: ClassVar[re.Pattern[str]] = re.compile(Frame.ignored.pattern + r"|n[12]pix|poly")

    yreverse: bool = True
    wantaxis3: bool = True
    n3tic: TickCount | None = None
    o3num: float | None = None
    d3num: float | None = None
    format3: str | None = None

    def cube_panel(
        self,
        data: Dataset,
        axes: Sequence[Axis],
        slicing: Slicing,
        cut: Sequence[int],
        layers: Sequence[Layer],
        bar: Bar | None,
        faces: tuple[Raster | None, Raster | None] = (None, None),
    ) -> Panel:
        """The part of `data` that `axes` cover, cut at the samples `cut`; `faces` are its top and side."""
        first, second, third = map(Span.of_cells, axes)
        units = [either(vars(self)[f"unit{k}"], axis.unit) for k, axis in enumerate(axes, 1)]
        depth = Scale(
            third.start,
            third.end,
            side="bottom",
            label=caption(either(self.label3, third.label), units[2]),
            shown=self.wantaxis and self.wantaxis3,
            ticks=checked_ticks(vars(self), "n3tic", "o3num", "d3num", "format3"),
        )
        at = [float(axis.values[index]) for axis, index in zip(data.leading(3), cut, strict=True)]
        places = (f"{place:g} {unit}".strip() for place, unit in zip(at, units, strict=True))
        return replace(
            replace(self, **_FIXED).panel(data, 0, (first, second), layers, bar),
            cube=Cube(*faces, depth, (slicing.point2, slicing.point1), slicing.flat, (at[1], at[0], at[2])),
            note="" if self.wantframenum is False else "Slices at " + ", ".join(places),
        )


def image_cube(
    data: Dataset, slicing: Slicing, gain: GainOptions, coloring: Coloring, frame: CubeFrame
) -> Figure:
    """Three slices as images. Floats are gained over the whole cube."""
    values = slicing.values(data.expect("uchar", *REAL_KINDS))
    scaling = _common_gain(Dataset(values, data.leading(3)), gain)
    return Figure(_image_panels(data, [values], slicing, scaling, coloring, frame))


def image_cubes(data: Dataset, cut: Cut, gain: GainOptions, coloring: Coloring, frame: CubeFrame) -> Figure:
    """The same three slices of every cube, as a movie. Floats are gained over all the cubes."""
    scaling = _common_gain(data.expect("uchar", *REAL_KINDS), gain)
    slicing = Slicing(**vars(cut))
    cubes = (replace(slicing, cube=cube).values(data) for cube in range(data.count(3)))
    panels = _image_panels(data, cubes, slicing, scaling, coloring, frame)
    if data.count(3) == 1 or frame.wantframenum is False:
        return Figure(panels)
    return Figure(
        replace(panel, note=f"{_place(data, cube)}. {panel.note}") for cube, panel in enumerate(panels)
    )


def _place(data: Dataset, cube: int) -> str:
    """Where a cube lies on axes 4, 5, ..."""
    outer = [axis for axis in data.axes[3:] if axis.n > 1]
    at = np.unravel_index(cube, [axis.n for axis in outer], order="F")
    return ", ".join(f"{a.label} {a.values[k]:g} {a.unit}".strip() for a, k in zip(outer, at, strict=True))


def _common_gain(data: Dataset, gain: GainOptions) -> Gain | None:
    return None if data.kind == "uchar" else replace(gain, gainpanel=gain.gainpanel or "all").gains(data)[0]


def _image_panels(
    data: Dataset,
    cubes: Iterable[np.ndarray],
    slicing: Slicing,
    scaling: Gain | None,
    coloring: Coloring,
    frame: CubeFrame,
) -> Iterator[Panel]:
    for name in (name for name in _RANGES if vars(frame)[name] is not None):
        warn(f"{name}= has no effect on a cube; window the data first")
    frame, palette = replace(frame, yreverse=True), coloring.palette()
    axes = data.leading(3)
    y, x, z = ((span.start, span.end) for span in map(Span.of_cells, axes))
    for cube in cubes:
        values = cube if scaling is None else cube.astype(np.float32, copy=False)
        bar = coloring.scale_bar(data, 0, values, scaling, palette)
        for i, j, k in slicing.cuts(axes):
            faces = [(values[k].T, x, y), (values[..., i], x, z), (values[:, j].T, z, y)]
            front, top, side = (Raster(face.copy(), a, b, palette, scaling) for face, a, b in faces)
            yield frame.cube_panel(data, axes, slicing, (i, j, k), [front], bar, (top, side))
