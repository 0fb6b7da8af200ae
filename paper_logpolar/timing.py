"""The time of one application against N, on this machine."""

import functools
import timeit

import numpy as np

from rsfpy import Axis, Dataset, program, sf

SIZES = np.array([128, 256, 512, 1024, 2048])


@program
def timing() -> Dataset:
    """Points N + i·seconds for lpradon and for tradon. The header's slopes= describes them."""
    times = np.zeros((2, len(SIZES)))
    for k, n in enumerate(SIZES):
        gather = sf.events(tau=[1], p=[0.4], frequency=10 * n / 1024, n1=n, d1=4 / n, n2=n, d2=5 / n)
        panel = {"np": n, "op": 0.1, "dp": 0.6 / n}
        operators = (
            sf.lpradon.operator(gather, fmax=30 * n / 1024, **panel),
            sf.tradon.operator(gather, **panel),
        )
        times[:, k] = [
            min(timeit.repeat(functools.partial(o.adjoint, gather), number=1, repeat=3)) for o in operators
        ]
    fast, direct = (np.polyfit(np.log(SIZES[2:]), np.log(row[2:]), 1)[0] for row in times)
    slopes = f"From N = {SIZES[2]} to {SIZES[-1]}, lpradon grows as N^{fast:.1f} and tradon as N^{direct:.1f}"
    return Dataset(SIZES + 1j * times, [Axis(len(SIZES), label="N")], {"slopes": slopes})
