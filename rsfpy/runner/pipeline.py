"""Running programs one after another in this process, with blocks of samples passed in memory."""

import contextlib
import io
import sys
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any, BinaryIO, get_args

from rsfpy.data.files import binary_path, default_datapath
from rsfpy.data.header import finish_pipe
from rsfpy.errors import RsfError, require
from rsfpy.messages import ProgressBar
from rsfpy.params.types import bare, is_dataset
from rsfpy.runner.command import Command, parse_command
from rsfpy.runner.reporting import blamed

_NOTHING = "returned nothing; end the function with `return` and its result"


def parse_pipeline(stages: Sequence[Sequence[str]]) -> list[Command]:
    commands = []
    for words in stages:
        with blamed(words[0] if words[0].startswith("sf") or words[0].endswith(".py") else f"sf{words[0]}"):
            commands.append(parse_command(words))
    return commands


def run_pipeline(
    commands: Sequence[Command],
    source: BinaryIO | None,
    source_name: str,
    sink: BinaryIO,
    target: Path | None,
) -> None:
    """Read `source` and write to `sink`, which is the file `target` if that is known."""
    # A print() in a program must not end up among its samples.
    with ProgressBar() as progress, contextlib.redirect_stdout(sys.stderr):
        with blamed(commands[0].program.command):
            value = _read(commands[0], source, source_name)
        value = evaluate(commands, value, progress)
        with blamed(commands[-1].program.command):
            _write(commands[-1], value, sink, target)
            sink.flush()
            if source and not source.seekable() and isinstance(value, str | Iterator):
                finish_pipe(source, source_name)  # a report may have needed only the header


def evaluate(commands: Sequence[Command], value: Any, progress: ProgressBar) -> Any:
    """The output of the last command. A dataset's samples are computed as they are taken from it."""
    for position, command in enumerate(commands):
        with blamed(command.program.command):
            value = _run(command, value, progress, piped=position > 0)
            if position < len(commands) - 1 and "--out" in command.storage:
                value = _stored(command, value)
            if value is None and not command.program.builtin and position + 1 < len(commands):
                require(not commands[position + 1].program.input, _NOTHING)
    return value


def _read(command: Command, source: BinaryIO | None, name: str) -> Any:
    if source is None or not (declared := command.program.input):
        return None
    kind = bare(declared.hint)
    if not is_dataset(kind):
        return kind.read_stream(source, name)
    from rsfpy.data.rsf import read_stream

    return read_stream(source, name)


def _run(command: Command, value: Any, progress: ProgressBar, piped: bool) -> Any:
    program = command.program
    arguments = list[Any](command.taken_words(fed=value is not None))
    history = getattr(value, "history", None)
    if declared := program.input:
        kind = bare(declared.hint)
        if is_dataset(type(value)) and is_dataset(kind):
            from rsfpy.runner.watched import as_piped, watched

            value = as_piped(value) if piped else watched(value, program.command, progress)
        elif piped and not isinstance(value, kind):
            require(hasattr(kind, "read_stream"), "the program before it in the pipe does not give a dataset")
            pipe = io.BytesIO()
            _write(command, value, pipe, None)
            pipe.seek(0)
            value = kind.read_stream(pipe, "the input")
        if value is not None or (program.positional and (len(program.positional) > 1 or not arguments)):
            arguments.insert(0, value)
    result = program.run(arguments, command.values)
    if result is None and program.returns not in (None, Any, type(None)):
        require(type(None) in get_args(program.returns), _NOTHING)
    if not is_dataset(type(result)):
        return result
    from rsfpy.runner.watched import watched

    result = watched(result, program.command, progress)
    result.history = (*(result.history if history is None else history), command.text)
    return result


def _write(command: Command, value: Any, sink: BinaryIO, target: Path | None) -> None:
    binary = is_dataset(type(value)) or hasattr(value, "write_stream")
    require(not (binary and sink.isatty()), "the output is binary; send it to a file (> out.rsf) or a pipe")
    if is_dataset(type(value)):
        from rsfpy.data.rsf import write_stream

        write_stream(sink, value, _binary(command, target))
    elif hasattr(value, "write_stream"):
        value.write_stream(sink)
    elif isinstance(value, str | Iterator):
        for part in [value] if isinstance(value, str) else value:
            sink.write(part.encode("utf-8", "surrogateescape"))
    elif value is not None:
        raise RsfError(f"returned a {type(value).__name__}; need a Dataset, an Operator, a figure or text")
    elif target and target.suffix in (".rsf", ".vpl") and not command.program.builtin:
        require(target.is_file() and target.stat().st_size, _NOTHING)  # it may have written the file by name


def _stored(command: Command, value: Any) -> Any:
    """Write the file that out= names in the middle of a pipeline, as a shell's pipe would."""
    if not (is_dataset(type(value)) and (binary := _binary(command, None))):
        return value
    from rsfpy.data.rsf import read_stream, write_stream

    write_stream(header := io.BytesIO(), value, binary)
    return read_stream(io.BytesIO(header.getvalue()), value.name)


def _binary(command: Command, target: Path | None) -> Path | None:
    if chosen := command.storage.get("--out"):
        inside = chosen == "stdout" or (target and Path(chosen).resolve() == target.resolve())
        return None if inside else Path(chosen).absolute()
    datapath = command.storage.get("datapath") or default_datapath()
    return binary_path(target, datapath) if target and datapath else None
