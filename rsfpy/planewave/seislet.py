"""The seislet transform: a wavelet transform across traces that follows local slopes."""

import numpy as np

from rsfpy.compute.simd import LANES
from rsfpy.data.dataset import Dataset
from rsfpy.planewave.prediction import AlongSlopes, Prediction, Slopes
from rsfpy.signal.wavelets import Lifting, Wavelet


class Seislet(AlongSlopes):
    """The seislet transform of sections (n2, n1), or its inverse, each with its exact adjoint.

    It is `Lifting` across the traces, whose predictions and updates carry them along the slopes.

    Parameters
    ----------
    data : the sections, for their axes and their number
    slopes : the slopes, and how to predict along them
    wavelet, inverse, power : as in `Lifting`

    References
    ----------
    Fomel and Liu, 2010, Seislet transform and seislet frame: Geophysics, 75, V25-V38.
    """

    def __init__(
        self,
        data: Dataset,
        slopes: Slopes,
        wavelet: Wavelet = "linear",
        inverse: bool = False,
        power: int = 0,
    ) -> None:
        n2 = data.axis(2).n
        # in strips whose width is a power of two, the traces of a scale share their columns
        super().__init__(data, slopes, width=max(1, 2 ** (n2 - 1).bit_length() // LANES))
        self._lifting = Lifting(n2, wavelet, inverse, power)

    def _section(self, prediction: Prediction, model: np.ndarray) -> np.ndarray:
        return self._lifting.apply(model, False, prediction.move)

    def _section_adjoint(self, prediction: Prediction, data: np.ndarray) -> np.ndarray:
        return self._lifting.apply(data, True, prediction.move)
