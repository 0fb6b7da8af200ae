from typing import Annotated

import numpy as np

from rsfpy import Bounds, Dataset, Natural, PerAxis, program, require, say
from rsfpy.machine import require_memory
from rsfpy.shaping.datasets import finite
from rsfpy.shaping.division import DIVISION_ARRAYS
from rsfpy.shaping.local_frequency import local_rates


@program
def iphase(
    data: Dataset,
    *,
    rect_: PerAxis[Natural],
    hertz: bool = False,
    band: bool = False,
    complex: bool = False,
    order: Natural = 100,
    ref: Annotated[float, Bounds(0.5, 1)] = 1,
    niter: Natural = 100,
    verb: bool = False,
) -> Dataset:
    """Local frequency: the rate of change of the phase of the analytic trace, by smooth division.

    With h the Hilbert transform of the trace x, it is (x·h' - h·x')/(x² + h²), in radians per sample.
    A complex input is taken as x + ih. The first and last `order` samples are filled in by the smoothing.

    Parameters
    ----------
    rect# : smoothing radius in samples (default: 1)
    hertz : give cycles per unit of axis 1
    band : give the local bandwidth instead: E'/E, where E is the envelope
    complex : divide (x + ih)' by x + ih, which weighs samples by E² and not by E⁴
    order : the order of the filters for the Hilbert transform and the derivative
    ref : the Hilbert transform is exact where sin²(ω·d1) = ref
    niter : the most iterations
    verb : report the range of the result

    References
    ----------
    Fomel, 2007, Local seismic attributes.

    Examples
    --------
    sfmath n1=200 d1=0.004 output="sin(100*x1+50*x1*x1)" | sfiphase order=10 rect1=10 hertz=y > out.rsf
    """
    time = data.expect("float", "complex").axis(1)
    require(time.n > 2 * order, f"order={order} leaves none of n1={time.n}; need less than half of that")
    require(time.d or not hertz, f"{data.name} has d1=0, by which hertz=y cannot divide")
    require_memory(4 * 2 * DIVISION_ARRAYS * data.size, f"smoothing {data.sizes} samples at once")
    rates = local_rates(finite(data.array, data), rect_, niter, order, ref, band, complex)
    if hertz:
        rates /= 2 * np.pi * time.d
    if verb:
        say(f"from {rates.min():.4g} to {rates.max():.4g}")
    return data.derive(rates)
