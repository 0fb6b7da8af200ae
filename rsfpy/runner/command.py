"""The words of one command, sorted into positional words and key=value parameters."""

import re
import shlex
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

from rsfpy.data import text
from rsfpy.data.header import open_input
from rsfpy.errors import require, stray
from rsfpy.runner import registry
from rsfpy.runner.declaration import Program

_PAIR = re.compile(r"((?:--)?[^\s=/\"'#]+)=(.*)", re.DOTALL)
_STORAGE = ("datapath", "--out")  # any program takes these


@dataclass
class Command:
    program: Program
    text: str  # as recorded in headers
    words: list[str] = field(default_factory=list)
    values: dict[str, str] = field(default_factory=dict)
    storage: dict[str, str] = field(default_factory=dict)


def parse_command(words: Sequence[str], program: Program | None = None) -> Command:
    """`words[0]` names the program. The last value of a key wins, and par=FILE stands for its contents."""
    program = program or registry.load(words[0])
    shown = [program.command if program.builtin else words[0]]
    command = Command(program, " ".join([*shown, *map(_shown, words[1:])]))
    typed = []
    for word in words[1:]:
        if not (pair := _PAIR.fullmatch(word)):
            command.words.append(word)
        elif pair[1] == "par":
            command.values |= read_parameter_file(Path(pair[2]))
        else:
            value = pair[2]
            quoted = len(value) > 1 and value[0] == value[-1] == '"' and '"' not in value[1:-1]
            command.values[pair[1]] = value[1:-1] if quoted else value
            typed.append(pair[1])
    if command.values.get("out") == "stdout":
        command.values["--out"] = command.values.pop("out")
    command.storage = {key: command.values.pop(key) for key in _STORAGE if key in command.values}
    # One parameter file often serves several programs, so only typed keys can be typos.
    check_keys(program, [key for key in typed if key in command.values])
    return command


def check_keys(program: Program, keys: Sequence[str]) -> None:
    for complaint in program.complaints(keys):
        stray(complaint)


def read_parameter_file(path: Path, parents: tuple[Path, ...] = ()) -> dict[str, str]:
    require(path.resolve() not in parents, f"par={path} includes itself")
    with open_input(path) as stream:
        content = text.decode(stream.read())
    require("\0" not in content, f"par={path} is not text (UTF-16 needs a byte-order mark)")
    content = content.translate({0x201C: '"', 0x201D: '"'})
    content = re.sub(r"(?<=\w)[^\S\n]+=[^\S\n]*|(?<=\w)=[^\S\n]+(?=[^\s=#]+(?:\s|$))", "=", content)
    values: dict[str, str] = {}
    for key, value in text.pairs(content):
        values |= (
            read_parameter_file(Path(value), (*parents, path.resolve())) if key == "par" else {key: value}
        )
    return values


def _shown(word: str) -> str:
    key, mark, value = word.partition("=")
    return f"{key}={shlex.quote(value)}" if mark else shlex.quote(word)
