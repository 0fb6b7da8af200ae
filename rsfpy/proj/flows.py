"""`Flow` and `Report`."""

import re
from dataclasses import replace
from typing import Any

from rsfpy.errors import require
from rsfpy.machine import cores
from rsfpy.proj.graph.declarations import declaration, warn_here
from rsfpy.proj.graph.directory import Files, current
from rsfpy.proj.graph.jobs import Node
from rsfpy.proj.syntax.parser import parse_flow

_MARKED = re.compile(r"(?<=\s)_(?=\w+=\$\{SOURCES\[\d+\]\})")  # _key=FILE: Madagascar's omp splits it too
_SIDE_OUTPUT = re.compile(r"(?<=\s)\w+=\$\{TARGETS\[(\d+)\]\}(?!\S)")


@declaration
def Flow(
    target: Files,
    source: Files,
    flow: str | None,
    stdout: int = 1,
    stdin: int = 1,
    rsfflow: int = 1,
    suffix: str = ".rsf",
    prefix: str = "sf",
    src_suffix: str = ".rsf",
    split: Any = None,
    *,
    reduce: str = "cat",
    local: int = 0,
    default: bool = True,
    workdir: str | None = None,
    np: int | str | None = 1,
    jobmult: int = 1,
    noderotate: int = 1,
    wall: str = "",
) -> list[Node]:
    """Make targets from sources by a command.

    Parameters
    ----------
    target, source : names in a string, or a list; `source` may be None
    flow : the command, in which $SOURCE, ${SOURCES[1]}, ${TARGETS[1]} and the like stand for files
    stdout : 1 stores standard output as the first target, 0 drops it and -1 leaves it alone
    stdin : whether the first source is standard input
    rsfflow, prefix : whether program names may lack their prefix
    suffix, src_suffix : added to the names of targets and sources that have no dot
    split : [axis, n, sources] runs the flow in pieces along that axis, of the sources with those numbers
    reduce : the program that joins the pieces' results
    local : keep the pieces on this machine, even under CLUSTER=
    default : False leaves the targets, and whatever only they need, out of a plain `scons`
    workdir : a folder to run in, made if need be; $SOURCE and the like are then absolute
    np : the number of processes for Madagascar's MPI programs
    jobmult, noderotate, wall : Madagascar's hints for a batch queue; they have no effect
    """
    if not flow:
        return []
    here = current()
    targets, sources = here.names(target, suffix), here.names(source, src_suffix)
    require(targets, "need a target")
    flow = _without_unkept_outputs(str(flow), len(targets))
    pieces = None
    if split and sources:
        from rsfpy.proj.run.split import Split

        require(all(name.endswith(".rsf") for name in targets), "split= needs targets that are .rsf files")
        require(not workdir, "split= cannot be used with workdir=")
        pieces, flow = Split.parse(split, reduce, local, sources), _MARKED.sub("", flow)
    workdir = str(workdir) if workdir else None
    parsed = parse_flow(
        flow, sources, targets, here.path, bool(stdin), stdout, prefix if rsfflow else "", workdir
    )
    command = f"{parsed.on(sources, targets).text}  # workdir={workdir}" if workdir else parsed.text
    if np and np != 1:
        require(str(np).isdigit() or np == "auto", f"np={np!r} must be a number of processes, or 'auto'")
        if any(stage.program and stage.program.uses_mpi for stage in parsed.stages):
            parsed = replace(parsed, processes=cores() if np == "auto" else int(np))
            command += f"  # np={parsed.processes}"
    if pieces:
        command += f"  # split={list(split)} reduce={reduce!r}"
        parsed.uses.programs.append(str(pieces.reducer.file))
    job = here.job(command, parsed)
    job.split, job.local = pieces, bool(local)
    nodes = here.add(job, targets, sources, parsed.uses.files)
    here.optional.update(() if default else nodes)
    return nodes


def _without_unkept_outputs(flow: str, count: int) -> str:
    """Scripts write `lag=${TARGETS[1]}` even where they keep no such target; SCons leaves it empty."""

    def kept(found: re.Match[str]) -> str:
        if int(found[1]) < count:
            return found[0]
        warn_here(f"{found[0]} is left out: it is not among the {count} targets")
        return ""

    return _SIDE_OUTPUT.sub(kept, flow)


@declaration
def Report(
    name: str, source: Files, flow: str, stdin: int = 1, src_suffix: str = ".rsf", *, page: bool = False
) -> list[Node]:
    """Make `scons NAME` bring the sources up to date, run a command and show what it prints.

    With `page`, that also goes on the page that `scons html` makes.
    """
    here = current()
    if page:
        here.printouts.append(f"Fig/{name}.{len(here.printouts) + 1}.txt")
        Flow(here.printouts[-1:], source, flow, stdin=stdin, src_suffix=src_suffix, default=False)
    sources = here.names(source, src_suffix)
    parsed = parse_flow(flow, sources, [], here.path, bool(stdin), stdout=-1)
    job = here.job(parsed.text, parsed)
    alias = here.alias(name, here.nodes([*sources, *parsed.uses.files]), lambda: job.action(job.run))
    here.reports.append((alias, job))
    return alias
