"""Programs as commands: `sfvscan ...`, `rsfpy vscan ...` and `rsfpy ./hradon.py ...`."""

import contextlib
import gc
import os
import signal
import stat
import sys
from pathlib import Path
from typing import BinaryIO

import rsfpy
from rsfpy.data.header import path_of
from rsfpy.errors import CutShort
from rsfpy.machine import keep_freed_memory
from rsfpy.params.declaration import REQUIRED, Program
from rsfpy.runner import pipes, registry
from rsfpy.runner.command import Command, parse_command
from rsfpy.runner.pipeline import run_pipeline
from rsfpy.runner.reporting import Failure, blamed, plain_warnings


def main(program: Program | None = None) -> None:
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # the kernels bring their own threads
    words = [sys.argv[0] if program else Path(sys.argv[0]).name, *sys.argv[1:]]
    if words[0] in ("rsfpy", "-c", "__main__.py"):
        words = words[1:] if words[1:] not in ([], ["-h"], ["--help"]) else ["doc"]
    if words == ["--version"]:
        print(f"rsfpy {rsfpy.__version__}")
        return
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    gc.set_threshold(200_000)  # imports make many objects and little garbage
    pipes.mark_output(failed=False)
    try:
        with plain_warnings():
            _execute(words, program)
        gc.freeze()  # or the last collection takes as long as a small job
    except Failure as failure:
        pipes.mark_output(failed=True)
        explained = isinstance(failure.__context__, CutShort) and pipes.writer_failed()
        sys.exit(1 if explained else str(failure))
    except BrokenPipeError:  # the reader has all that it wants
        os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
    except KeyboardInterrupt:
        sys.exit(128 + signal.SIGINT)


def _execute(words: list[str], program: Program | None) -> None:
    with blamed(f"sf{words[0]}" if words[0] in registry.builtin_files() else words[0]):
        program = program or registry.load(words[0])
        idle = len(words) == 1 and os.isatty(0) and program.name not in ("doc", "view")
        if idle or {"-h", "--help"} & set(words[1:]):
            from rsfpy.runner.manual import manual

            print(manual(program), flush=True)
            return
        command = parse_command(words, program)
        source, sink = _standard_input(command), sys.stdout.buffer
    if "numpy" in sys.modules:
        keep_freed_memory()
    name = os.path.relpath(path) if source and (path := path_of(source)) else "the input"
    target = path_of(sink)
    start = os.fstat(1).st_size
    try:
        run_pipeline([command], source, name, sink, target)
    except BaseException:
        if target:  # the shell made the file, so the most that we can do is leave it empty
            os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
            with contextlib.suppress(OSError):
                os.truncate(target, start)
        raise


def _standard_input(command: Command) -> BinaryIO | None:
    """Standard input, unless the program can do without it and there is nothing in it."""
    declared = command.program.input
    if not declared or os.isatty(0) or command.values.get("nostdin", "n").startswith("y"):
        return None
    program = command.program
    needed = declared.default is REQUIRED and declared is not program.more_positional
    # Words name the input, unless they are of another kind, as the keys after `get` are.
    others = needed and program.more_positional and program.more_positional.hint != declared.hint
    named = program.positional == [declared] and command.words and not others
    keyed = any(key in command.values and program.lookup(key) for key in ("tape", "input"))
    mode = os.fstat(0).st_mode
    if named and (stat.S_ISFIFO(mode) or stat.S_ISREG(mode)):  # then it may be a stray word
        named = command.names_a_file
    if named or (not needed and keyed):
        return None
    if stat.S_ISFIFO(mode) and not sys.stdin.buffer.peek(1):  # type: ignore[union-attr]
        if needed or pipes.writer_failed():
            raise CutShort("the input is empty: nothing came through the pipe")
        return None
    return sys.stdin.buffer if needed or stat.S_ISREG(mode) or stat.S_ISFIFO(mode) else None
