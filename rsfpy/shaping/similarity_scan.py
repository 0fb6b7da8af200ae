"""Velocity scans that heed only the samples which resemble a reference trace.

See Chen, Liu and Chen, 2015, Velocity analysis using similarity-weighted semblance.
"""

from dataclasses import dataclass

import numpy as np

from rsfpy.compute import threads
from rsfpy.data.dataset import SideInput
from rsfpy.machine import require_memory
from rsfpy.messages import progress
from rsfpy.moveout.kernels import curves as moveout
from rsfpy.shaping.division import DIVISION_ARRAYS, local_similarity

_TASK = 1 << 19  # samples: several trials go to the solver together, which spreads its overhead
_TASKS_PER_THREAD = 4  # between two updates of the progress bar


@dataclass(frozen=True)
class SimilarSums:
    """The sums of `curves.scan`, over the samples whose similarity to `references` reaches `threshold`."""

    references: SideInput
    threshold: float
    radius: int
    niter: int
    eps: float

    def __call__(
        self,
        gathers: np.ndarray,
        splines: np.ndarray,
        margin: int,
        length: int,
        origin: float,
        curves: np.ndarray,
        gradient: np.ndarray,
        stretch: float,
        taper: np.ndarray,
        count: int,
    ) -> np.ndarray:
        _, trials, traces, _ = curves.shape
        together = max(1, _TASK // (traces * length))
        held = DIVISION_ARRAYS * together * traces * threads.available() + count * len(gathers) * trials
        require_memory(4 * held * length, "the similarity scan")
        references = self.references(slice(int(gathers[0]), int(gathers[-1]) + 1)).astype(np.float32)
        sums = np.zeros((count, len(gathers), trials, length), np.float32)
        splines = splines.reshape(len(gathers), traces, -1)

        def add_up(task: tuple[int, slice]) -> None:
            gather, some = task
            live = ~np.isnan(curves[gather, 0, :, 2])
            if not live.any():
                return
            own = curves[gather, some][:, live].swapaxes(0, 1).copy()  # [trace, trial]
            weights, offsets = own[..., 2:3].copy(), own[..., 3:]
            if len(gradient):
                weights = weights * (1 - gradient[np.arange(trials)[some] % len(gradient)] * offsets)
            # As gathers of one trace each, the traces are just moved out. `eps` is measured against a
            # trace's share of the stack, which is divided by n1·n2.
            own[..., 2] = 1 / (length * traces)
            arguments = margin, length, origin, own[:, :, None], gradient[:0], stretch, taper, 1
            moved = np.ascontiguousarray(moveout.scan(splines[gather, live], *arguments)[0])
            moved *= self._similar(moved, references[gather])
            moved *= weights * (length * traces)
            sums[:, gather, some] = _sums(moved, offsets[..., 0], count)

        tasks = [
            (k, slice(first, first + together))
            for k in range(len(gathers))
            for first in range(0, trials, together)
        ]
        step = _TASKS_PER_THREAD * threads.available()
        for turn in progress(-(-len(tasks) // step)):
            threads.each(add_up, tasks[turn * step : (turn + 1) * step])
        return sums

    def _similar(self, traces: np.ndarray, reference: np.ndarray) -> np.ndarray:
        others = np.broadcast_to(reference, traces.shape)
        return local_similarity(traces, others, {1: self.radius}, self.niter, self.eps, 1) >= self.threshold


def _sums(a: np.ndarray, h: np.ndarray, count: int) -> list[np.ndarray]:
    """The first `count` of Σa, Σa², Σah, Σa²h and Σ(Δa)², over the traces."""
    squares = a * a
    terms = [a.sum(axis=0), squares.sum(axis=0)]
    if count > 2:
        terms += [np.einsum("kvt,kv->vt", values, h) for values in (a, squares)]
    if count > 4:
        terms.append(np.square(np.diff(a, axis=0)).sum(axis=0))
    return terms[:count]
