"""What the stretch programs share: the new time axis, and the operator that resamples traces on it."""

import math
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, ClassVar, NamedTuple

import numpy as np

from rsfpy.data.dataset import Dataset, SideInput
from rsfpy.errors import RsfError, require
from rsfpy.moveout.gathers import time_axis
from rsfpy.moveout.interpolation import Interpolation
from rsfpy.moveout.offsets import Offsets
from rsfpy.moveout.resampling import Resampling
from rsfpy.params.types import Count, Natural, NonNegative, convert

_EARLIEST = float(np.finfo(np.float32).eps)  # stands for zero, which has no logarithm


class Warp(NamedTuple):
    """A change of the time axis. Both functions take times, and the shift h of each trace."""

    forward: Callable[[Any, Any], Any]  # from recorded time to stretched time
    inverse: Callable[[Any, Any], Any]  # from stretched time to recorded time
    header: Mapping[str, object] = {}  # values for the output's header; inv=y reads them there
    either_way: bool = False  # whether axis 1 may descend, as when it is space


@dataclass(frozen=True)
class Stretching:
    """
    Parameters
    ----------
    inv : y to undo an earlier stretch
    dens : the output has this many times as many samples as the input
    nout : the number of samples in the output (default: dens·n1)
    maxstr : stretch mute: zero the output where one of its samples spans fewer input samples than this
    mute : length of the taper beside each muted zone, in samples
    extend : samples by which a trace is extrapolated at each end, for interpolation
    """

    # Scripts give one list to all stretch programs, and each takes what acts on it.
    ignored: ClassVar[re.Pattern[str]] = re.compile(r"offset|half|CDPtype|v0|[th]?delay|t1|datum|scale|verb")

    inv: bool = False
    dens: Count = 1
    nout: Count | None = None
    maxstr: NonNegative = 0.0
    mute: Natural = 0
    extend: Natural = 4

    def positive_start(self, data: Dataset) -> float:
        """The first time to stretch, for a warp that needs t > 0."""
        first = time_axis(data).o
        return first if self.inv else max(first, _EARLIEST)

    def operator(
        self,
        data: Dataset,
        rule: str,
        warp: Warp,
        shifts: SideInput | None = None,
        rank: int = 1,
        start: float | None = None,
        delay: float = 0.0,
    ) -> Interpolation:
        """Resample `data` evenly in the warped time. The new axis is the old one, warped with h = 0.

        Parameters
        ----------
        rule : the warp's name; the header keeps the input's length under it, as in Lognin=
        shifts : h for each trace (default: zero)
        rank : 2 if `shifts` come by gather, 1 if by trace
        start : the first time to stretch (default: o1)
        delay : the new axis starts and ends so much earlier
        """
        descends = warp.either_way and data.axis(1).d < 0
        time, header = data.expect("float").axis(1) if descends else time_axis(data), dict(warp.header)
        to_output, to_input = (warp.inverse, warp.forward) if self.inv else (warp.forward, warp.inverse)
        if self.inv:
            names = [key for key in (f"{rule}nin", f"{rule[0]}nin") if key in data.attrs]
            count = stored(data, names[0], Count) if names else time.n // self.dens
        else:
            count, header[f"{rule}nin"] = self.nout or self.dens * time.n, time.n
        with np.errstate(all="ignore"):
            first, last = to_output(np.array([time.o if start is None else start, time.last]), 0) - delay
        require(count > 1 and math.isfinite(last - first), f"rule={rule} cannot stretch {time.describe(1)}")
        axis = time.replace(n=count, o=first, d=(last - first) / (count - 1))

        def positions(h: np.ndarray | None = None) -> np.ndarray:
            with np.errstate(all="ignore"):
                samples = (to_input(axis.values, 0 if h is None else h[..., None]) - time.o) / time.d
            samples[np.abs(samples) < 1e-3] = 0  # rounding must not cost the first sample
            return samples

        axes, resampling = [axis, *data.leading(rank)[1:]], Resampling(self.maxstr, self.mute, self.extend)
        stretch = Interpolation(data, axes, positions, [] if shifts is None else [shifts], resampling)
        stretch.header = header
        return stretch


def offset_times(data: Dataset, offsets: Offsets, v0: float) -> SideInput:
    """Full offset / v0, as [gather, trace]."""
    require(v0, "v0=0 gives no moveout")
    full = offsets.full(data, v0)
    return lambda which: full(which) / v0


def stored(data: Dataset, key: str, kind: Any) -> Any:
    """A value that an earlier stretch left in the header."""
    require(key in data.attrs, f"{data.name} has no {key}= from an earlier stretch")
    try:
        return convert(data.attrs[key], kind)
    except RsfError as error:
        raise RsfError(f"{data.name}: {key}={data.attrs[key]} {error}") from None
