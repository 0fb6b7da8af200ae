from collections.abc import Iterator
from pathlib import Path

import numpy

from rsfpy import Axis, Count, Dataset, Natural, Operator, RsfError, program, require, say, write
from rsfpy.compute import threads
from rsfpy.machine import require_memory
from rsfpy.shaping.datasets import finite
from rsfpy.shaping.division import solutions
from rsfpy.shaping.regression import REGRESSION_ARRAYS, regress
from rsfpy.shaping.time_frequency import ComplexSynthesis
from rsfpy.signal.fourier import dual_axis, restored_axis
from rsfpy.signal.lengths import fast_length


@program
def cltft(
    data: Dataset,
    *,
    inv: bool = False,
    nw: Count | None = None,
    dw: float | None = None,
    w0: float | None = None,
    dip: bool = False,
    np: Count | None = None,
    dp: float | None = None,
    p0: float | None = None,
    time: bool = False,
    decompose: bool = False,
    rect: Natural = 10,
    niter: Natural = 100,
    basis: Path | None = None,
    verb: bool = False,
) -> Dataset | Operator:
    """Local time-frequency transform of complex traces, or their local decomposition by slope, and back.

    Each trace is fitted by Σ c(t, f)·exp(2πift), with c smooth in t, which counts from the first
    sample. The output is c, with f as a new axis 2.

    Parameters
    ----------
    inv : sum the series over axis 2, which restores the traces; give the same dip=, time= and decompose=
    nw : the number of frequencies (default: that of a Fourier transform)
    dw : the step in frequency (default: 1/(nw·d1))
    w0 : the first frequency (default: minus Nyquist)
    dip : axis 1 is distance x and axis 2 frequency f; fit Σ c(x, p)·exp(-2πifpx) over slopes p
    np : with dip=y, the number of slopes
    dp : with dip=y, the step in slope
    p0 : with dip=y, the first slope
    time : the input is a spectrum from fft1; fit Σ c(f, t)·exp(-2πift) over the times of its trace
    decompose : give the terms of the series, and not their coefficients
    rect : smoothing radius on axis 1, in samples
    niter : the most iterations
    basis : write the exponentials to this file, on the axes of the coefficients
    verb : report the new axis

    References
    ----------
    Liu and Fomel, 2013, Seismic data analysis using local time-frequency decomposition.

    Examples
    --------
    sfspike n1=30 n2=2 k1=10 | sfrtoc | sfcltft rect=3 niter=10 > local.rsf
    sfcltft < local.rsf inv=y > back.rsf
    sfspike n1=20 n2=5 n3=3 d1=0.1 d2=0.2 d3=5 k1=10 | sfrtoc | sfcltft inv=y dip=y > out.rsf
    """
    along = data.expect("complex").axis(1)
    if inv:
        new = data.axis(2)
    elif dip:
        if np is None or dp is None or p0 is None:
            raise RsfError("dip=y needs np=, dp= and p0=")
        new = Axis(np, p0, dp, "Slope")
    elif time:
        require(
            "fft_n1" in data.attrs and along.n > 1, f"time=y needs a spectrum from fft1, unlike {data.name}"
        )
        new = restored_axis(data, 1, 2 * (along.n - 1), "fft_")
    else:
        new = dual_axis(data, 1, nw or fast_length(along.n))
        new = new.replace(o=-0.5 / along.d if w0 is None else w0, d=new.d if dw is None else dw)
    if verb:
        say(new.describe(2))
    axes = data.axes if inv else (along, new, *data.axes[1:])
    count, size = data.count(2 if inv else 1), along.n * new.n
    at_once = 4 if inv else (REGRESSION_ARRAYS + 3) * min(count, threads.available())
    require_memory(8 * size * at_once, f"a transform to {new.n} terms")
    rates = (
        numpy.resize(-data.axis(3 if inv else 2).values, count)
        if dip
        else numpy.array([-1.0 if time else 1.0])
    )
    synthesis = ComplexSynthesis(along, new, rates)

    def waves(trace: int) -> numpy.ndarray:
        return synthesis.for_gathers(slice(trace, trace + 1)).basis[0]

    def fit(trace: numpy.ndarray, signals: numpy.ndarray) -> numpy.ndarray:
        coefficients = regress(signals, trace, {1: rect}, niter)
        return coefficients * signals if decompose else coefficients

    def produce() -> Iterator[numpy.ndarray]:
        first = 0
        for block in data.blocks(1):
            yield from fits(finite(block, data), first)
            first += len(block)

    def fits(traces: numpy.ndarray, first: int) -> Iterator[numpy.ndarray]:
        def solve(which: slice) -> numpy.ndarray:
            return numpy.stack([fit(traces[k], waves(first + k)) for k in range(which.start, which.stop)])

        return solutions(solve, len(traces), 2 * size)

    if basis:
        write(basis, data.derive(lambda: map(waves, range(count)), axes))
    if inv:
        return ComplexSynthesis(along, new, numpy.zeros(1)) if decompose else synthesis
    return data.derive(produce, axes)
