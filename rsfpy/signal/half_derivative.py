"""The half-order derivative and integral along axis 1."""

from collections.abc import Sequence

import numpy as np

from rsfpy.compute.device import CPU, Device
from rsfpy.data.axis import Axis
from rsfpy.signal.fourier_filter import FourierFilter
from rsfpy.signal.lengths import even_fast_length


class HalfDerivative(FourierFilter):
    """The causal filter sqrt(1 - ρZ) along axis 1, where Z = exp(-iωΔt) delays by one sample.

    Applied twice, it is a first difference. It restores the wavelet after a sum along curves in 2-D.
    Model and data are real, of shape (..., n2, n1). The derivative is per sample: divide by sqrt(d1)
    for physical units. The convolution is circular.

    Parameters
    ----------
    axes : axis 1, axis 2, ... of the model and of the data
    device : where the filter runs
    rho : ρ, just below one, which keeps the integral finite at zero frequency (default: 1 - 1/n1)
    integral : take the half-order integral sqrt((1 + ρZ) / 2(1 - ρZ)) instead
    padded : pad the traces to twice their length, so that little wraps around

    References
    ----------
    Claerbout, Basic Earth Imaging, "The half-order derivative waveform".

    Examples
    --------
    >>> half = HalfDerivative([Axis(4)], rho=1)
    >>> (half @ half).forward([1, 3, 6, 10]).round(3)  # the first sample follows the last
    array([-9.,  2.,  3.,  4.], dtype=float32)
    """

    def __init__(
        self,
        axes: Sequence[Axis],
        device: Device = CPU,
        rho: float | None = None,
        integral: bool = False,
        padded: bool = False,
    ) -> None:
        length = even_fast_length(axes[0].n * (1 + padded))
        z = (1 - 1 / axes[0].n if rho is None else rho) * np.exp(-2j * np.pi * np.fft.rfftfreq(length))
        super().__init__(axes, np.sqrt((1 + z) / (2 - 2 * z) if integral else 1 - z), device)
