"""IBM System/360 floats: a sign, a base-16 exponent in excess 64, and a 24-bit fraction."""

import numpy as np


def from_ibm(words: np.ndarray) -> np.ndarray:
    """Decode unsigned 32-bit words. segyio's decoder would read the zero 0x42000000 as 8."""
    words = words.astype(np.uint32, copy=False)
    exponent = ((words >> 22) & 0x1FC).view(np.int32) - 280
    with np.errstate(over="ignore"):
        values = np.ldexp((words & 0xFFFFFF).view(np.int32).astype(np.float32), exponent)
    return (values.view(np.uint32) | (words & 0x80000000)).view(np.float32)


def to_ibm(values: np.ndarray) -> np.ndarray:
    """Encode finite float32 values as unsigned 32-bit words, rounding to the nearest."""
    fraction, exponent = np.frexp(np.abs(values))
    sixteens = (exponent + 3) >> 2
    # Rounding cannot carry: a fraction is inexact only if it was shifted down.
    digits = np.rint(np.ldexp(fraction, 24 + exponent - 4 * sixteens)).astype(np.uint32)
    words = np.where(digits > 0, digits | (sixteens + 64).astype(np.uint32) << 24, 0)
    return words | (values.view(np.uint32) & 0x80000000)


def unnormalized_share(words: np.ndarray) -> float:
    """Of the nonzero words, those whose first hex digit is 0. IBM floats have none; IEEE floats 1 in 16."""
    fractions = (words & 0xFFFFFF)[words & 0xFFFFFF > 0]
    return float(np.mean(fractions < 1 << 20)) if fractions.size else 0.0
