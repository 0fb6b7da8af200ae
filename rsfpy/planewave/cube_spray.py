"""Spraying the traces of a cube to their neighbours along in-line and cross-line slopes."""

import itertools
from collections.abc import Iterator

import numpy as np

from rsfpy.data.dataset import Dataset, shape_of
from rsfpy.linear.operator import Operator
from rsfpy.machine import require_memory
from rsfpy.messages import progress
from rsfpy.planewave.joint_prediction import JointPrediction


class CubeSpray(Operator):
    """From cubes (n3, n2, n1) to (n3, n2, offsets, n1): each trace, as its neighbours predict it.

    The offsets (k3, k2) run from -radii to radii, with k2 the faster. At each is the prediction from
    k3 lines and k2 traces before, or zero if there is no such trace.

    Parameters
    ----------
    slopes : [direction, line, trace, time], in-line and cross-line
    radii : in lines and in traces
    order, eps : as in `JointPrediction`
    """

    def __init__(
        self, data: Dataset, slopes: np.ndarray, radii: tuple[int, int], order: int, eps: float
    ) -> None:
        time, inline, crossline = axes = data.leading(3)
        self._window = 2 * radii[0] + 1, 2 * radii[1] + 1
        offsets = inline.replace(n=self._window[0] * self._window[1])
        super().__init__(axes, (time, offsets, inline, crossline))
        self._slopes, self._radii, self._how = slopes, radii, (order, eps)
        lines = min(self._window[0], crossline.n) + 1
        require_memory(
            4 * lines * self.shape[0] // crossline.n, f"spraying {data.sizes} to {offsets.n} traces"
        )

    def apply(self, dataset: Dataset, adjoint: bool = False) -> Dataset:
        """As for any operator, but the output, which is many times the input, streams line by line."""
        whole = super().apply(dataset, adjoint)
        if adjoint or dataset.kind != "float":
            return whole

        def lines() -> Iterator[np.ndarray]:
            for cube in dataset.blocks(3, 1):
                yield from self._lines(cube[0])

        return whole.derive(lines)

    def _forward(self, models: np.ndarray) -> np.ndarray:
        out = np.empty((len(models), *shape_of(self.data_axes)), np.float32)
        for cube, panels in zip(models, out, strict=True):
            for line, found in zip(panels, self._lines(cube), strict=True):
                line[...] = found.reshape(line.shape)
        return out

    def _adjoint(self, data: np.ndarray) -> np.ndarray:
        cubes = data.reshape(*data.shape[:3], *self._window, -1)
        return np.array([[self._gathered(cube, line) for line in progress(len(cube))] for cube in cubes])

    def _lines(self, cube: np.ndarray) -> Iterator[np.ndarray]:
        """Each line of the output, as soon as the last line that reaches it has been sprayed."""
        (n3, n2, n1), (r3, r2) = cube.shape, self._radii
        waiting: dict[int, np.ndarray] = {}
        for line in progress(n3):
            for near in range(line, min(line + r3 + 1, n3)):
                if near not in waiting:
                    waiting[near] = np.zeros((n2, *self._window, n1), np.float32)
            waiting[line][:, r3, r2] = cube[line]
            for prediction, target, parents in self._steps(waiting, line):
                target[...] = prediction.forward(np.stack(parents))
            if line >= r3:
                yield waiting.pop(line - r3)
        yield from waiting.values()

    def _gathered(self, panels: np.ndarray, line: int) -> np.ndarray:
        """The transpose, for one line of the model: the steps in reverse, by Horner's rule."""
        r3, r2 = self._radii
        sums = {
            near: panels[near].copy() for near in range(max(0, line - r3), min(line + r3 + 1, len(panels)))
        }
        for prediction, target, parents in self._steps(sums, line, inwards=True):
            for parent, part in zip(parents, prediction.adjoint(target), strict=True):
                parent += part
        return sums[line][:, r3, r2]

    def _steps(
        self, panels: dict[int, np.ndarray], line: int, inwards: bool = False
    ) -> Iterator[tuple[JointPrediction, np.ndarray, list[np.ndarray]]]:
        """For each offset from `line`: its part of the panels, and the two parts that predict it.

        Those are at the next offsets towards (0, 0), in-line and cross-line.
        """
        (r3, r2), (_, n3, n2, _) = self._radii, self._slopes.shape
        across, along = (
            range(-min(r3, line), min(r3 + 1, n3 - line)),
            range(-min(r2, n2 - 1), min(r2 + 1, n2)),
        )
        offsets = sorted(itertools.product(across, along), key=lambda k: abs(k[0]) + abs(k[1]))[1:]
        for k3, k2 in reversed(offsets) if inwards else offsets:
            s3, s2, y = int(np.sign(k3)), int(np.sign(k2)), line + k3
            own, before = (slice(max(0, k2) - back, n2 + min(0, k2) - back) for back in (0, s2))
            # A link has the slopes of its first trace.
            inline = self._slopes[0, y, before if s2 > 0 else own]
            crossline = self._slopes[1, min(y, y - s3), own]
            links, used = np.stack([s2 * inline, s3 * crossline]), np.abs([[s2], [s3]])
            parents = [panels[y][before, r3 + k3, r2 + k2 - s2], panels[y - s3][own, r3 + k3 - s3, r2 + k2]]
            yield JointPrediction(links, used, *self._how), panels[y][own, r3 + k3, r2 + k2], parents
