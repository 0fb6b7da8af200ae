import re
from dataclasses import dataclass, replace
from typing import Annotated, ClassVar

import numpy as np

from rsfpy import Dataset, Positive, program
from rsfpy.figures import Figure
from rsfpy.figures.frame import Frame, Span
from rsfpy.figures.gain import REAL_KINDS, as_panels
from rsfpy.figures.model import Stems
from rsfpy.params.types import CosmeticBounds


@dataclass(frozen=True, kw_only=True)
class DotsFrame(Frame):
    ignored: ClassVar[re.Pattern[str]] = re.compile(
        Frame.ignored.pattern + r"|corners|radius|silk|(xx|yy)scale"
    )

    pad: bool = False


@program
def dots(
    data: Dataset,
    *,
    dots: Annotated[int, CosmeticBounds(0, 2)] | None = None,
    strings: bool | None = None,
    connect: Annotated[int, CosmeticBounds(0, 4)] = 1,
    seemean: bool | None = None,
    seedead: bool = False,
    gaineach: bool = True,
    constsep: bool = False,
    clip: float = -1.0,
    overlap: Positive = 0.9,
    labels: list[str] | None = None,
    o1: float | None = None,
    d1: float | None = None,
    frame: DotsFrame,
) -> Figure:
    """Plot signals as lollipops, one above another; axes beyond the second make a movie.

    Parameters
    ----------
    dots : 0 draws no dots, 1 a dot on every sample, 2 on nonzero ones (default: 1 up to 130 samples)
    strings : join each sample to the zero line (default: up to 400 samples)
    connect : join the samples: 0 not at all, 1 by lines, 2 by steps, 3 by flat bars, 4 if not zero
    seemean : draw the zero lines (default: up to 30 traces)
    seedead : draw traces that are all zero
    gaineach : scale each trace by itself
    constsep : keep the zero lines evenly spaced
    clip : if positive, the amplitude that fills the height given to a trace
    overlap : the height that a trace fills, as a fraction of the trace spacing
    labels : names of the traces, as in labels=first:second
    o1 : the first coordinate of axis 1 (default: the input's)
    d1 : the step of axis 1 (default: the input's)
    """
    axis, count = data.axis(1), data.axis(2).n
    axis = axis.replace(o=axis.o if o1 is None else o1, d=axis.d if d1 is None else d1)
    rows = np.arange(count)[:: -1 if frame.yreverse else 1]
    frame = replace(frame, yreverse=False, wantaxis2=False)
    spans = Span.of_cells(axis), Span(-0.55, count - 0.45)
    style = (
        connect,
        int(axis.n <= 130) if dots is None else dots,
        axis.n <= 400 if strings is None else strings,
    )
    baselines, frames = count <= 30 if seemean is None else seemean, []
    for index, values in enumerate(as_panels(data.expect(*REAL_KINDS))):
        finite = np.where(np.isfinite(values), values, 0).astype(float)
        low, high = (
            extreme(finite, axis=1 if gaineach else None, initial=0) + np.zeros(count)
            for extreme in (np.min, np.max)
        )
        if clip > 0 or constsep:
            high = np.full(count, clip) if clip > 0 else np.maximum(high, -low)
            low = -high
        gains = overlap / np.where(high > low, high - low, 1)
        shown = np.where(finite.any(axis=1, keepdims=True) | seedead, values, np.float32(np.nan))
        zero_lines = rows - gains * (high + low) / 2
        layer = Stems(
            shown, axis.values, zero_lines, gains, frame.transp, baselines, *style, tuple(labels or ())
        )
        frames.append(frame.panel(data, index, spans, [layer]))
    return Figure(frames)
