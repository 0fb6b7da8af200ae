from rsfpy import Dataset, Operator, program, require
from rsfpy.messages import say
from rsfpy.signal.panel_filters import PanelFilter, VaryingPanelFilter


@program
def convolve2(
    data: Dataset, *, flt: Dataset, stat: bool = True, adj: bool = False, verb: bool = False
) -> Operator:
    """Convolve each panel with a 2-D filter, which may differ from sample to sample.

    The filter's centre is its middle sample, or the earlier of two; its origins and steps are not used.
    The data are zero beyond their edges, and keep their size.

    Parameters
    ----------
    flt : the filter
    stat : use one filter everywhere; otherwise axes 3 and 4 of flt= give one for each output sample
    adj : apply the adjoint, a correlation
    verb : report the size of the filter

    Examples
    --------
    sfmath n1=5 n2=4 output="1+x1*x2" > filter.rsf
    sfspike n1=20 n2=10 k1=8 k2=5 | sfconvolve2 flt=filter.rsf > out.rsf
    sfmath n1=4 n2=3 n3=20 n4=10 output="x1*x3+x2*x4" > filters.rsf
    sfspike n1=20 n2=10 k1=8 | sfconvolve2 flt=filters.rsf stat=n > out.rsf
    """
    axes = data.leading(2)
    flt.expect("float", "double")
    if verb:
        say(f"the filter has {flt.sizes}")
    if stat:
        require(flt.ndim <= 2, f"{flt.name} has {flt.sizes}; need two axes, or stat=n")
        return PanelFilter(axes, flt.array.reshape(flt.axis(2).n, -1))
    require(
        (flt.axis(3).n, flt.axis(4).n, flt.count(4)) == (axes[0].n, axes[1].n, 1),
        f"{flt.name} has {flt.sizes}; stat=n needs n3={axes[0].n} n4={axes[1].n}, a filter for each sample",
    )
    return VaryingPanelFilter(axes, flt)
