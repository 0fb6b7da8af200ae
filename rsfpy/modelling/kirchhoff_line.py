"""The parameters that Kirchhoff modelling along a line takes, whatever its rays."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np

from rsfpy.data.axis import Axis
from rsfpy.data.dataset import Dataset
from rsfpy.data.rsf import write
from rsfpy.errors import given, require
from rsfpy.linear.operator import Operator
from rsfpy.messages import say
from rsfpy.modelling.kirchhoff import KirchhoffModelling, RaysOf, peak_frequency
from rsfpy.modelling.reflection_geometry import Reflectors, Survey, spaced_like
from rsfpy.params.types import Count, Positive


@dataclass(frozen=True, kw_only=True)
class KirchhoffLine:
    """The survey, the reflectivity and the side outputs.

    Parameters
    ----------
    nt, dt, t0 : the time axis; nt= is needed
    ns, s0, ds : the shots, or with cmp=y the midpoints (default: axis 1 of the reflectors)
    nh, h0, dh : the full offsets (default for nh and dh: n1 and d1 of the reflectors)
    cmp : make midpoint gathers instead of shot gathers
    absoff : h is the receiver's own x, and not its distance from the shot
    freq : the peak frequency of the Ricker wavelet (default: 0.2/dt)
    refl : the reflectivity at normal incidence, for each sample of the reflectors
    r0 : that reflectivity, without refl=
    rgrad : the AVO gradient for each sample: reflectivity is refl + rgrad sin²θ
    trueamp : give the amplitudes and the phase of ray theory. Madagascar's, the default, are weaker by
        the cosine of the dip at zero offset, and stronger and a little later where d1 is coarse
    lin : be a linear operator: the input is the reflectivity, and the depths are in curv=
    curv : the depths of the reflectors, with lin=y
    picks : write each reflector's earliest time to this file, with axes reflector, offset and shot
    slopes : likewise the size of dt/dx along the reflector there, for the ray to the receiver
    verb : say how much is to be modelled
    """

    nt: Count | None = None
    dt: Positive = 0.004
    t0: float = 0.0
    ns: Count | None = None
    s0: float | None = None
    ds: float | None = None
    nh: Count | None = None
    h0: float = 0.0
    dh: float | None = None
    cmp: bool = False
    absoff: bool = False
    freq: Positive | None = None
    refl: Dataset | None = None
    r0: float = 1.0
    rgrad: Dataset | None = None
    trueamp: bool = False
    lin: bool = False
    curv: Dataset | None = None
    picks: Path | None = None
    slopes: Path | None = None
    verb: bool = False

    def curves(self, data: Dataset) -> Dataset:
        """The depths of the reflectors, given the program's input."""
        require(self.lin or not self.curv, "adj=y and curv= need lin=y")
        own_reflectivity = self.refl or self.rgrad or self.r0 != 1
        require(not (self.lin and own_reflectivity), "with lin=y the input replaces refl=, r0= and rgrad=")
        return given(self.curv, "curv") if self.lin else data

    def survey(self, data: Dataset, adj: bool) -> Survey:
        require(self.lin or not adj, "adj=y and curv= need lin=y")
        require(not (self.cmp and self.absoff), "absoff=y is for shot gathers, and not for cmp=y")
        if adj:
            time, offset, gather = data.leading(3)
            require(time.d > 0, f"{data.name} has d1={time.d:g}; need a time step above 0")
        else:
            line, second = self.curves(data).leading(2)
            time = Axis(given(self.nt, "nt"), self.t0, self.dt, "Time", "s")
            offset = spaced_like(line, self.nh, self.h0, self.dh).replace(
                label=second.label, unit=second.unit
            )
            gather = spaced_like(line, self.ns, self.s0, self.ds)
        return Survey.regular(time, [offset], [gather], self.cmp, self.absoff)

    def modelled(
        self, data: Dataset, reflectors: Reflectors, rays: RaysOf, survey: Survey, twod: bool
    ) -> Dataset | Operator:
        """The gathers, or with lin=y the operator. The side outputs are written."""
        frequency = peak_frequency(self.freq, survey.time)
        modelling = KirchhoffModelling(reflectors, rays, survey, frequency, twod, self.trueamp)
        reflectivity = reflectors.along(self.refl, self.r0)
        gradient = reflectors.along(self.rgrad) if self.rgrad else None
        (offset, gather), (count, size) = survey.axes, reflectors.depths.shape
        if self.verb:
            say(f"{gather.n} gathers of {offset.n} traces, from {count} reflectors of {size} points")
        if self.picks or self.slopes:
            found = np.moveaxis(modelling.picks(), -1, 0)
            for path, values in zip((self.picks, self.slopes), found, strict=True):
                if path:
                    write(path, Dataset(values, [Axis(count), offset, gather]))
        if self.lin:
            return modelling
        gathers = data.derive(lambda: modelling.blocks(reflectivity, gradient), modelling.data_axes)
        return gathers.with_attrs(CDPtype=1) if self.cmp else gathers
