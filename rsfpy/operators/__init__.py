"""Linear operators in physical units: each is planned once, then applied forward and in adjoint."""

from typing import TYPE_CHECKING

from rsfpy._lazy import exports

if TYPE_CHECKING:
    from rsfpy.operators.azimuth_moveout import AzimuthMoveout as AzimuthMoveout
    from rsfpy.operators.base import Operator as Operator
    from rsfpy.operators.curve_sum import CurveSum as CurveSum
    from rsfpy.operators.fk_filter import FkFilter as FkFilter
    from rsfpy.operators.fourier_radon import FourierRadon as FourierRadon
    from rsfpy.operators.grid import RadonGrid as RadonGrid
    from rsfpy.operators.half_derivative import HalfDerivative as HalfDerivative
    from rsfpy.operators.log_polar.transform import LogPolarRadon as LogPolarRadon
    from rsfpy.operators.time_radon import TimeRadon as TimeRadon
    from rsfpy.options.radon import RadonAxes as RadonAxes

__all__, __getattr__ = exports(__name__, __file__)
