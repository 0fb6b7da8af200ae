"""Sorting traces into bins by integer header keys, one key for each axis."""

import math
from collections.abc import Sequence

import numpy as np

from rsfpy.data.axis import Axis
from rsfpy.data.dataset import Dataset
from rsfpy.errors import require, warn
from rsfpy.segy import keys

MOST_BINS = 1 << 27


def key_values(table: Dataset, names: Sequence[str | None], rows: Sequence[int]) -> np.ndarray:
    """values[key, trace] of the keys x, y, ..., each chosen by its name, or else by its row.

    A negative row for x counts the traces of each gather: a run in which no other key changes.
    """
    known, letters = keys.names_of(table), "xyz"[: len(rows)]
    rows = [
        keys.row_of(name, known, f"{letter}k") if name else row
        for letter, name, row in zip(letters, names, rows, strict=True)
    ]
    *others, last = (f"{letter}key=" for letter in letters)
    fits = max(rows) < len(known) and min(rows[1:]) >= 0
    require(fits, f"{', '.join(others)} and {last} must be from 0 to {len(known) - 1}")
    values = np.concatenate([block[:, np.maximum(rows, 0)] for block in table.blocks(1)]).astype(np.int64).T
    if rows[0] < 0:
        number, starts = np.arange(values.shape[1]), np.diff(values[1:], prepend=values[1:, :1]).any(axis=0)
        values[0] = number - np.maximum.accumulate(np.where(starts, number, 0))
    return values


def key_axis(letter: str, name: str | None, values: np.ndarray, low: int | None, high: int | None) -> Axis:
    """A bin for each integer from `low` to `high`, which default to the extremes of `values`."""
    low, high = int(values.min()) if low is None else low, int(values.max()) if high is None else high
    require(low <= high, f"{letter}max={high} is below {letter}min={low}")
    return Axis(high - low + 1, low, label=name or "")


def bin_of_each_trace(values: np.ndarray, axes: Sequence[Axis]) -> np.ndarray:
    """Bins are numbered with the first axis fastest. A trace outside them all gets -1."""
    sizes = [axis.n for axis in axes]
    span = " x ".join(map(str, sizes))
    require(math.prod(sizes) <= MOST_BINS, f"the keys span {span} bins; narrow xmin=, xmax=, ...")
    at = values.T - [round(axis.o) for axis in axes]
    return np.where(((at >= 0) & (at < sizes)).all(axis=1), at @ np.cumprod([1, *sizes[:-1]]), -1)


def trace_of_each_bin(bins: np.ndarray, axes: Sequence[Axis], quiet: bool = False) -> np.ndarray:
    """traces[..., y, x]: the last trace in each bin, or -1. Unless `quiet`, warn of those left out."""
    inside = np.flatnonzero(bins >= 0)
    traces = np.full([axis.n for axis in reversed(axes)], -1, np.int32)
    np.maximum.at(traces.reshape(-1), bins[inside], inside)
    if not quiet and (lost := len(inside) - np.count_nonzero(traces >= 0)):
        warn(f"{lost} traces share a bin with a later one, and are left out")
    return traces
