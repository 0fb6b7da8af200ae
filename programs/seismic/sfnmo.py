from functools import partial

from rsfpy import Dataset, program
from rsfpy.kernels.device import within_memory
from rsfpy.options.hardware import Hardware
from rsfpy.options.moveout import Moveout
from rsfpy.seismic.resampling import Resampling


@program
def nmo(data: Dataset, *, moveout: Moveout, resampling: Resampling, hardware: Hardware) -> Dataset:
    """Normal moveout correction.

    The output at time τ and full offset x is the input at t = sqrt(τ² + x²/v(τ)²).
    """
    read = partial(resampling.read, device=hardware.device_for(data.size))
    return moveout.apply(data, partial(within_memory, read))
