"""The build's side of its workers: processes that keep their imports from one flow to the next."""

import atexit
import contextlib
import os
import pickle
import select
import signal
import subprocess
import sys
import sysconfig
import tempfile
import threading
from collections.abc import Sequence
from dataclasses import replace

from rsfpy.errors import RsfError
from rsfpy.proj.records.file_records import note_digests
from rsfpy.proj.run.tasks import Outcome, Task

_SCRIPTS = sysconfig.get_path("scripts")


class _Worker:
    def __init__(self, lifeline: int, busy: int) -> None:
        (tasks, to_worker), (from_worker, replies) = os.pipe(), os.pipe()
        shared = (tasks, replies, lifeline, busy)
        # In its own session, a worker and all that it starts can be ended together.
        self.process = subprocess.Popen(
            [sys.executable, "-P", "-m", "rsfpy.proj.run.worker", *map(str, shared)],
            stdin=subprocess.DEVNULL,
            pass_fds=shared,
            env=_environment(),
            start_new_session=True,
        )
        os.close(tasks)
        os.close(replies)
        self.tasks, self.replies = os.fdopen(to_worker, "wb"), os.fdopen(from_worker, "rb")
        self.experience: set[str] = set()  # the programs that it has loaded
        self.expected: set[str] = set()  # those for which it has imported ahead

    def send(self, message: object) -> None:
        with contextlib.suppress(BrokenPipeError):  # it has died, and so will not reply
            self.tasks.write(pickle.dumps(message))
            self.tasks.flush()

    def fitness(self, programs: Sequence[str]) -> tuple[int, int, bool]:
        """One that is importing for a later flow comes last."""
        known = (self.experience | self.expected).intersection(programs)
        return len(known), len(self.experience), not self.expected

    def end(self) -> int:
        with contextlib.suppress(OSError):
            os.killpg(self.process.pid, signal.SIGKILL)
        for stream in (self.tasks, self.replies):
            with contextlib.suppress(OSError):
                stream.close()
        return self.process.wait()


class Pool:
    """Any thread may call `run`."""

    def __init__(self) -> None:
        self._idle: list[_Worker] = []
        self._lock = threading.Lock()
        self._busy = 0
        self._environment: dict[str, str] = {}
        self._busy_file = tempfile.TemporaryFile()  # noqa: SIM115 - open for the whole build
        # Nothing is written to the lifeline: workers see it close when this process dies, in whatever way.
        self._lifeline, _ = os.pipe()
        self._interrupt, self._alarm = os.pipe()
        atexit.register(self._close)

    def watch_signals(self) -> None:
        """SCons answers Ctrl-C by waiting for running jobs, so they must notice the signal themselves."""
        os.set_blocking(self._alarm, False)
        signal.set_wakeup_fd(self._alarm, warn_on_full_buffer=False)

    def interrupted(self) -> bool:
        return bool(select.select([self._interrupt], [], [], 0)[0])

    def warm(self, count: int) -> None:
        """Start workers ahead of their first flows."""
        with self._lock:
            while len(self._idle) + self._busy < count:
                self._idle.append(_Worker(self._lifeline, self._busy_file.fileno()))

    def import_ahead(self, modules: Sequence[str], program: str) -> None:
        """If a worker can be spared, have it import modules that `program` will need."""
        with self._lock:
            if len(self._idle) > 1:
                self._idle[-1].expected.add(program)
                self._idle[-1].send((modules, self.environment()))

    def run(self, task: Task) -> Outcome:
        """Have a worker carry out the task, or raise RsfError."""
        worker = self._take(task.programs)
        try:
            reply = self._exchange(
                worker, replace(task, environment={**self.environment(), **task.environment})
            )
        except BaseException:
            self._release(None)
            worker.end()
            raise
        worker.experience.update(task.programs)
        self._release(worker)
        if isinstance(reply, str):
            raise RsfError(reply)
        note_digests(reply.digests)
        return reply

    def environment(self) -> dict[str, str]:
        """That of every task: the one that this process had when it was first asked."""
        self._environment = self._environment or _environment()
        return self._environment

    def _exchange(self, worker: _Worker, task: Task) -> Outcome | str:
        worker.send(task)
        answer, patience = worker.replies.fileno(), 0.5 if task.scratch else None
        while answer not in (ready := select.select([answer, self._interrupt], [], [], patience)[0]):
            if ready or (task.scratch and not task.scratch.is_dir()):
                raise RsfError("interrupted")
        with contextlib.suppress(EOFError, pickle.UnpicklingError):
            reply: Outcome | str = pickle.load(worker.replies)  # only our own worker has the pipe
            return reply
        with contextlib.suppress(subprocess.TimeoutExpired):
            worker.process.wait(1)
        status = worker.process.returncode or 0
        cause = signal.strsignal(-status) if status < 0 else f"exit status {status}"
        raise RsfError(f"the process that ran this flow died ({cause})")

    def _take(self, programs: Sequence[str]) -> _Worker:
        with self._lock:
            self._idle = [worker for worker in self._idle if worker.process.poll() is None]
            if self._idle:
                worker = max(self._idle, key=lambda worker: worker.fitness(programs))
                self._idle.remove(worker)
            else:
                worker = _Worker(self._lifeline, self._busy_file.fileno())
            self._count(+1)
            return worker

    def _release(self, worker: _Worker | None) -> None:
        with self._lock:
            self._idle += [worker] if worker else []
            self._count(-1)

    def _count(self, change: int) -> None:
        self._busy += change
        os.pwrite(self._busy_file.fileno(), self._busy.to_bytes(4), 0)

    def _close(self) -> None:
        for worker in self._idle:
            worker.end()


def _environment() -> dict[str, str]:
    """The user's, in which this Python's commands come first and Madagascar's last."""
    folders = [_SCRIPTS, os.environ.get("PATH", os.defpath)]
    folders += [os.path.join(root, "bin")] if (root := os.environ.get("RSFROOT")) else []
    root = root or os.path.dirname(_SCRIPTS)  # recipes call programs as $RSFROOT/bin/sfNAME
    return {**os.environ, "OPENBLAS_NUM_THREADS": "1", "PATH": os.pathsep.join(folders), "RSFROOT": root}
