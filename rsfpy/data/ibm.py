"""IBM System/360 floats: a sign, a base-16 exponent in excess 64, and a 24-bit fraction."""

import numpy as np


def from_ibm(words: np.ndarray) -> np.ndarray:
    """Decode unsigned 32-bit words."""
    words = words.astype(np.uint32, copy=False)
    exponent = ((words >> 22) & 0x1FC).view(np.int32) - 280
    with np.errstate(over="ignore"):
        values = np.ldexp((words & 0xFFFFFF).view(np.int32).astype(np.float32), exponent)
    return (values.view(np.uint32) | (words & 0x80000000)).view(np.float32)
