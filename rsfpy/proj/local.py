"""`Program`: a user's own program, in Python or in C."""

import os
import re
import shlex
from pathlib import Path

from SCons.Util import flatten

from rsfpy.errors import require
from rsfpy.proj.directory import Files, current, declaration
from rsfpy.proj.jobs import Node
from rsfpy.proj.recipe import Recipe

_INCLUDE = re.compile(rb'^\s*#\s*include\s*"([^"]+)"', re.MULTILINE)
_FLAGS = {"CCFLAGS": "", "CFLAGS": "", "CPPPATH": "-I", "LINKFLAGS": "", "LIBPATH": "-L", "LIBS": "-l"}


@declaration
def Program(target: Files, source: Files = None, **options: Files) -> list[Node]:
    """Return a list with the file to name among a Flow's sources and to run as ./${SOURCES[1]}.

    A Python file is used as it is. C files are compiled against the Madagascar at $RSFROOT, with
    SCons's options CC, CCFLAGS, CFLAGS, CPPPATH, LINKFLAGS, LIBPATH, LIBS and PROGSUFFIX.
    """
    here = current()
    sources = here.names(source or target, ".c")
    require(sources, "Program needs a file")
    if sources[0].endswith(".py"):
        nodes = here.nodes(sources[:1])
        require((here.path / sources[0]).is_file() or nodes[0].has_builder(), f"{sources[0]}: no such file")
        return nodes
    for name in sources:
        require(name.endswith(".c"), f"{name}: Program takes Python (.py) and C (.c) files")
    for key in options:
        require(key in (*_FLAGS, "CC", "PROGSUFFIX"), f"Program has no option {key}")
    executable = os.path.splitext(here.names(target, "")[0])[0] + options.get("PROGSUFFIX", ".exe")
    flags = [mark + word for key, mark in _FLAGS.items() for word in _words(options.get(key))]
    madagascar = _madagascar_flags()
    compiler = _words(options.get("CC") or os.environ.get("CC") or "cc")
    words = [*compiler, "-O2", "-o", executable, *sources, *flags, *madagascar]
    job = here.job_for(Recipe(shlex.join(words), script=[shlex.join(words)], searched=compiler[:1]))
    if not madagascar:
        job.fault = (
            f"{sources[0]} needs Madagascar's C library, and there is none at $RSFROOT. Set RSFROOT, "
            "or write the program as a Python function under @rsfpy.program "
            f"and use Program('{sources[0][:-2]}.py')"
        )
    nodes = here.add(job, [executable], sources, _headers(sources, here.path))
    here.optional.update(() if madagascar else nodes)
    return nodes


def _words(value: Files) -> list[str]:
    return shlex.split(value) if isinstance(value, str) else [str(word) for word in flatten([value or []])]


def _madagascar_flags() -> list[str]:
    """What compiles and links against Madagascar; nothing if there is none."""
    root = Path(os.environ.get("RSFROOT") or os.devnull).absolute()
    library = next((name for name in ("drsf", "rsf") if any(root.glob(f"lib/lib{name}.*"))), None)
    if not (library and (root / "include" / "rsf.h").is_file()):
        return []
    flags = [f"-I{root}/include", f"-L{root}/lib", f"-Wl,-rpath,{root}/lib", f"-l{library}", "-lm"]
    if any(any(Path("/usr").glob(f"{folder}/libtirpc.so")) for folder in ("lib*", "lib/*")):  # XDR left glibc
        flags += ["-I/usr/include/tirpc", "-ltirpc"]
    return flags


def _headers(sources: list[str], folder: Path) -> list[str]:
    """The user's files that the sources include, directly or not."""
    files = list(sources)
    for name in files:
        content = (folder / name).read_bytes() if (folder / name).is_file() else b""
        for included in _INCLUDE.findall(content):
            header = os.path.normpath(Path(name).parent / os.fsdecode(included))
            if header not in files and (folder / header).is_file():
                files.append(header)
    return files[len(sources) :]
