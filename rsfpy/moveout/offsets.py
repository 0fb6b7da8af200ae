"""The offset of every trace of CMP gathers."""

from dataclasses import dataclass

import numpy as np

from rsfpy.arrays.following import counts_traces, headers_if_any
from rsfpy.data import units
from rsfpy.data.dataset import Dataset, SideInput, shared, shared_or_each
from rsfpy.errors import require, warn
from rsfpy.params.types import Count, convert
from rsfpy.survey.geometry import Geometry

FIRST_GATHER = "rsfpy_first"  # in a piece of a split flow: the number of its first gather in the whole


@dataclass(frozen=True)
class Offsets:
    """
    Parameters
    ----------
    offset : the offset of each trace: one list for all gathers, or a list for each (default: axis 2,
        or the trace headers if that only counts traces)
    half : y if the offsets, on axis 2 or in offset=, are half the distance from source to receiver.
        Those in trace headers never are
    CDPtype : the number of gathers after which the offsets repeat; they grow by d2/CDPtype from one
        gather to the next (default: from d2 and d3, or 1 if axis 3 only counts gathers)
    """

    offset: Dataset | None = None
    half: bool = True
    CDPtype: Count | None = None

    @property
    def factor(self) -> int:
        """What the given offsets are multiplied by to make full offsets."""
        return 2 if self.half else 1

    def in_headers(self, data: Dataset) -> Geometry | None:
        """The geometry of the traces, if that is where their offsets are to come from."""
        axis = data.axis(2)
        if self.offset is not None or axis.unit or "offset" in axis.label.lower():
            return None
        if (headers := headers_if_any(data)) is None or not counts_traces(axis, headers):
            return None
        geometry = Geometry(headers, data.name)
        return geometry if geometry.offset.any() else None

    def factor_for(self, data: Dataset) -> int:
        """What an offset that is given as a parameter is multiplied by."""
        return 1 if self.in_headers(data) else self.factor

    def full(self, data: Dataset, speed: float | None = None, unit: str = "") -> SideInput:
        """Full offsets, as [gather, trace].

        Those from trace headers are put in the length of the velocities that they will meet: of their
        stated `unit`, or km if a typical `speed` is too small for m/s or ft/s.
        """
        axis = data.axis(2)
        if geometry := self.in_headers(data):
            offsets = (
                geometry.offset.reshape(-1, axis.n) / units.METRES[matching_length(geometry, speed, unit)]
            )
            return lambda part: offsets[part]
        if self.offset is not None:
            given = shared_or_each(self.offset.expect("float", "int"), axis.n, data.count(2))
            return lambda part: self.factor * given(part).astype(float)
        period = self.CDPtype or self._stagger(data)
        first = convert(data.attrs.get(FIRST_GATHER, 0), int)
        return lambda part: self.factor * (axis.values + axis.d / period * ((first + np.c_[part]) % period))

    def _stagger(self, data: Dataset) -> int:
        midpoint = data.axis(3)
        if midpoint.n == 1 or midpoint.d == 0 or (midpoint.d == 1 and not midpoint.unit):
            return 1
        period = max(1, int(0.5 + 0.5 * self.factor * data.axis(2).d / midpoint.d))
        if period > 1 and "CDPtype" in data.attrs:
            require(data.attrs["CDPtype"].isdecimal(), f"{data.name}: CDPtype= is not a whole number")
            return convert(data.attrs["CDPtype"], Count)
        if period > 1:
            warn(f"d2 and d3 imply staggered offsets, CDPtype={period}; say CDPtype=1 if they are not")
        return period


def matching_length(geometry: Geometry, speed: float | None, unit: str = "") -> str:
    """The length in velocities of this stated unit, or else of this size."""
    if stated := units.speed_parts(unit):
        return stated[0]
    return "km" if speed is not None and abs(speed) < units.KM_PER_S_BELOW else geometry.unit


def live_traces(mask: Dataset | None, data: Dataset) -> SideInput:
    """Whether each trace is to be used, as [gather, trace]. Without a mask, trace headers tell."""
    if mask is None and (headers := headers_if_any(data)) is not None:
        live = Geometry(headers).live.reshape(-1, data.axis(2).n)
        if live.any():
            return lambda part: live[part]
    if mask is None:
        return shared(np.ones(data.axis(2).n, bool))
    values = shared_or_each(mask, data.axis(2).n, data.count(2))
    return lambda part: values(part) != 0
