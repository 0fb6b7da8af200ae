"""Jobs as SCons sees them. SCons orders and schedules them; their receipts say which are up to date.

A directory therefore has one state, whether it is built from inside or from a parent.
"""

import contextlib
import functools
import os
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any

import SCons.Errors
from SCons.Script import Action, Builder, Environment, GetOption, Scanner, SetOption

from rsfpy.errors import RsfError, checking_parameters
from rsfpy.machine import cores
from rsfpy.proj.graph import arguments, scons_insides, workers
from rsfpy.proj.graph.links import Links
from rsfpy.proj.graph.scons_insides import Node, declared_inputs
from rsfpy.proj.records import earlier_figures, undeclared
from rsfpy.proj.records.code_digest import code_digest
from rsfpy.proj.records.file_records import file_clock, name_in, record_files
from rsfpy.proj.records.receipts import Receipt, load_receipt
from rsfpy.proj.records.removal import discard
from rsfpy.proj.run.tasks import Outcome, Task, Work
from rsfpy.proj.syntax.flow import ParsedFlow, Uses
from rsfpy.proj.syntax.named_files import in_parameter_files

if TYPE_CHECKING:
    from rsfpy.proj.run.split import Split

_makers: dict[Node, "Job"] = {}
after_reading: list[Callable[[], None]] = []  # called once every script has been read


@dataclass(eq=False)
class Job:
    folder: Path
    origin: str  # the line that declared it
    command: str
    work: Work
    targets: list[str] = field(default_factory=list)
    fault: str | None = None  # why it cannot run; said only if it is needed
    split: "Split | None" = None
    local: bool = False  # whether it stays on this machine under CLUSTER=
    nodes: list[Node] = field(default_factory=list)
    linked: list[Node] = field(default_factory=list)  # the targets among the files that it names
    builds_named: bool = True  # whether those are built first
    pictures: "Job | None" = None  # the job that draws this one's figure
    _new_folders: list[str] = field(default_factory=list)
    _others: list[Node] = field(default_factory=list)
    _stale: bool | None = None

    def attach(self, targets: list[Node], sources: list[Node], others: list[Node]) -> None:
        """Become the way to make `targets`, from `sources` and any `others`."""
        env = environment()
        self.nodes = list(env.Job(targets, sources))
        for node in targets:
            scons_insides.share_digests(node)
        env.Precious(targets)  # SCons would delete them even where the receipt shows that they are good
        # SCons consults a decider only about files, so every job depends on at least one.
        env.Depends(targets, [*others, env.fs.File(__file__)])
        self._others = others
        _makers.update(dict.fromkeys(targets, self))
        parents = {parent for name in self.targets if "/" in name for parent in Path(name).parents}
        self._new_folders = [str(parent) for parent in parents if not (self.folder / parent).exists()]

    def detach(self) -> None:
        """Stop being the way to make its targets. What users gave to `Depends` stays."""
        for node in self.nodes:
            del _makers[node]
            scons_insides.unbuild(node, self._others)

    @property
    def uses(self) -> Uses:
        return self.work.uses if isinstance(self.work, ParsedFlow) else Uses()

    @functools.cached_property
    def earlier(self) -> Receipt | None:
        """The receipt from before this build."""
        return load_receipt(self.folder, self.targets[0]) if self.targets else None

    @functools.cached_property
    def code(self) -> str:
        """A digest of its programs, taken once its inputs are built: a program may be one of them."""
        return (
            code_digest(self.uses.programs, self.uses.installed) if isinstance(self.work, ParsedFlow) else ""
        )

    def children(self) -> list[Node]:
        """What is built before this job."""
        ignored = self.nodes[0].ignore or ()
        nodes = dict.fromkeys(
            [*(used for node in self.nodes for used in declared_inputs(node)), *self.linked]
        )
        return [
            node for node in nodes if node not in ignored and getattr(node, "abspath", __file__) != __file__
        ]

    def named_paths(self, recall: bool = True) -> list[str]:
        """Paths that the command may use. `recall` adds those that it was seen to read last time."""
        names = [*self.uses.possible_files, *in_parameter_files(self.uses.parameter_files, self.folder)]
        if recall and (receipt := self.earlier) and receipt.command == self.command:
            names += [record.path for record in receipt.found if not record.header]
        return [os.path.normpath(os.path.join(self.folder, name)) for name in dict.fromkeys(names)]

    def is_stale(self) -> bool:
        """Asked only after the job's inputs have been brought up to date."""
        if self._stale is None:
            receipt = self.earlier
            # In a dry run the inputs have not really been remade.
            pending = GetOption("no_exec") and any(job._stale for job in map(maker, self.children()) if job)
            self._stale = bool(pending or self.nodes[0].always_build) or not (
                receipt
                and (receipt.command, receipt.code) == (self.command, self.code)
                and (receipt.checked or not checking_parameters())
                and receipt.holds(self.folder, self._inputs(), self.targets)
                and self._knows_all_files(receipt)
            )
            if self._stale and receipt and receipt.settings is not None and receipt.outputs:
                arguments.warn_of_replacing(receipt.settings, self.folder)
        return self._stale

    def make(self) -> None:
        if not self.is_stale():
            return
        watch = undeclared.Watch(self.folder, self.named_paths(recall=False), _links().targets, self.earlier)
        if self.pictures:
            earlier_figures.set_aside(self.folder, self.targets[0])
        discard(self.folder, self.targets)
        inputs, start = record_files(self.folder, self._inputs()), file_clock()
        receipt = Receipt(
            self.command, self.code, inputs, [], False, settings=arguments.in_force(self.folder)
        )
        receipt.call = arguments.call_for(self.folder)
        receipt.folders = sorted({*self._new_folders, *(self.earlier.folders if self.earlier else ())})
        try:
            outcome = self.run()
            receipt.checked = outcome.checked or checking_parameters()
            receipt.outputs = record_files(self.folder, self.targets, since=start)
            for record in receipt.outputs:
                record.created &= all(record.path != used.path for used in inputs)
            programs = set(map(os.path.abspath, self.uses.programs))  # `code` stands for these
            watch.complete(
                receipt, {f: fate for f, fate in outcome.opened.items() if f not in programs}, start
            )
            if self.pictures:
                earlier_figures.keep_if_changed(self.folder, self.targets[0])
            receipt.save(self.folder, self.targets)
        except BaseException:
            discard(self.folder, self.targets, since=start)
            receipt.outputs = []
            with contextlib.suppress(OSError, RsfError):  # a log of the failure stays until `scons -c`
                watch.complete(receipt, {}, start)
                if receipt.byproducts:
                    receipt.save(self.folder, self.targets)
            raise
        finally:
            if self.pictures:
                self.pictures.withdraw()

    def withdraw(self) -> None:
        """Remove the targets if their sources have changed, since this build may not go on to them."""
        if (receipt := self.earlier) and not all(record.holds(self.folder) for record in receipt.inputs):
            discard(self.folder, [r.path for r in receipt.outputs if r.holds(self.folder)])

    def run(self) -> Outcome:
        if self.fault:
            raise RsfError(self.fault)
        workers.begin()
        if isinstance(self.work, ParsedFlow):
            split = self.split
            if not (split or self.local) and os.environ.get("RSF_CLUSTER"):
                from rsfpy.proj.run.split import Split

                split = Split.for_cluster(self.work)
            if split:
                return split.run(self.work, workers.pool(), GetOption("num_jobs"))
        return workers.pool().run(Task(self.work, self.folder, self.targets, self.uses.programs))

    def action(self, step: Any) -> Any:
        """Call `step`; return nothing, or the error for SCons to print as one line."""
        try:
            step()
        except RsfError as error:
            return SCons.Errors.BuildError(errstr=f"{self.origin}: {error}")
        except OSError as error:
            return SCons.Errors.BuildError(errstr=f"{self.origin}: {error.filename}: {error.strerror}")
        return None

    def _knows_all_files(self, receipt: Receipt) -> bool:
        """Whether no file has appeared under a name or a pattern that the command uses."""
        if not (files := undeclared.existing(self.named_paths(recall=False), _links().targets)):
            return True
        records = (*receipt.inputs, *receipt.outputs, *receipt.found, *receipt.byproducts)
        return {os.path.normpath(self.folder / record.path) for record in records}.issuperset(files)

    def _inputs(self) -> list[str]:
        recalled = self._recalled()
        paths = (node.abspath for node in self.children() if node not in recalled)
        return [name_in(self.folder, path) for path in paths if not os.path.isdir(path)]

    def _recalled(self) -> list[Node]:
        """Linked targets that only the last run revealed. They stay in the receipt's `found`."""
        if not (self.linked and self.earlier):
            return []
        found = {os.path.normpath(self.folder / record.path) for record in self.earlier.found}
        return [
            node
            for node in self.linked
            if node.abspath in found and node.abspath not in self.named_paths(False)
        ]


def maker(node: Node) -> Job | None:
    return _makers.get(node)


def target_at(path: str) -> Node | None:
    return next((node for node in _makers if node.abspath == path), None)


@functools.cache
def _links() -> Links:
    """First needed when SCons begins to build, and so has read every script."""
    jobs = list(dict.fromkeys(_makers.values()))
    links = Links(environment().fs.Top, _makers, jobs)
    for job in jobs:
        if job.earlier and job.earlier.byproducts:
            undeclared.adopt(job.folder, job.earlier)
    arguments.warn_of_unread()
    for step in after_reading:
        step()
    return links


def _linked(env: Any, folder: Node, targets: list[Node], *_: Any) -> tuple[Node, ...]:
    """SCons asks again whenever a job's input has been built."""
    links, job = _links(), _makers[targets[0]]
    if job.uses.parameter_files and any(node.has_builder() for node in job.children()):
        links.renew(job)
    return tuple(job.linked)


@functools.cache
def environment() -> Any:
    """The one SCons environment of the build."""
    SetOption("num_jobs", cores())  # -j on the command line wins
    os.environ.update(
        {f"RSF_{key}": arguments.ARGUMENTS[key] for key in arguments.OWN if key in arguments.ARGUMENTS}
    )
    workers.pool().watch_signals()
    # SCons remembers a scanner's result for each search path, so the links are given as that path.
    scanner = Scanner(lambda node, env, path: list(path), path_function=_linked)
    builder = Builder(action=Action(_make, strfunction=_announce), target_scanner=scanner)
    env = Environment(tools=[], BUILDERS={"Job": builder})
    scons_insides.prove(env)
    env.Decider(lambda dependency, target, *_: (job := maker(target)) is None or job.is_stale())
    return env


def _make(target: list[Node], source: list[Node], env: Any) -> Any:
    job = _makers[target[0]]
    return job.action(job.make)


def _announce(target: list[Node], source: list[Node], env: Any) -> str | None:
    job = _makers[target[0]]
    return job.command if job.is_stale() else None
