"""Median filters that are long where there is only noise, and short where there is signal to keep."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from rsfpy.data.dataset import Dataset
from rsfpy.data.rsf import write
from rsfpy.errors import require
from rsfpy.params.types import Count, Natural
from rsfpy.signal.median import running_medians, varying_medians


@dataclass(frozen=True, kw_only=True)
class MedianWindow:
    """
    Parameters
    ----------
    nfw : the reference length of the window, in samples; an even number is raised by one
    boundary : continue each trace with its end samples, instead of with zeros
    """

    nfw: Count
    boundary: bool = False

    def lengths(self, changes: Mapping[str, int]) -> np.ndarray:
        """The two longer and the two shorter lengths, longest first. An odd change is raised by one."""
        (most, more, less, least), names = changes.values(), list(changes)
        require(most >= more, f"{names[0]}={most} must be at least {names[1]}={more}")
        require(least >= less, f"{names[3]}={least} must be at least {names[2]}={less}")
        even = np.array([change + change % 2 for change in changes.values()])
        require(self.nfw > even[3], f"nfw={self.nfw} must exceed {even[3]}, by which {names[3]}= shortens it")
        return (self.nfw | 1) + even * [1, 1, -1, -1]

    def strength(self, traces: np.ndarray) -> np.ndarray:
        """The amplitudes that the reference filter leaves."""
        return np.abs(running_medians(traces, self.nfw, self.boundary))


@dataclass(frozen=True, kw_only=True)
class MedianScope:
    """
    Parameters
    ----------
    ns : the first trace of each slice to filter, from 0; those before it are left as they are
    ne : the last trace to filter (default: the last of the slice)
    L : write the length that was used at each sample to this file
    """

    ns: Natural = 0
    ne: Natural | None = None
    L: Path | None = None

    def traces(self, data: Dataset) -> slice:
        count = data.axis(2).n
        last = count - 1 if self.ne is None else self.ne
        require(self.ns <= last < count, f"need ns <= ne < n2, but ns={self.ns} ne={last} n2={count}")
        return slice(self.ns, last + 1)


def strength_class(strength: np.ndarray, level: float) -> np.ndarray:
    """0 below half the level, 1 below the level, 2 below twice the level, and else 3."""
    return np.searchsorted(np.array([level / 2, level, 2 * level], np.float32), strength, side="right")


def adaptive_medians(
    data: Dataset,
    window: MedianWindow,
    scope: MedianScope,
    lengths_of: Callable[[int, np.ndarray], np.ndarray],
) -> Dataset:
    """Filter the traces in scope, with the lengths that `lengths_of(number of the slice, traces)` gives."""
    chosen, shape = scope.traces(data.expect("float")), (data.axis(2).n, data.axis(1).n)

    def slices() -> Iterator[tuple[np.ndarray, np.ndarray]]:
        for number, (plane,) in enumerate(data.blocks(2, 1)):
            lengths = np.zeros(shape, int)
            lengths[chosen] = lengths_of(number, plane[chosen])
            yield plane, lengths

    def filtered() -> Iterator[np.ndarray]:
        for plane, lengths in slices():
            out = plane.copy()
            out[chosen] = varying_medians(plane[chosen], lengths[chosen], window.boundary)
            yield out

    if scope.L is not None:
        data.kept()
        write(scope.L, data.derive(lambda: (lengths for _, lengths in slices())))
    return data.derive(filtered)
