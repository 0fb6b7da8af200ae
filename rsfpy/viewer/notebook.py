"""The explorer in a notebook: a server of its own, shown in a frame."""

from bokeh.document import Document

from rsfpy.data.dataset import Dataset
from rsfpy.errors import require
from rsfpy.figures.figure import Figure
from rsfpy.viewer.explorer import Explorer
from rsfpy.viewer.server import serve


class Exploring:
    """Serves until `close`, or until Python ends. Outside a notebook, open `url`."""

    def __init__(self, figure: Figure, source: Dataset | None, height: int, port: int) -> None:
        require(
            isinstance(source, Dataset | None), f"source must be a Dataset, not a {type(source).__name__}"
        )
        require(isinstance(height, int) and height > 0, f"height={height!r} must be a number of pixels")
        if source is not None:
            source.kept()  # what is still to be computed is computed here, where errors are seen

        def build(document: Document) -> None:
            explorer = Explorer(figure, source)
            document.add_root(explorer.layout)
            document.on_session_destroyed(lambda _: explorer.close())

        self._server, self._height = serve(build, port), height
        self.url = self._server.url

    def close(self) -> None:
        self._server.close()

    def _repr_html_(self) -> str:
        return f'<iframe src="{self.url}" style="width: 100%; height: {self._height}px; border: 0"></iframe>'

    def __repr__(self) -> str:
        return f"<Explorer at {self.url}>"
