"""An additive lagged Fibonacci generator."""

import numpy as np

from rsfpy.compute.jit import kernel


@kernel
def feed_back(words: np.ndarray) -> None:
    """Fill all but the first 31 words: r[i] = r[i - 3] + r[i - 31], modulo 2³²."""
    for i in range(31, len(words)):
        words[i] = words[i - 3] + words[i - 31]
