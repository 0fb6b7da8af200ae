from rsfpy import Dataset, program
from rsfpy.options.moveout import Moveout
from rsfpy.runner.parameters import Positive
from rsfpy.seismic.resampling import place


@program
def inmo(data: Dataset, *, moveout: Moveout, eps: Positive = 0.01) -> Dataset:
    """Inverse normal moveout: put the sample at time τ back at t = sqrt(τ² + x²/v(τ)²).

    Parameters
    ----------
    eps : smoothing of the inverse interpolation
    """
    return moveout.apply(data, lambda gathers, positions: place(gathers, positions, data.axis(1).n, eps))
