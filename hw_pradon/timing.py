"""Table 1 of Sacchi and Porsani, measured on this machine."""

import functools
import timeit

import numpy as np

from rsfpy import program, sf

METHODS = ("levinson", "cholesky", "cgfft")


@program
def timing() -> str:
    """Print the time that each method takes for 512 frequencies, with N traces and N curvatures."""
    lines = [f"{'N':>5}" + "".join(f"{method:>12}" for method in METHODS) + "   cgfft's error at N/5 steps"]
    for n in (128, 256):
        slopes, step = np.array([0, 0.1, -0.05, 0.2]), 0.64 / n
        gather = sf.events(curve="parabolic", tau=[0.4, 0.8, 1.2, 1.6], p=slopes, n2=n, d2=1 / (n - 1))
        weight = np.full(n, 100.0)
        weight[np.rint((slopes + 0.2) / step).astype(int)] = 1e-4
        invert = functools.partial(sf.pradon, gather, np=n, op=-0.2, dp=step, niter=n // 5)
        runs = [
            functools.partial(invert, method=m, weight=None if m == "levinson" else weight) for m in METHODS
        ]
        _, exact, fast = (run().array for run in runs)  # this also loads the kernels
        times = "".join(f"{min(timeit.repeat(run, number=1, repeat=3)):10.3f} s" for run in runs)
        lines.append(f"{n:5}{times}   {np.linalg.norm(fast - exact) / np.linalg.norm(exact):.0e}")
    return "\n".join(lines) + "\n"
