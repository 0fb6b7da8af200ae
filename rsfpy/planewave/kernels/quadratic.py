"""The slope that makes the three-tap destruction filter vanish: a root of a·p² + 2b·p + c."""

import numpy as np

from rsfpy.compute.jit import kernel


@kernel
def roots(
    start: int, stop: int, traces: np.ndarray, step: int, length: int, above: np.ndarray, below: np.ndarray
) -> None:
    """The root nearest to zero, or else the vertex, as above/below for a range of traces[trace, time].

    Each is compared with the one `step` traces on, along an axis of `length`. The last is left alone.
    """
    two, four, three_halves = np.float32(2), np.float32(4), np.float32(1.5)
    for i in range(start, stop):
        if i // step % length == length - 1:
            continue
        here, there, up, down = traces[i], traces[i + step], above[i], below[i]
        up[0] = up[-1] = down[0] = down[-1] = 0
        for t in range(len(here) - 2):
            sides, middle = (there[t] - here[t]) + (there[t + 2] - here[t + 2]), there[t + 1] - here[t + 1]
            a, c = sides - two * middle, two * (sides + four * middle)
            b = three_halves * ((there[t + 2] - there[t]) + (here[t + 2] - here[t]))
            discriminant = b * b - a * c
            root = np.sqrt(abs(discriminant))
            up[t + 1] = -b if discriminant < 0 else -c
            down[t + 1] = a if discriminant < 0 else b + (root if b > 0 else -root)
