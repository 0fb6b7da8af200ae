"""Putting shots and their receivers on the grid of a wavefield."""

from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from rsfpy.data.axis import Axis
from rsfpy.data.dataset import Dataset, shape_of
from rsfpy.errors import warn
from rsfpy.linear.operator import Operator

# For each shot position along x or y, the traces that are kept and their points.
_Along = list[tuple[np.ndarray, np.ndarray]]
_Cells = tuple[_Along, _Along]


class SurfaceGrid(Operator):
    """From gathers on (frequency, offset x and y, shot x and y) to wavefields on (frequency, x, y, shot).

    A trace goes to the nearest point. Of several that share a point, the last is kept.
    """

    def __init__(self, survey: Sequence[Axis], x: Axis, y: Axis) -> None:
        w, hx, hy, sx, sy = survey
        shots = Axis(sx.n * sy.n, label="e")
        super().__init__(survey, (w.replace(label="w"), x, y, shots), np.complex64)
        self._sources = _cells(x, sx, Axis()), _cells(y, sy, Axis())
        self._receivers = _cells(x, sx, hx), _cells(y, sy, hy)
        for name, grid, offsets, sources in zip("xy", (x, y), (hx, hy), self._sources, strict=True):
            if lost := sum(not len(traces) for traces, _ in sources):
                warn(
                    f"{lost} of {len(sources)} shot positions are off the grid, where {name} runs from "
                    f"{grid.o:g} to {grid.last:g}; their source wavefields are zero"
                )
            if offsets.n > 1 and abs(offsets.d) < 0.999 * abs(grid.d):
                warn(f"receivers are {offsets.d:g} apart, but d{name}={grid.d:g}; a point keeps one trace")

    def sources(self, wavelet: np.ndarray) -> Iterator[np.ndarray]:
        """The wavefield of each shot, which has the wavelet at one point."""
        return self._place([wavelet[None, None]] * self.data_axes[3].n, self._sources)

    def _place(self, gathers: Iterable[np.ndarray], cells: _Cells) -> Iterator[np.ndarray]:
        for gather, (traces, points) in zip(gathers, _shots(cells), strict=True):
            field = np.zeros(shape_of(self.data_axes[:3]), np.complex64)
            field[points] = gather[traces]
            yield field

    def _forward(self, models: np.ndarray) -> np.ndarray:
        surveys = models.reshape(len(models), -1, *shape_of(self.model_axes[:3]))
        return np.array([list(self._place(gathers, self._receivers)) for gathers in surveys])

    def _adjoint(self, data: np.ndarray) -> np.ndarray:
        surveys = np.zeros((*data.shape[:2], *shape_of(self.model_axes[:3])), np.complex64)
        for shot, (traces, points) in enumerate(_shots(self._receivers)):
            for gathers, fields in zip(surveys, data, strict=True):
                gathers[shot][traces] = fields[shot][points]
        return surveys

    def apply(self, dataset: Dataset, adjoint: bool = False) -> Dataset:
        """One survey streams shot by shot."""
        if (
            adjoint
            or dataset.kind != "complex"
            or dataset.count(5) > 1
            or dataset.leading(5) != self.model_axes
        ):
            return super().apply(dataset, adjoint)
        return dataset.derive(
            lambda: self._place((block[0] for block in dataset.blocks(3, 1)), self._receivers), self.data_axes
        )


def _cells(grid: Axis, shots: Axis, offsets: Axis) -> _Along:
    cells = []
    for shot in shots.values:
        at = np.floor((shot + offsets.values - grid.o) / grid.d + 0.5001)
        last = np.append(at[1:] != at[:-1], True)
        traces = np.flatnonzero(last & (at >= 0) & (at < grid.n))
        cells.append((traces, at[traces].astype(int)))
    return cells


def _shots(cells: _Cells) -> Iterator[tuple[tuple[np.ndarray, ...], tuple[np.ndarray, ...]]]:
    for lines, rows in cells[1]:
        for traces, columns in cells[0]:
            yield np.ix_(lines, traces), np.ix_(rows, columns)
