from typing import Annotated

from rsfpy import Bounds, Dataset, Natural, Operator, program
from rsfpy.signal.riesz import Riesz


@program
def riesz(data: Dataset, *, order: Natural = 10, ref: Annotated[float, Bounds(0.5, 1)] = 1) -> Operator:
    """Riesz transform of each section: the Hilbert transform in two dimensions.

    The components along axes 1 and 2 lie on a new axis 3. They are those of the gradient, turned by
    180 degrees and with the spectrum of the input, so minus the second over the first is the local slope.

    Parameters
    ----------
    order : the filter reaches 2·order + 1 samples; a longer one is accurate nearer to zero and Nyquist
    ref : the filter is exact where sin²(k1·d1) + sin²(k2·d2) = ref; it amplifies what lies above 2·ref

    References
    ----------
    Felsberg and Sommer, 2001, The monogenic signal. The filter extends Pei and Wang's Hilbert transformer.

    Examples
    --------
    sfspike n1=40 n2=20 k1=15 p2=0.5 | sfriesz order=8 > components.rsf
    """
    return Riesz(data.leading(2), order, ref)
