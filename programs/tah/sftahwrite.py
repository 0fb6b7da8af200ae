from pathlib import Path
from typing import Literal

from rsfpy import Dataset, program, read
from rsfpy.tah.files import companion, save
from rsfpy.tah.mapping import Cube
from rsfpy.tah.stream import Verbosity, headers_in, numbered


@program(keeps_nan=True)
def tahwrite(
    data: Dataset,
    *,
    output: Path,
    outheaders: Path | None = None,
    mode: Literal["mapped", "seq"] = "mapped",
    cube: Cube,
    verbosity: Verbosity,
) -> Dataset:
    """Save traces and their headers in two files, and pass them on: end with > /dev/null, or stdout=0.

    `tahwrite output=y.rsf label2=cdp o2=1 n2=200 d2=1` puts each trace where its keys say, to within 1% of
    a step, and leaves out those that have no place. An empty place is a trace of zeros with trid=2.

    Parameters
    ----------
    output : the file for the traces, which also carries their headers
    outheaders : the file for the table of headers (default: y_hdr.rsf for the output y.rsf)
    mode : mapped for a cube with the axes given, or seq for a list in the order of the input
    """
    data = data.with_headers(headers_in(data))
    traces = (
        cube.filled(data) if mode == "mapped" else data.with_axes([data.axis(1), numbered(data.count(1))])
    )
    if mode == "seq" and not data.seekable and (output.is_file() or not output.exists()):
        save(traces, output, outheaders or companion(output))
        return data.with_storage(read(output).storage)  # spares a second copy of a stream
    data.kept()  # the traces are read twice
    save(traces, output, outheaders or companion(output))
    return data
