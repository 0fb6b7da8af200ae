"""Running a flow in pieces along an axis, and joining what they make."""

import functools
import os
import shlex
import shutil
import threading
import uuid
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from rsfpy.data.axis import MAX_AXES
from rsfpy.data.header import header_of
from rsfpy.errors import PARTIAL, TALLY, RsfError, require
from rsfpy.proj.records.receipts import pieces_folder
from rsfpy.proj.run.migrations import division_of, model_sources
from rsfpy.proj.run.pool import Pool
from rsfpy.proj.run.tasks import Cut, Join, Outcome, Piece, Task
from rsfpy.proj.syntax.commands import Program, our_program
from rsfpy.proj.syntax.flow import ParsedFlow

_MOST_PIECES = 64  # their sizes ignore the number of workers, so that a sum rounds alike everywhere
# Each term of a sum is as large as the whole result, so small sources are cut into only a few.
_FEW_TERMS, _BYTES_FOR_TERM = 4, 1 << 18


def spans_of(count: int, most: int = _MOST_PIECES) -> list[tuple[int, int]]:
    """Where each piece starts and stops. A lone sample would lose its axis in programs that squeeze."""
    starts = range(0, max(1, count - 1), 2 * -(-count // (2 * most)))
    return list(zip(starts, [*starts[1:], count], strict=True))


@dataclass(frozen=True)
class Split:
    axis: int
    chosen: Sequence[int] | None  # the sources to split; None for all that have the axis
    reduce: Sequence[str]
    reducer: Program
    local: bool

    @classmethod
    def parse(cls, split: Any, reduce: str, local: int, sources: Sequence[str]) -> "Split":
        """From the arguments of Flow."""
        form = f"split={split!r} must be [axis], [axis, n] or [axis, n, [sources]]"
        require(isinstance(split, list | tuple) and len(split) <= 3, form)
        axis, (count, chosen) = split[0], (*split[1:], None, None)[:2]
        require(axis in range(1, MAX_AXES + 1), form)
        require(count in (None, "omp", "mpi") or (isinstance(count, int) and count > 0), form)
        if chosen is not None:
            known = isinstance(chosen, list | tuple | range) and all(k in range(len(sources)) for k in chosen)
            require(
                known and chosen, f"split= lists {chosen!r}; the sources count from 0 to {len(sources) - 1}"
            )
        words = shlex.split(reduce)
        if not (words and (reducer := our_program(words[0], Path()))):
            raise RsfError(f"reduce={reduce!r} must be a program, such as cat or add")
        return cls(axis, chosen, words, reducer, bool(local))

    @classmethod
    def for_cluster(cls, flow: ParsedFlow) -> "Split | None":
        """Under CLUSTER=, a one-way migration is split without being asked."""
        if not (division := division_of(flow)):
            return None
        return cls.parse([division.axis, None, division.sources], division.reduce, 0, flow.files.sources)

    def run(self, flow: ParsedFlow, pool: Pool, workers: int) -> Outcome:
        folder, targets = flow.files.folder, flow.files.targets
        count, axes = self._axes(folder, flow.files.sources, model_sources(flow))
        home = pieces_folder(folder, targets[0])
        scratch = home / uuid.uuid4().hex  # a cluster may still be running the pieces of an interrupted build
        spans = spans_of(count, self._most_pieces([folder / flow.files.sources[k] for k in axes]))
        pieces = [_piece(flow, scratch.relative_to(folder), axes, *span) for span in spans]
        environment = {"DATAPATH": str(scratch), PARTIAL: "y", TALLY: str(scratch)}
        tasks = [
            Task(piece, folder, piece.flow.files.targets, flow.uses.programs, environment, scratch)
            for piece in pieces
        ]
        scratch.mkdir(parents=True)
        try:
            if (address := os.environ.get("RSF_CLUSTER")) and not self.local:
                from rsfpy.proj.run.cluster import run_on_cluster

                outcome = run_on_cluster(address, tasks, workers, pool.interrupted)
            else:
                outcome = _run_here(tasks, pool, workers)
            pool.run(Task(Join(flow, pieces, self.axis, self.reduce), folder, targets, flow.uses.programs))
        finally:
            shutil.rmtree(home, ignore_errors=True)
        return outcome

    def _most_pieces(self, sources: Sequence[Path]) -> int:
        if self.reduce[0] not in ("add", "sfadd"):
            return _MOST_PIECES
        terms = sum(header_of(source).sample_bytes for source in sources) // _BYTES_FOR_TERM
        return min(max(terms, _FEW_TERMS), _MOST_PIECES)

    def _axes(self, folder: Path, sources: Sequence[str], whole: set[int]) -> tuple[int, dict[int, int]]:
        """The length of the axis, and where each source has it. Velocities often lack the axis before it."""
        count, found = 0, {}
        for k in range(len(sources)) if self.chosen is None else self.chosen:
            other = self.chosen is None and not sources[k].endswith((".rsf", ".H", ".HH"))
            if count and (other or k in whole):
                continue
            sizes = [axis.n for axis in header_of(folder / sources[k]).axes] + [1] * MAX_AXES
            own, count = sizes[self.axis - 1], count or sizes[self.axis - 1]
            if own == count:
                found[k] = self.axis
            elif own == 1 and self.axis > 2 and sizes[self.axis - 2] == count:
                found[k] = self.axis - 1
            elif own > 1 or self.chosen is not None:
                raise RsfError(f"split=: {sources[k]} has n{self.axis}={own}; need {count}")
        return count, found


def _piece(flow: ParsedFlow, scratch: Path, axes: dict[int, int], start: int, stop: int) -> Piece:
    sources, cuts = list(flow.files.sources), []
    for k, axis in axes.items():
        cuts.append(Cut(sources[k], f"{scratch}/{start}-source{k}.rsf", axis, start, stop))
        sources[k] = cuts[-1].slice
    targets = [f"{scratch}/{start}-target{k}.rsf" for k in range(len(flow.files.targets))]
    return Piece(flow.on(sources, targets), cuts)


_turns = functools.cache(threading.Semaphore)  # so that several split flows share the workers


def _run_here(pieces: Sequence[Task], pool: Pool, workers: int) -> Outcome:
    turns, failed = _turns(workers), threading.Event()

    def run(piece: Task) -> Outcome:
        with turns:
            try:
                return Outcome(False) if failed.is_set() else pool.run(piece)
            except BaseException:
                failed.set()  # the pieces that still wait are skipped
                raise

    with ThreadPoolExecutor(workers) as threads:
        return Outcome.of_all(threads.map(run, pieces))
