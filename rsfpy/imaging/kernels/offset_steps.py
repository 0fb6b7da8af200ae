"""Implicit finite-difference steps from one offset to the next."""

import numpy as np

from rsfpy.compute.jit import kernel

_TINY = 1e-100  # keeps a decaying recurrence away from the subnormal numbers, which are very slow


@kernel
def step_through(
    old: np.ndarray,
    new: np.ndarray,
    numbers: np.ndarray,
    adjoint: bool,
    ratios: np.ndarray,
    sections: np.ndarray,
    line: np.ndarray,
) -> None:
    """At step s, add sections[numbers[s]] to `line` and solve (1 + new[s]·δ²) next = (1 + old[s]·δ²) line.

    δ² is the second difference, with zeros beyond the ends. A negative number stands for no section.
    The `adjoint` copies the line to the section after the step.
    """
    n = len(line)
    for s in range(len(numbers)):
        a, b, number = old[s], new[s], numbers[s]
        if number >= 0 and not adjoint:
            for i in range(n):
                line[i] += sections[number, i]
        before = solved = ratio = pivot = 0j
        settled = False
        for i in range(n):
            if not settled:  # the pivots of a constant matrix soon reach their limit
                pivot = 1 / (1 - 2 * b - b * ratio)
                change, ratio = b * pivot - ratio, b * pivot
                settled = abs(change.real) + abs(change.imag) < 1e-14
            here, after = line[i], line[i + 1] if i + 1 < n else 0j
            solved = (here + a * (before - 2 * here + after) + _TINY) * pivot - ratio * solved
            line[i], ratios[i], before = solved, ratio, here
        for i in range(n - 2, -1, -1):
            line[i] -= ratios[i] * line[i + 1]
        if number >= 0 and adjoint:
            for i in range(n):
                sections[number, i] = line[i]
