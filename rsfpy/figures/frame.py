"""The parameters that all plots share: ranges, axes, labels and the title."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Annotated, ClassVar, Literal

import numpy as np

from rsfpy.data.axis import Axis
from rsfpy.data.dataset import Dataset
from rsfpy.errors import require
from rsfpy.figures.model import Bar, Edges, Layer, Pair, Panel, Scale, Stroke, Style, Ticks
from rsfpy.figures.screen import CROWD, centred_frame
from rsfpy.params.types import COSMETIC, Bounds, CosmeticBounds, NonNegative, Positive

Side = Literal["top", "bottom", "left", "right"]
TickCount = Annotated[int, Bounds(0, 200)]
TextSize = Annotated[float, CosmeticBounds(0, 100)]
POINTS_PER_SIZE = 1.25  # labelsz=8 is 10-point type
_PAGE_WIDTH, _PAGE_HEIGHT = 480.0, 360.0
_PRINTF = re.compile(r"([^%]|%%)*%[-+ 0#]*\d{0,2}(\.\d{0,2})?l?[eEfgGdi]([^%]|%%)*")


@dataclass(frozen=True)
class Span:
    """The range of the data along one axis of a plot, and what it measures."""

    start: float
    end: float
    label: str = ""
    unit: str = ""
    log: bool = False
    elastic: bool = False
    fixed: tuple[float | None, float | None] = (None, None)  # ends that the program's own parameters set

    @classmethod
    def of_cells(cls, axis: Axis) -> "Span":
        """To the outer edges of the first and last samples."""
        step = axis.d or 1.0
        return cls(axis.o - step / 2, axis.o + (axis.n - 0.5) * step, axis.label, axis.unit)


@dataclass(frozen=True, kw_only=True)
class Frame:
    """
    Parameters
    ----------
    title : the title; by default from the header
    label1, label2, label3 : the label of that axis of the data; by default from the header
    unit1, unit2, unit3 : the unit of that axis of the data; by default from the header
    min1, min2 : the least coordinate that is shown on that axis of the data
    max1, max2 : the greatest coordinate that is shown on that axis of the data
    transp : draw axis 1 vertically
    xreverse : reverse the horizontal axis
    yreverse : reverse the vertical axis
    pad : leave a margin around the data
    wanttitle : draw the title
    wantaxis : draw the axes
    wantaxis1, wantaxis2 : draw that axis of the data
    wantframenum : show the position on axis 3; by default in a movie
    wheretitle : the side of the plot that has the title
    wherexlabel : the side of the plot that has the horizontal axis
    whereylabel : the side of the plot that has the vertical axis
    titlesz : the size of the title, in units of 1.25 points
    labelsz : the size of the labels, in units of 1.25 points
    screenratio : the figure's height over its width; by default 0.75
    screenht : the figure's height; its ratio to screenwd sets the shape
    screenwd : the figure's width; its ratio to screenht sets the shape
    crowd, crowd1, crowd2 : for box and vppen, the frame's share of the screen, of its width, of its height
    xinch, yinch : for box and vppen, the frame's width and height in inches
    xll, yll, xur, yur : for box and vppen, the frame's lower left and upper right corners in inches
    n1tic, n2tic : the number of ticks on the horizontal (1) or the vertical (2) axis
    o1num, o2num : the origin of the ticks on the horizontal (1) or the vertical (2) axis
    d1num, d2num : the step between ticks on the horizontal (1) or the vertical (2) axis
    format1, format2 : printf format of the numbers on the horizontal (1) or the vertical (2) axis
    grid : draw grid lines at the ticks of both axes
    grid1, grid2 : draw grid lines at the ticks of the horizontal (1) or the vertical (2) axis
    g1num0, g2num0 : the origin of the grid lines on the horizontal (1) or the vertical (2) axis
    g1num, g2num : the step between grid lines on the horizontal (1) or the vertical (2) axis
    gridcol : the colour of the grid lines, numbered as for plotcol= in graph
    gridfat : the thickness of the grid lines
    griddash : the dash pattern of the grid lines, numbered as for dash= in graph
    """

    ignored: ClassVar[re.Pattern[str]] = re.compile(
        r"(axis|label|title|barlabel)fat|(axis|label|title|framelabel|cubeline)col|font|larnersz|labelrot"
        r"|tickscale\d?|parallel(\d|bar)?|axisor(\d|bar)|where(bar)?tics"
        r"|barmove|barlabelsz|nreserve|wantaxis3|framelabel\d?|grid3|format3|n[34]tic|[od][34]num"
        r"|(back|fill)col|bgcolor"
    )

    title: str | None = None
    label1: str | None = None
    label2: str | None = None
    label3: str | None = None
    unit1: str | None = None
    unit2: str | None = None
    unit3: str | None = None
    min1: float | None = None
    max1: float | None = None
    min2: float | None = None
    max2: float | None = None
    transp: bool = False
    xreverse: bool = False
    yreverse: bool = False
    pad: bool = True
    wanttitle: Annotated[bool, COSMETIC] = True
    wantaxis: bool = True
    wantaxis1: bool = True
    wantaxis2: bool = True
    wantframenum: bool | None = None
    wheretitle: Side = "top"
    wherexlabel: Literal["top", "bottom"] = "bottom"
    whereylabel: Literal["left", "right"] = "left"
    titlesz: TextSize = 10.0
    labelsz: TextSize = 8.0
    screenratio: Positive | None = None
    screenht: Positive = 10.24
    screenwd: Positive | None = None
    crowd: float = CROWD
    crowd1: float | None = None
    crowd2: float | None = None
    xinch: float | None = None
    yinch: float | None = None
    xll: float | None = None
    yll: float | None = None
    xur: float | None = None
    yur: float | None = None
    n1tic: TickCount | None = None
    n2tic: TickCount | None = None
    o1num: float | None = None
    o2num: float | None = None
    d1num: float | None = None
    d2num: float | None = None
    format1: str | None = None
    format2: str | None = None
    grid: bool | None = None
    grid1: bool | None = None
    grid2: bool | None = None
    g1num0: float | None = None
    g2num0: float | None = None
    g1num: float | None = None
    g2num: float | None = None
    gridcol: int | None = None
    gridfat: NonNegative = 1.0
    griddash: NonNegative = 0.0

    def panel(
        self,
        data: Dataset,
        index: int,
        spans: tuple[Span, Span],
        layers: Sequence[Layer],
        bar: Bar | None = None,
    ) -> Panel:
        """Frame `index` of a plot of `data`, whose axes 1 and 2 cover `spans`."""
        across, down = (2, 1) if self.transp else (1, 2)
        x = self._scale(spans[across - 1], across, 1, self.wherexlabel, self.xreverse)
        y = self._scale(spans[down - 1], down, 2, self.whereylabel, self.yreverse)
        title = either(self.title, data.attrs.get("title", "")).strip() if self.wanttitle else ""
        return Panel(x, y, tuple(layers), self._style(), title, self._note(data, index), bar)

    def _scale(self, span: Span, axis: int, direction: int, side: str, reverse: bool) -> Scale:
        """Ticks and grid lines are numbered by the direction on the page, all else by the data's axis."""
        value = vars(self)
        low, high = value[f"min{axis}"], value[f"max{axis}"]
        for key in (f"min{axis}", f"max{axis}"):
            valid = not span.log or value[key] is None or value[key] > 0
            require(valid, f"{key}={value[key]} must be above 0 on a logarithmic axis")
        start, end = widened(span.start, span.end, 0.02 * self.pad, span.log)
        start, end = widened(start if low is None else low, end if high is None else high, 0, span.log)
        require(np.isfinite(end - start), f"the range from min{axis}= to max{axis}= is too wide")
        ticks = checked_ticks(
            value, f"n{direction}tic", f"o{direction}num", f"d{direction}num", f"format{direction}"
        )
        lines = Ticks(origin=value[f"g{direction}num0"], step=value[f"g{direction}num"])
        has_grid = value[f"grid{direction}"] if self.grid is None else self.grid
        fixed = span.fixed[0] if low is None else low, span.fixed[1] if high is None else high
        return Scale(
            *((end, start) if reverse else (start, end)),
            side=side,
            label=caption(either(value[f"label{axis}"], span.label), either(value[f"unit{axis}"], span.unit)),
            shown=self.wantaxis and value[f"wantaxis{axis}"],
            log=span.log,
            elastic=span.elastic and low is None and high is None,
            ticks=ticks,
            grid=(lines if lines.step else ticks) if has_grid else None,
            fixed=(fixed[1], fixed[0]) if reverse else fixed,
            turned=reverse != (type(self).xreverse, type(self).yreverse)[direction - 1],
        )

    def _style(self) -> Style:
        ratio = self.screenht / self.screenwd if self.screenwd else self.screenratio or 0.75
        require(0.02 <= ratio <= 50, f"the ratio of height to width is {ratio:g}; need from 0.02 to 50")
        growth = (ratio * _PAGE_WIDTH / _PAGE_HEIGHT) ** 0.5  # other shapes keep the area
        sizes = POINTS_PER_SIZE * self.labelsz, POINTS_PER_SIZE * self.titlesz
        lines = Stroke(self.gridcol, self.gridfat, self.griddash)
        page, screen = (_PAGE_WIDTH / growth, _PAGE_HEIGHT * growth), (self.screenht / ratio, self.screenht)
        return Style(*page, *sizes, self.wheretitle, lines, screen, self._on_screen(screen))

    def _on_screen(self, screen: Pair) -> Edges | None:
        """Where Madagascar draws the frame, unless that has no area."""
        width = self.xinch or (self.crowd1 or self.crowd) * screen[0]
        height = self.yinch or (self.crowd2 or self.crowd) * screen[1]
        left, bottom, _, _ = centred_frame(screen, (width, height))
        if self.xll is not None or self.xur is not None:
            left = (self.xur or 0) - width if self.xll is None else self.xll
        if self.yll is not None or self.yur is not None:
            bottom = (self.yur or 0) - height if self.yll is None else self.yll
        right, top = self.xur or left + width, self.yur or bottom + height
        return (left, bottom, right, top) if left < right and bottom < top else None

    def _note(self, data: Dataset, index: int) -> str:
        if not (data.count(2) > 1 if self.wantframenum is None else self.wantframenum):
            return ""
        axis = data.axis(3)
        label, unit = either(self.label3, axis.label), either(self.unit3, axis.unit)
        position = f"{label} = " * bool(label) + f"{axis.o + index % axis.n * axis.d:g} {unit}".strip()
        return position if label and data.ndim <= 3 else f"{position} (frame {index + 1} of {data.count(2)})"


@dataclass(frozen=True, kw_only=True)
class ImageFrame(Frame):
    """A section as seismologists draw it: time down, axis 2 on top, the title below."""

    # Scripts often give one string of parameters to grey, wiggle and grey3.
    ignored: ClassVar[re.Pattern[str]] = re.compile(Frame.ignored.pattern + r"|poly|flat|frame[123]")

    transp: bool = True
    yreverse: bool = True
    pad: bool = False
    wheretitle: Side = "bottom"
    wherexlabel: Literal["top", "bottom"] = "top"


def either(chosen: str | None, default: str) -> str:
    return default if chosen is None else chosen


def caption(label: str, unit: str) -> str:
    """'Time (s)'. As in Madagascar, a blank label hides its unit too."""
    return f"{label.strip()} ({unit.strip()})" if label.strip() and unit.strip() else label.strip()


def widened(start: float, end: float, margin: float, log: bool = False) -> tuple[float, float]:
    """A range with a fraction added at each end; a range of no length is given some."""
    if log:
        start, end = np.exp(widened(np.log(start), np.log(end), margin)).tolist()
        return start, end
    if abs(end - start) <= 1e-12 * abs(start):
        extra = 0.1 * abs(start) or 1.0
        return start - extra, end + extra
    return start - margin * (end - start), end + margin * (end - start)


def round_step(least: float) -> float:
    """1, 2 or 5 times a power of ten."""
    power = 10.0 ** math.floor(math.log10(least))
    return next(power * digit for digit in (1, 2, 5, 10) if power * digit >= 0.95 * least)


def checked_ticks(values: dict, count: str, origin: str, step: str, form: str) -> Ticks:
    """The ticks that the parameters of these names ask for."""
    valid = not values[form] or _PRINTF.fullmatch(values[form])
    require(valid, f"{form}={values[form]} must be a printf format for one number, such as %.2f")
    return Ticks(values[count], values[origin], values[step], values[form])
