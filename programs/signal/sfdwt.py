from rsfpy import Dataset, Operator, program, warn
from rsfpy.signal.wavelets import Wavelet, WaveletTransform


@program
def dwt(
    data: Dataset, *, type: Wavelet = "linear", inv: bool = False, adj: bool = False, unit: bool = False
) -> Operator:
    """Discrete wavelet transform along axis 1.

    adj=n takes traces to coefficients, from the coarsest scale to the finest, and adj=y inv=y takes them
    back. That is exact if n1 is a power of two. Other traces are padded to one with zeros, and only their
    first n1 coefficients are kept.

    Parameters
    ----------
    type : the wavelet; biorthogonal is the 9/7 of Cohen, Daubechies and Feauveau
    inv : make adj=y the inverse, instead of the adjoint
    adj : go from coefficients to traces
    unit : weight the scales, so that the transform nearly keeps the energy

    References
    ----------
    Sweldens, 1996, The lifting scheme: a custom-design construction of biorthogonal wavelets.

    Examples
    --------
    sfspike n1=64 n2=4 k1=30 | sfdwt type=biorthogonal unit=y > coefficients.rsf
    sfdwt < coefficients.rsf type=biorthogonal unit=y adj=y inv=y > back.rsf
    """
    axis = data.axis(1)
    if not (inv and adj):
        return WaveletTransform(axis, type, power=int(unit))
    inverse = WaveletTransform(axis, type, inverse=True, power=-unit)
    if inverse.length != axis.n:
        warn(f"n1={axis.n} loses fine detail; for an exact inverse, pad the traces to {inverse.length} first")
    return inverse.H  # adj=y applies the adjoint of what is returned
