from rsfpy import Dataset, Operator, program
from rsfpy.planewave.prediction import Slopes
from rsfpy.planewave.seislet import Seislet
from rsfpy.signal.wavelets import Wavelet


@program
def seislet(
    data: Dataset,
    *,
    slopes: Slopes,
    type: Wavelet = "linear",
    inv: bool = False,
    adj: bool = False,
    unit: bool = False,
) -> Operator:
    """Seislet transform: a wavelet transform along axis 2 that follows local slopes.

    adj=y inv=y takes traces to coefficients, and adj=n inv=y takes them back exactly. With inv=n,
    adj=n makes traces from coefficients, and adj=y is its adjoint, as a solver needs. The coefficients
    run along axis 2 from the coarsest scale to the finest. n2 need not be a power of two.

    Parameters
    ----------
    type : the wavelet; biorthogonal is the 9/7 of Cohen, Daubechies and Feauveau
    inv : make the two directions inverses of each other, instead of adjoints
    adj : y to go from traces to coefficients, n to go from coefficients to traces
    unit : weight the scales, so that with inv=y the transform nearly keeps the energy

    References
    ----------
    Fomel and Liu, 2010, Seislet transform and seislet frame.

    Examples
    --------
    sfmath n1=60 n2=16 output=0.5 > dip.rsf
    sfmath n1=60 n2=16 output="sin(0.4*(x1-0.5*x2))" | sfseislet dip=dip.rsf eps=0.1 adj=y inv=y > c.rsf
    sfseislet < c.rsf dip=dip.rsf eps=0.1 inv=y > back.rsf
    sfspike n1=60 n2=16 k1=30 k2=3 | sfseislet dip=dip.rsf eps=0.1 type=biorthogonal unit=y > seislet.rsf
    """
    if inv and adj:  # adj=y applies the adjoint of what is returned
        return Seislet(data, slopes, type, power=int(unit)).H
    return Seislet(data, slopes, type, inverse=True, power=-unit if inv else int(unit))
