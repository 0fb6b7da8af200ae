"""What segyread and suread share, and segywrite and suwrite."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, Literal

import numpy as np

from rsfpy.data.dataset import Dataset
from rsfpy.data.files import replacing
from rsfpy.data.header import open_input
from rsfpy.data.rsf import write
from rsfpy.errors import RsfError, require, stray, suggestion, warn
from rsfpy.options.trace_headers import check_table, named_in_header
from rsfpy.runner.parameters import Natural, PerAxis
from rsfpy.runner.reporting import say
from rsfpy.segy import formats, keys, reel
from rsfpy.segy.detection import NATIVE, segy_layout, su_layout
from rsfpy.segy.reading import Reader
from rsfpy.segy.tape import Tape
from rsfpy.segy.writing import Recording


@dataclass(frozen=True, kw_only=True)
class Reading:
    """
    Parameters
    ----------
    tape : the file to read (default: standard input)
    tfile : write the trace headers to this file
    hfile, bfile : write the text header, in ASCII, and the binary header to these files
    read : what to read: both, the data, or the headers, which without tfile= are the output
    mask : zero for each trace to leave out
    n2 : read only so many traces
    ns : samples in a trace (default: from the headers)
    nsbyte : the byte of the binary header, from 0, at which that number is
    format : 1 IBM floats, 2 and 3 integers of 4 and 2 bytes, 5 IEEE floats, 6 this machine's floats,
        7 or 8 integers of 1 byte (default: from the headers or the samples)
    key#, key#_len : the name and size of a further key. NAME=BYTE says where it, or a standard key,
        starts in the trace header, counting from 0
    su : the file is SU (default: y for suread)
    endian, suxdr : accepted for Madagascar's sake; the byte order is detected
    verb : report what was detected
    """

    tape: Tape | None = None
    tfile: Path | None = None
    hfile: Path | None = None
    bfile: Path | None = None
    read: Literal["both", "data", "headers"] = "both"
    mask: Dataset | None = None
    n2: Natural = 0
    ns: Natural = 0
    nsbyte: Natural = 0
    format: Natural = 0
    key_: PerAxis[str]
    key__len: PerAxis[int]
    su: bool | None = None
    endian: bool = True
    suxdr: bool = False
    verb: bool = False

    def run(self, source: Tape | None, su: bool, starts: Mapping[str, Any]) -> Dataset | None:
        if (tape := self.tape or source) is None:
            raise RsfError("need an input: use tape= or < file")
        wanted = keys.layout(self.key_, self.key__len, starts)
        known = [key.name for key in wanted]
        for name in starts.keys() - known:
            stray(f"unknown parameter {name}={suggestion(name, [*vars(self), *known], '=')}")
        require(
            not self.format or self.format in formats.CODES, f"format={self.format} is not a SEG-Y format"
        )
        code = {6: formats.IEEE, 7: 8}.get(self.format, self.format)  # as Madagascar numbers them
        su = su if self.su is None else self.su
        layout = su_layout(tape, self.ns, code) if su else segy_layout(tape, self.ns, code, self.nsbyte)
        layout = replace(layout, sample_order=NATIVE) if self.format == 6 else layout
        reader = Reader(tape, layout, self.n2, self.mask)
        if self.verb:
            order = "big" if layout.order == ">" else "little"
            traces = f"{layout.count(tape)} traces of {layout.samples} samples"
            say(f"{traces}, format {layout.code}, {order}-endian")
        if layout.binary is None:
            require(not (self.hfile or self.bfile), "an SU file has nothing for hfile= or bfile=")
        else:
            for path, content in ((self.hfile, reader.text()), (self.bfile, layout.binary.tobytes())):
                if path:
                    with replacing(path) as stream:
                        stream.write(content)
        table = None if self.read == "data" else self.tfile
        if table:
            write(table, reader.headers(wanted))
        if self.read == "headers":
            return None if table else reader.headers(wanted)
        return reader.data().with_attrs(head=table)


@dataclass(frozen=True)
class Writing:
    """
    Parameters
    ----------
    tape : the file to write (default: standard output)
    tfile : the trace headers (default: head= in the input's header, or else numbered traces)
    hfile, bfile : the text header and the binary header, as segyread wrote them (default: new ones)
    format : 1 IBM floats, 2, 3 and 8 integers of 4, 2 and 1 bytes, 5 IEEE floats
        (default: as in bfile=, or 5)
    su : write SU (default: y for suwrite)
    suxdr : write SU big-endian, and not in this machine's order
    endian, verb : accepted for Madagascar's sake
    """

    tape: Path | None = None
    tfile: Dataset | None = None
    hfile: Path | None = None
    bfile: Path | None = None
    format: Natural = 0
    su: bool | None = None
    suxdr: bool = False
    endian: bool = True
    verb: bool = False

    def run(self, data: Dataset, su: bool) -> Recording | None:
        headers = self.tfile if self.tfile is not None else named_in_header(data.expect("float"))
        if headers is not None:
            check_table(headers, data.expect("float").count(1), len(keys.STANDARD))
        if su if self.su is None else self.su:
            require(self.format in (0, formats.IEEE), f"format={self.format}: SU holds only IEEE floats")
            recording = Recording(data, headers, formats.IEEE, ">" if self.suxdr else NATIVE)
        else:
            text = reel.pages(_content(self.hfile) if self.hfile else None, str(self.hfile))
            binary = self._binary_header()
            recording = Recording(data, headers, self._code(data, int(binary["format"])), ">", text, binary)
        if not self.tape:
            return recording
        with replacing(self.tape) as stream:
            recording.write_stream(stream)
        return None

    def _binary_header(self) -> np.ndarray:
        if not self.bfile:
            binary = reel.binary_header(bytes(reel.BINARY_BYTES))
            binary["revision"] = binary["fixed_length"] = 1
            return binary
        raw = _content(self.bfile)
        require(
            len(raw) == reel.BINARY_BYTES,
            f"bfile={self.bfile} has {len(raw)} bytes; need {reel.BINARY_BYTES}",
        )
        return reel.binary_header(
            raw, "<" if int(reel.binary_header(raw, "<")["format"]) in formats.CODES else ">"
        )

    def _code(self, data: Dataset, stated: int) -> int:
        require(
            not self.format or self.format in formats.CODES, f"format={self.format} is not a SEG-Y format"
        )
        if self.format or stated not in formats.CODES:
            return self.format or formats.IEEE
        if formats.is_integer(stated):
            data.samples(0, 1)  # a stream is now kept, and can be read twice
            if not all(formats.holds(part, stated) and not (part % 1).any() for part in data.blocks(0)):
                warn(
                    f"the integers of bfile= (format {stated}) cannot hold these samples: writing IEEE floats"
                )
                return formats.IEEE
        return stated


def _content(path: Path) -> bytes:
    with open_input(path) as stream:
        return stream.read()
