from pathlib import Path

import numpy as np

from rsfpy import Count, Dataset, Natural, program, require, write
from rsfpy.moveout.image_rays import WeakVariations


@program(unit_axes=2)
def time2depthweak(
    data: Dataset,
    *,
    refvelocity: Dataset,
    dvdt0: Dataset,
    dvdx0: Dataset,
    outdt0: Path | None = None,
    outdx0: Path | None = None,
    outdv: Path | None = None,
    zsubsample: Count = 100,
    nderiv: Natural = 10,
    smoothlen: Natural | None = None,
    nsmooth: Natural = 10,
    refderiv: float = 1.0,
    velocity: str | None = None,
) -> Dataset:
    """Correct a time-to-depth conversion for weak lateral changes of velocity, in 2-D.

    The input is the square of the Dix velocity, taken to depth along vertical rays. All files have its
    axes, depth and position. The output is the squared interval velocity, refvelocity + outdv; Madagascar's
    writes only the side files. The equations are marched down, which magnifies short wavelengths:
    if the result oscillates, smooth more.

    Parameters
    ----------
    refvelocity : the squared velocity of the reference medium, which changes only with depth
    dvdt0 : the derivative of the squared Dix velocity by one-way time, taken to depth as the input is
    dvdx0 : likewise its derivative by position
    outdt0 : write here the image ray's one-way time, less the vertical time in the reference medium
    outdx0 : write here the position at which the image ray emerges, less that of the sample
    outdv : write here the squared interval velocity, less refvelocity
    zsubsample : the number of steps from one depth to the next
    nderiv : the order of the derivative filter, as for deriv
    smoothlen : the radius of the triangle that smooths the lateral derivatives, in samples (default: n2/20)
    nsmooth : how many times they are smoothed
    refderiv : has no effect, as in Madagascar
    velocity : has no effect; published scripts name the input with it

    References
    ----------
    Sripanich and Fomel, 2018, Fast time-to-depth conversion and interval velocity estimation in the case
    of weak lateral variations: Geophysics, 83, S227-S235.

    Examples
    --------
    sfmath n1=20 d1=0.02 n2=40 d2=0.02 output="4+0.1*(x2-0.4)" > w.rsf
    sfmath < w.rsf output=4 > r.rsf
    sfmath < w.rsf output=0 > wt.rsf
    sfmath < w.rsf output=0.1 > wx.rsf
    sftime2depthweak < w.rsf refvelocity=r.rsf dvdt0=wt.rsf dvdx0=wx.rsf outdx0=dx0.rsf > out.rsf
    """
    depth, line = data.leading(2)
    require(data.ndim == 2 and depth.n > 1, f"{data.name} has {data.sizes}; need depth and position")
    require(depth.d > 0 and line.d, f"{data.name} has d1={depth.d:g} d2={line.d:g}; need d1 > 0 and d2 ≠ 0")
    for file in (files := (data, refvelocity, dvdt0, dvdx0)):
        require(file.shape == data.shape, f"{file.name} has {file.sizes}; need {data.sizes}")
        require(np.isfinite(file.expect("float").array).all(), f"{file.name} holds NaN or infinite values")
    require(refvelocity.array.min() > 0, f"refvelocity={refvelocity.name} must be positive")
    radius = line.n // 20 if smoothlen is None else smoothlen
    method = WeakVariations(depth, line, zsubsample, nderiv, radius if nsmooth else 1, nsmooth)
    with np.errstate(all="ignore"):
        changes = method.changes(np.array([file.array for file in files]))
    require(np.isfinite(changes).all(), "the solution grows without bound; raise smoothlen= or nsmooth=")
    for path, values in zip((outdt0, outdx0, outdv), changes, strict=True):
        if path:
            write(path, data.derive(values))
    return data.derive(refvelocity.array + changes[2])
