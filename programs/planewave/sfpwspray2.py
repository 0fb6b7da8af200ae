from rsfpy import Count, Dataset, Natural, Operator, Positive, program
from rsfpy.planewave.cube_spray import CubeSpray
from rsfpy.planewave.inputs import cube_slopes


@program
def pwspray2(
    data: Dataset,
    *,
    dip: Dataset,
    ns2: Natural,
    ns3: Natural,
    order: Count = 1,
    eps: Positive = 0.01,
    verb: bool = False,
) -> Operator:
    """Spray each trace of a cube to its neighbours along local slopes.

    A new axis 2 holds, for each trace, its (2·ns2 + 1)(2·ns3 + 1) predictions from the traces around it,
    with the in-line offset the faster, and zero for those beyond the cube. Their stack or median filters
    the cube along its structure. The input and the slopes must fit in memory, and the output streams.

    Parameters
    ----------
    dip : in-line and cross-line slopes in samples per trace, as sfdip gives them; they serve every cube
    ns2 : spray radius along axis 2, in traces
    ns3 : spray radius along axis 3
    order : accuracy of the all-pass filter, which has 2·order + 1 taps; steep slopes need more
    eps : regularisation; more makes each predicted trace smoother
    verb : has no effect

    References
    ----------
    Fomel, 2010, Predictive painting of 3D seismic volumes.

    Examples
    --------
    sfmath n1=40 n2=6 n3=5 n4=2 output=0.5 > dip.rsf
    sfspike n1=40 n2=6 n3=5 k1=20 k2=3 k3=3 | sfpwspray2 dip=dip.rsf ns2=2 ns3=1 > sprayed.rsf
    """
    return CubeSpray(data, cube_slopes(dip, data), (ns3, ns2), order, eps)
