"""The axes of a Radon transform, from its input and its parameters."""

import re
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from rsfpy.compute.hardware import Hardware
from rsfpy.data.axis import Axis
from rsfpy.data.dataset import Dataset, shared_or_each
from rsfpy.errors import given, require
from rsfpy.linear.operator import Operator
from rsfpy.linear.spaces import same_axes
from rsfpy.moveout.gathers import time_axis
from rsfpy.moveout.offsets import Offsets
from rsfpy.params.types import Count
from rsfpy.radon.curves import Curve
from rsfpy.radon.grid import RadonGrid
from rsfpy.radon.per_gather import PerGather


@dataclass(frozen=True)
class RadonAxes(Hardware):
    """The parameters that sample a Radon transform. A program takes them all as `axes: RadonAxes`.

    The input gives time and one more axis, and these give the other. Slopes are in the unit of time over
    that of offset (s/km), or over its square for parabolas.

    Parameters
    ----------
    np : the number of slopes in the panel (slownesses or curvatures), for adj=y
    dp : the step between slopes, for adj=y
    op : the first slope, for adj=y
    nx : the number of offsets in the gather, for adj=n
    dx : the step between offsets, for adj=n
    ox : the first offset, for adj=n
    offset : a file with the offset of each trace, for all gathers or for each; its axis 1 is the default
        for nx, dx and ox (default: axis 2, or with adj=y the trace headers if that only counts traces)
    """

    np: Count | None = None
    dp: float | None = None
    op: float | None = None
    nx: Count | None = None
    dx: float | None = None
    ox: float | None = None
    offset: Dataset | None = None

    def operator(self, data: Dataset, adj: bool, build: Callable[[RadonGrid], Operator]) -> Operator:
        """Call `build` on the grid of `data`, which holds gathers (adj=y) or panels (adj=n).

        If offset= differs from gather to gather, each gather gets an operator of its own.
        """
        time, known = time_axis(data), data.axis(2)
        slopes, offsets = (
            {"np": self.np, "op": self.op, "dp": self.dp},
            {"nx": self.nx, "ox": self.ox, "dx": self.dx},
        )
        for (key, value), actual in zip((offsets if adj else slopes).items(), _numbers(known), strict=True):
            agrees = value is None or abs(value - actual) <= 1e-3 * abs(known.d) * (key[0] != "n")
            require(agrees, f"{key}={value} contradicts {data.name}, which has {known.describe(2)}")
        wanted, unknown = (slopes, known) if adj else (offsets, known)
        if not adj and self.offset is not None:
            unknown = self.offset.axis(1) if self.offset.axis(1).label else known
            stated = zip(offsets.items(), _numbers(self.offset.axis(1)), strict=True)
            wanted = {key: default if value is None else value for (key, value), default in stated}
        n, o, d = (given(value, key) for key, value in wanted.items())
        require(n * time.n < 2**31, f"{next(iter(wanted))}={n} makes a gather or panel of over 2³¹ samples")
        other = unknown.replace(n=n, o=o, d=d)
        slope, offset = (other, known) if adj else (known, other)
        device = self.device_for(data.size * other.n)
        if adj and self.offset is None and Offsets().in_headers(data):
            actual_offsets, alike = Offsets().full(data), data.count(2) == 1
        elif self.offset is None:
            return _built(build, RadonGrid(time, slope, offset, None, device))
        else:
            actual_offsets = shared_or_each(self.offset.expect("float", "int"), offset.n, data.count(2))
            alike = self.offset.size == offset.n

        def build_at(values: np.ndarray) -> Operator:
            require(np.isfinite(values).all(), "offset= holds NaN or infinite values")
            return _built(build, RadonGrid(time, slope, offset, values, device))

        if alike:
            return build_at(actual_offsets(slice(0, 1))[0])
        return PerGather(build_at, actual_offsets, data.count(2))


@dataclass(frozen=True)
class CurveAxes(RadonAxes):
    """
    Parameters
    ----------
    p0 : another name for op
    x0 : a reference offset; slopes are then given as the moveout at that offset, in the unit of time
    """

    p0: float | None = None
    x0: float | None = None

    def along(
        self, curve: Curve | None, data: Dataset, adj: bool, build: Callable[[RadonGrid], Operator]
    ) -> Operator:
        """As `operator`, with offsets in units of x0. The new axis is named after `curve`, if any."""
        require(self.x0 != 0, "x0=0 cannot be a reference offset")
        require(None in (self.op, self.p0) or self.op == self.p0, "op= and p0= differ; give one of them")

        def build_scaled(grid: RadonGrid) -> Operator:
            grid = replace(grid, irregular=grid.offsets / (self.x0 or 1))
            if curve and adj:
                grid = replace(grid, slope=named_slope(curve, grid, self.x0))
            elif curve and grid.offset.label == grid.slope.label:
                grid = replace(grid, offset=named_offset(grid))
            return build(grid)

        return replace(self, op=self.p0 if self.op is None else self.op).operator(data, adj, build_scaled)


def _built(build: Callable[[RadonGrid], Operator], grid: RadonGrid) -> Operator:
    """Call `build`, which a user may have written, and name the usual mistakes in what it returns."""
    operator, name = build(grid), f"{getattr(build, '__name__', 'build')}()"
    require(operator is not None, f"{name} returned nothing; does it end with `return`?")
    require(isinstance(operator, Operator), f"{name} returned a {type(operator).__name__}; need an operator")
    if not same_axes(grid.model_axes, grid.data_axes):
        takes_gathers = same_axes(operator.model_axes, grid.data_axes)
        gives_panels = same_axes(operator.data_axes, grid.model_axes)
        wanted = f"{name} must take a panel to a gather, but {operator}"
        require(not (takes_gathers and gives_panels), f"{wanted} does the reverse; is there a .H too many?")
        hint = "is the factor that draws the curves missing, or are the factors swapped?"
        require(not takes_gathers, f"{wanted} takes a gather; {hint}")
        require(not gives_panels, f"{wanted} gives a panel; {hint}")
    return operator


def named_slope(curve: Curve, grid: RadonGrid, x0: float | None = None) -> Axis:
    time, length = grid.time.unit, grid.offset.unit
    if x0:
        return grid.slope.replace(label=f"Moveout at {x0:g} {length}".strip(), unit=time)
    label, power = ("Curvature", "²") if curve == "parabolic" else ("Slowness", "")
    return grid.slope.replace(label=label, unit=f"{time}/{length}{power}" if time and length else "")


def named_offset(grid: RadonGrid) -> Axis:
    """The offset axis, with the unit of length read from the label or unit of the slope axis."""
    unit = re.search(r"^Moveout at \S+ (\S+)|/(\w+?)²?$", f"{grid.slope.label} {grid.slope.unit}")
    known = unit and (unit[1] or unit[2])
    return grid.offset.replace(label="Offset", unit=known if known and known != grid.time.unit else "")


def _numbers(axis: Axis) -> tuple[float, float, float]:
    return axis.n, axis.o, axis.d
