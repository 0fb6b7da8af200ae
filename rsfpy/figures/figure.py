"""A figure: what a plotting program returns, and what a .vpl file holds."""

from __future__ import annotations

import io
from collections.abc import Iterable
from pathlib import Path
from typing import BinaryIO

from rsfpy.data.files import replacing
from rsfpy.data.header import open_input
from rsfpy.errors import require
from rsfpy.figures import storage
from rsfpy.figures.model import Scene

DPI = 150


class Figure:
    """One scene, or the frames of a movie. Nothing is drawn until a PDF or a PNG is asked for."""

    def __init__(self, frames: Iterable[Scene]) -> None:
        self.frames = tuple(frames)

    @classmethod
    def parse(cls, path: str | Path) -> Figure:
        """Read a .vpl file."""
        require(isinstance(path, str | Path), f"need a figure or its file, not a {type(path).__name__}")
        with open_input(path) as stream:
            return cls.read_stream(stream, str(path))

    @classmethod
    def read_stream(cls, stream: BinaryIO, name: str) -> Figure:
        return cls(storage.read_frames(stream, name))

    def write_stream(self, stream: BinaryIO) -> None:
        storage.write_frames(stream, self.frames)

    def save(self, path: str | Path) -> None:
        """Write a .pdf, a .png or a .vpl file, according to the suffix."""
        writers = {".pdf": self.write_pdf, ".png": self.write_png, ".vpl": self.write_stream}
        suffix = Path(path).suffix.lower()
        require(suffix in writers, f"{path}: the name must end in one of {', '.join(writers)}")
        with replacing(path) as stream:
            writers[suffix](stream)

    def write_pdf(self, stream: BinaryIO) -> None:
        """One page for each frame."""
        from rsfpy.figures.render.output import write_pdf

        write_pdf(stream, self.frames)

    def write_png(self, stream: BinaryIO, dpi: float = DPI) -> None:
        """The first frame."""
        from rsfpy.figures.render.output import write_png

        write_png(stream, self.frames[0], dpi)

    def _repr_png_(self) -> bytes:
        stream = io.BytesIO()
        self.write_png(stream, dpi=100)
        return stream.getvalue()

    def __repr__(self) -> str:
        return f"<Figure of {len(self.frames)} frame{'s' * (len(self.frames) > 1)}>"
