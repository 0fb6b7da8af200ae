from rsfpy import Dataset, program
from rsfpy.options.moveout import Moveout
from rsfpy.seismic.resampling import Resampling


@program
def nmo(data: Dataset, *, moveout: Moveout, resampling: Resampling) -> Dataset:
    """Normal moveout correction.

    The output at time τ and full offset x is the input at t = sqrt(τ² + x²/v(τ)²).
    """
    return moveout.apply(data, resampling.read)
