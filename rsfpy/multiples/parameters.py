"""The parameters that demultiple shares with its parts, and the gathers that they describe."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Annotated

import numpy as np

from rsfpy.compute.device import Array
from rsfpy.compute.hardware import Hardware
from rsfpy.data import units
from rsfpy.data.axis import Axis
from rsfpy.data.dataset import Dataset, SideInput, shared_or_each
from rsfpy.errors import require
from rsfpy.messages import progress
from rsfpy.moveout.gathers import time_axis
from rsfpy.moveout.offsets import FIRST_GATHER, Offsets, live_traces
from rsfpy.multiples.sparse_panel import Gather
from rsfpy.params.types import Bounds, Count, NonNegative, Positive, convert

MARGIN = 0.05
_WATER = 1500  # m/s


@dataclass(frozen=True, kw_only=True)
class Gathers(Offsets, Hardware):
    """
    Parameters
    ----------
    half : y if the offsets are half-offsets (default: whether the label of axis 2 says so)
    mask : a file with a value for each trace, zero where it is dead; traces of zeros are dead too
    """

    half: bool | None = None  # type: ignore[assignment]
    mask: Dataset | None = None

    def offsets(self, data: Dataset) -> SideInput:
        """Full offsets, as [gather, trace]."""
        time_axis(data)
        half = "half" in data.axis(2).label.lower() if self.half is None else self.half
        require(
            data.axis(2).label != "Slowness",
            f"{data.name} is a panel; this program takes the gathers, as in `trend < gathers.rsf`",
        )
        counted = self.offset is None and data.axis(2).label.lower() == "trace" and not self.in_headers(data)
        require(not counted, f"axis 2 of {data.name} only counts traces; give offset=, or use gather first")
        full = Offsets(self.offset, half, self.CDPtype).full(data, unit=f"{self.length_unit(data)}/s")

        def finite(which: slice) -> np.ndarray:
            require(np.isfinite(values := full(which)).all(), "offset= holds NaN or infinite values")
            return values

        return finite

    def traces(self, data: Dataset) -> Iterator[tuple[np.ndarray, np.ndarray, np.ndarray]]:
        """Each gather as it is, then with zeros for its dead traces, and its offsets."""
        offsets, live, blocks = self.offsets(data), live_traces(self.mask, data), data.blocks(2, 1)
        for number, block in zip(progress(data.count(2)), blocks, strict=True):
            which = slice(number, number + 1)
            traces = np.where(live(which)[0, :, None], block[0], 0)
            require(np.isfinite(traces).all(), f"{name_of(data, number)} holds NaN or infinite values")
            yield block[0], traces, offsets(which)[0]

    def of(self, data: Dataset) -> Iterator[tuple[np.ndarray, Gather]]:
        """Each gather's samples, and what is derived from them."""
        device = self.device_for(1e4 * data.size)
        for given, traces, offsets in self.traces(data):
            yield given, Gather(traces, data.axis(1), offsets, device)

    def water_speed(self, data: Dataset, given: float | None = None) -> float:
        """In the data's units. Where they are not stated, the sizes of the offsets and of d1 tell."""
        far = np.abs(self.offsets(data)(slice(0, min(data.count(2), 200)))).max()
        metres = units.metres(self.length_unit(data)) or 0
        if not 30 < far * metres < 30000:  # offset= need not be in the unit of axis 2
            metres = 1 if far > 30 else 1000
        seconds = units.seconds(data.axis(1).unit) or (1e-3 if data.axis(1).d > 0.1 else 1)
        usual = _WATER * seconds / metres
        require(0.03 < (given or usual) / usual < 30, f"vwater={given} is far from {usual:g}; check its unit")
        return given or usual

    def length_unit(self, data: Dataset) -> str:
        if geometry := self.in_headers(data):
            return geometry.unit
        return data.axis(2).unit if self.offset is None else self.offset.attrs.get("unit", data.axis(2).unit)


@dataclass(frozen=True)
class SparsePanel:
    """
    Parameters
    ----------
    np : the number of slownesses (default: derived from the gather, as are op and dp)
    op : the first slowness
    dp : the step between slownesses
    niter : the number of iterations (default: 240, or fewer for a gather of under 48 traces, or for
        what a prediction has left)
    thresh : events weaker than about this fraction of the strongest are left out
    """

    np: Count | None = None
    op: NonNegative | None = None
    dp: Positive | None = None
    niter: Count | None = None
    thresh: Annotated[float, Bounds(0, 0.1, open=True)] = 0.005

    def slownesses(self, gather: Gather) -> Axis:
        if self.np and self.dp and self.op is not None:
            return Axis(self.np, self.op, self.dp, "Slowness")
        require(not (self.np or self.dp or self.op is not None), "give all of np=, op= and dp=, or none")
        return gather.slownesses() if gather.usable else Axis(2, 1, 1, "Slowness")

    def panel(self, gather: Gather, slowness: Axis, rough: bool = False) -> Array:
        usual = min(max(6 * len(gather.offsets) - 32, 40), 144 if rough else 240)
        return gather.invert(slowness, self.niter or usual, self.thresh)

    def panel_axes(self, data: Dataset, gathers: Gathers) -> tuple[Axis, ...]:
        """A file has one axis of slowness for all its panels: that of the fullest of its first gathers."""
        data.kept()
        first = (gather for _, (_, gather) in zip(range(200), gathers.of(data), strict=False))
        slowness = self.slownesses(max(first, key=lambda gather: len(gather.offsets)))
        parts = data.axis(1).unit, gathers.length_unit(data)
        return data.axes_with(2, slowness.replace(unit="/".join(parts) if all(parts) else ""))


def name_of(data: Dataset, number: int) -> str:
    """What messages call one gather."""
    place = place_of(data, number)
    return f"gather {place}" if place > 1 or data.count(2) > 1 else data.name


def place_of(data: Dataset, number: int) -> int:
    """A gather's number from 1, in the whole line of which `data` may be a piece."""
    return int(convert(data.attrs.get(FIRST_GATHER, 0), int)) + number + 1


def trend_header(data: Dataset, gathers: Gathers) -> Dataset:
    """A dataset with the header of one velocity trend for each gather, and no samples yet."""
    parts = gathers.length_unit(data), time_axis(data).unit
    like = data.derive(tuple, [data.axis(1), *data.axes[2:]])
    return like.with_attrs(label="Velocity", unit="/".join(parts) if all(parts) else None)


def given_trends(velocity: Dataset, data: Dataset) -> Callable[[int], np.ndarray]:
    """The velocities for the gather of each number."""
    time, own = data.axis(1), velocity.expect("float").axis(1)
    fits = (own.o, own.d) == (0, 1) or own.matches(time)
    require(fits, f"{velocity.name} has {own.describe(1)}, but {data.name} has {time.describe(1)}")
    trends = shared_or_each(velocity, time.n, data.count(2))
    return lambda number: trends(slice(number, number + 1))[0]


def panels_for(data: Dataset, panel: Dataset) -> Callable[[int], np.ndarray]:
    """The panel for the gather of each number."""
    fits = panel.expect("float").axis(1).matches(data.axis(1)) and panel.count(2) == data.count(2)
    require(fits, f"{panel.name} needs the time axis of {data.name}, and a panel for each gather")
    require(
        panel.axis(2).n > 1 and panel.axis(2).d > 0, f"{panel.name} needs increasing slownesses on axis 2"
    )
    size = panel.size // panel.count(2)
    return lambda number: panel.samples(number * size, size).reshape(panel.axis(2).n, -1)


def rebinned(panel: np.ndarray, own: Axis, wanted: Axis) -> np.ndarray:
    """The panel with each row added to the nearest slowness of another axis."""
    out = np.zeros((wanted.n, panel.shape[1]), np.float32)
    np.add.at(out, np.rint((own.values - wanted.o) / wanted.d).astype(int).clip(0, wanted.n - 1), panel)
    return out
