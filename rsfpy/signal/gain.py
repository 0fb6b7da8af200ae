"""Weights that are a product of one function for each axis."""

from collections.abc import Mapping

import numpy as np

from rsfpy.data.dataset import Dataset
from rsfpy.errors import require


def weighted(data: Dataset, weights: Mapping[int, np.ndarray]) -> Dataset:
    """Multiply by `weights[k]` along each axis k, a few traces at a time."""
    along_trace = np.asarray(weights.get(1, 1), np.float32)
    strides = {k: data.count(1) // data.count(k - 1) for k in weights if k > 1}

    def multiply(traces: np.ndarray, where: slice) -> np.ndarray:
        result, numbers = traces * along_trace, np.arange(where.start, where.stop)
        for k, stride in strides.items():
            result *= weights[k][numbers // stride % data.axis(k).n, None].astype(np.float32)
        return result

    return data.map(multiply, 1, lambda where: where)


def power_gain(data: Dataset, powers: Mapping[int, float]) -> Dataset:
    """Multiply by (x + d)^power along each axis. Madagascar's shift of one step spares x = 0."""

    def gain(k: int) -> np.ndarray:
        axis = data.axis(k)
        x = axis.values + axis.d
        x[np.abs(x) < 1e-9 * abs(axis.d)] = 0  # rounding must not decide the sign of zero
        with np.errstate(all="ignore"):
            values = (x ** powers[k]).astype(np.float32)
        bad = x[np.argmin(np.isfinite(values))]
        cause = f"{bad:g} to the power {powers[k]:g} is not a finite real number"
        require(np.isfinite(values).all(), f"{data.name} has {axis.describe(k)}, and {cause}")
        return values

    return weighted(data.expect("float"), {k: gain(k) for k in powers if k <= data.ndim})
