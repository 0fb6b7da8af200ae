from typing import Any

from rsfpy import Dataset, program
from rsfpy.options.tapes import Reading
from rsfpy.segy.tape import Tape


@program
def suread(source: Tape | None = None, /, *, reading: Reading, **starts: Any) -> Dataset | None:
    """Read a Seismic Unix file: `suread tfile=headers.rsf < line.su > data.rsf`.

    The byte order and the sample format are detected. Axis 1 starts at the delay of the first trace.
    """
    return reading.run(source, True, starts)
