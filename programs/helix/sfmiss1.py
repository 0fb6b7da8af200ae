import itertools
from typing import Literal

import numpy as np

from rsfpy import Axis, Count, Dataset, Natural, program, require
from rsfpy.helix.files import finite_samples
from rsfpy.helix.trace_convolution import TraceConvolution
from rsfpy.linear.conjugate_directions import conjugate_directions
from rsfpy.linear.problem import Problem
from rsfpy.machine import require_memory


@program
def miss1(
    data: Dataset,
    *,
    filtin: Dataset,
    niter: Natural | None = None,
    diter: Count | None = None,
    step: Literal["cg", "cd"] = "cg",
) -> Dataset:
    """Fill in the zero samples of each trace, so that its convolution with a filter has the least energy.

    The trace counts as zero beyond its ends. With diter= below niter=, a new axis 2 shows the trace before
    iterations 0, diter, 2·diter, ...

    Parameters
    ----------
    filtin : the filter, such as 1, -1 for straight lines
    niter : number of iterations (default: n1)
    diter : iterations between outputs (default: only the result is written)
    step : cg for conjugate gradients; cd for conjugate directions, which keep all earlier steps

    References
    ----------
    Claerbout, Geophysical Image Estimation by Example, "Empty bins and inverse interpolation"; Fomel, 1996,
    Least-square inversion with inexact adjoints. Method of conjugate directions: A tutorial.

    Examples
    --------
    sfspike n1=2 nsp=2 k1=1,2 mag=1,-1 > filter.rsf
    sfspike n1=20 nsp=2 k1=5,12 mag=1,2 | sfmiss1 filtin=filter.rsf > lines.rsf
    """
    time, taps = data.expect("float").axis(1), finite_samples(filtin)
    require(taps.ndim == 1, f"{filtin.name} has {filtin.sizes}; a filter is a single trace")
    require(taps.any(), f"{filtin.name} is all zero")
    niter = time.n if niter is None else niter
    shown = range(0, niter, diter) if diter and diter < niter else range(niter, niter + 1)
    memory = 1 if step == "cg" else min(niter or 1, time.n)
    require_memory(
        8 * (time.n + len(taps)) * (memory + len(shown)), f"{niter} iterations on {time.n} samples"
    )
    operator = TraceConvolution(time, taps / abs(taps).max())
    silence = np.zeros((1, operator.data_axes[0].n), np.float32)

    def filled(trace: np.ndarray) -> list[np.ndarray]:
        require(np.isfinite(trace).all(), f"{data.name} has samples that are NaN or infinite")
        exponent = np.frexp(abs(trace).max())[1]  # so that squares stay in the range of a float
        model, frames = np.ldexp(trace, -exponent)[None], []
        models = conjugate_directions(
            Problem(operator, silence, niter, trusted=True), model, trace == 0, memory
        )
        for done, due in itertools.pairwise([0, *shown]):
            for _ in range(due - done):
                model = next(models, model)
            frames.append(np.ldexp(model, exponent))
        return frames

    axes = [time, Axis(len(shown), 0, shown.step, "Iteration")] if len(shown) > 1 else [time]
    return data.map(lambda traces: np.array([filled(trace) for trace in traces]), 1, axes=axes)
