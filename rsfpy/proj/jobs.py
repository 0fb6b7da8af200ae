"""Jobs as SCons sees them. SCons orders and schedules them; their receipts say which are up to date.

A directory therefore has one state, whether it is built from inside or from a parent.
"""

import functools
import os
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any

import SCons.Errors
from SCons.Script import ARGUMENTS, Action, Builder, Environment, GetOption, SetOption

from rsfpy.errors import RsfError, checking_parameters
from rsfpy.machine import cores
from rsfpy.proj.pool import Pool
from rsfpy.proj.receipts import Receipt, discard, file_clock, load_receipt, record_files

if TYPE_CHECKING:
    from rsfpy.proj.split import Split

Node = Any  # SCons has no type annotations to speak of
_makers: dict[Node, "Job"] = {}


@dataclass(eq=False)
class Job:
    folder: Path
    origin: str  # the line that declared it
    command: str
    request: dict[str, Any]  # what a worker is asked to do
    targets: list[str] = field(default_factory=list)
    code: str = ""
    programs: list[str] = field(default_factory=list)
    fault: str | None = None  # why it cannot run; said only if it is needed
    split: "Split | None" = None
    nodes: list[Node] = field(default_factory=list)
    _stale: bool | None = None

    def attach(self, targets: list[Node], sources: list[Node], others: list[Node]) -> None:
        """Become the way to make `targets`, from `sources` and any `others`."""
        env = environment()
        self.nodes = list(env.Job(targets, sources))
        env.Precious(targets)  # SCons would delete them even where the receipt shows that they are good
        # SCons consults a decider only about files, so every job depends on at least one.
        env.Depends(targets, [*others, env.fs.File(__file__)])
        _makers.update(dict.fromkeys(targets, self))

    def is_stale(self) -> bool:
        """Asked only after the job's inputs have been brought up to date."""
        if self._stale is None:
            receipt = load_receipt(self.folder, self.targets[0])
            # In a dry run the inputs have not really been remade.
            pending = GetOption("no_exec") and any(job._stale for job in map(maker, self._children()) if job)
            self._stale = bool(pending or self.nodes[0].always_build) or not (
                receipt
                and (receipt.command, receipt.code) == (self.command, self.code)
                and (receipt.checked or not checking_parameters())
                and receipt.holds(self.folder, self._inputs(), self.targets)
            )
        return self._stale

    def make(self) -> None:
        if not self.is_stale():
            return
        discard(self.folder, self.targets)
        inputs, start = record_files(self.folder, self._inputs()), file_clock()
        try:
            checked = self.run() or checking_parameters()
            outputs = record_files(self.folder, self.targets, since=start)
            for record in outputs:
                record.created &= all(record.path != used.path for used in inputs)
            Receipt(self.command, self.code, inputs, outputs, checked).save(self.folder, self.targets)
        except BaseException:
            discard(self.folder, self.targets, since=start)
            raise

    def run(self) -> bool:
        if self.fault:
            raise RsfError(self.fault)
        if self.split:
            return self.split.run(self.folder, pool(), GetOption("num_jobs"))
        return pool().run(self.request | {"folder": str(self.folder), "targets": self.targets}, self.programs)

    def action(self, step: Any) -> Any:
        """Call `step`; return nothing, or the error for SCons to print as one line."""
        try:
            step()
        except RsfError as error:
            return SCons.Errors.BuildError(errstr=f"{self.origin}: {error}")
        except OSError as error:
            return SCons.Errors.BuildError(errstr=f"{self.origin}: {error.filename}: {error.strerror}")
        return None

    def _children(self) -> list[Node]:
        return [
            node
            for node in dict.fromkeys(self.nodes[0].children())
            if getattr(node, "abspath", __file__) != __file__
        ]

    def _inputs(self) -> list[str]:
        paths = (Path(node.abspath) for node in self._children())
        return [name_in(self.folder, path) for path in paths if not path.is_dir()]


def maker(node: Node) -> Job | None:
    return _makers.get(node)


def name_in(folder: Path, path: Path) -> str:
    return str(path.relative_to(folder) if path.is_relative_to(folder) else path)


@functools.cache
def pool() -> Pool:
    return Pool()


@functools.cache
def environment() -> Any:
    """The one SCons environment of the build."""
    SetOption("num_jobs", cores())  # -j on the command line wins
    os.environ.update(
        {f"RSF_{key}": ARGUMENTS[key] for key in ("CHECKPAR", "DEVICE", "CLUSTER") if key in ARGUMENTS}
    )
    pool().watch_signals()
    env = Environment(tools=[], BUILDERS={"Job": Builder(action=Action(_make, strfunction=_announce))})
    env.Decider(lambda dependency, target, *_: (job := maker(target)) is None or job.is_stale())
    return env


def _make(target: list[Node], source: list[Node], env: Any) -> Any:
    job = _makers[target[0]]
    return job.action(job.make)


def _announce(target: list[Node], source: list[Node], env: Any) -> str | None:
    job = _makers[target[0]]
    return job.command if job.is_stale() else None
