"""Soft, hard and garrote thresholding."""

from collections.abc import Iterator

import numpy as np

from rsfpy.arrays.normalize import ranked_amplitude
from rsfpy.data.dataset import Dataset
from rsfpy.data.samples import BLOCK_BYTES


def thresholded(values: np.ndarray, level: float | np.ndarray, mode: str = "soft") -> np.ndarray:
    """Zero the amplitudes a up to `level`. Others become a - level (soft), a (hard) or a - level²/a (nng)."""
    if mode == "soft" and values.dtype.kind == "f":
        return values - np.clip(values, -level, level)
    amplitude = np.abs(values)
    if mode == "hard":
        return np.where(amplitude <= level, 0, values)
    divisor = np.where(amplitude > 0, amplitude, 1)
    kept = np.maximum(amplitude - level, 0) / divisor
    return values * (kept if mode == "soft" else kept * (2 - kept))


def parts_of(data: Dataset) -> Iterator[np.ndarray]:
    """All the samples in flat blocks. Unlike `Dataset.blocks`, this can read a stream again."""
    step = BLOCK_BYTES // data.dtype.itemsize
    return (data.samples(start, min(step, data.size - start)) for start in range(0, data.size, step))


def place_keeping(count: int, percent: float) -> int:
    """Of `count` amplitudes in ascending order, the index of the one that about `percent` of them exceed."""
    return min(count - 1, int(count * (1 - 0.01 * percent) + 0.5))


def level_keeping(data: Dataset, percent: float) -> float:
    """The amplitude that about `percent` of the samples exceed."""
    return float(ranked_amplitude(lambda: parts_of(data), place_keeping(data.size, percent)))
