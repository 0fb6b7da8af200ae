"""The passes around a smooth division. Squares are doubles, since they may leave the range of floats."""

import math

import numpy as np

from rsfpy.compute.jit import kernel


@kernel
def sum_squares(rows: np.ndarray, sums: np.ndarray) -> None:
    whole = rows.shape[1] - rows.shape[1] % 4
    for k in range(len(rows)):
        row = rows[k]
        a = b = c = d = 0.0  # four sums, so that none waits for its last addition
        for i in range(0, whole, 4):
            a += np.float64(row[i]) ** 2
            b += np.float64(row[i + 1]) ** 2
            c += np.float64(row[i + 2]) ** 2
            d += np.float64(row[i + 3]) ** 2
        for i in range(whole, len(row)):
            a += np.float64(row[i]) ** 2
        sums[k] = a + b + c + d


@kernel
def balance(above: np.ndarray, below: np.ndarray, scales: np.ndarray, eps: float, out: np.ndarray) -> None:
    """out[:, k] = (above[k], below[k])·scales[k] / sqrt((below[k]·scales[k])² + eps²)."""
    for k in range(len(above)):
        a, b, first, second, scale = above[k], below[k], out[0, k], out[1, k], scales[k]
        for i in range(len(a)):
            weight = scale / math.sqrt((b[i] * scale) ** 2 + eps * eps)
            first[i], second[i] = a[i] * weight, b[i] * weight


@kernel
def combine_ratios(first: np.ndarray, second: np.ndarray, signed: bool) -> None:
    """Replace `first` with the similarity that two opposite ratios give, as in `local_similarity`.

    Unless `signed`, their mean is negative only where they differ in sign and `second` prevails.
    """
    half = np.float32(0.5)
    for i in range(len(first)):
        p, q = first[i], second[i]
        mean = np.sqrt(abs(p * q))
        if signed:
            first[i] = -mean if (p < 0) | (q < 0) else mean
        else:
            shifted = half + half * (-mean if (p * q < 0) & (abs(q) >= abs(p)) else mean)
            first[i] = (shifted * shifted) * (shifted * shifted)
