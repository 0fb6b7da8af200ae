"""The words of one command, sorted into positional words and key=value parameters."""

import os
import re
import shlex
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Literal, get_origin

from rsfpy.errors import RsfError, require, stray
from rsfpy.params.declaration import REQUIRED, Program
from rsfpy.params.types import bare, convert
from rsfpy.runner import registry
from rsfpy.runner.parfile import Setting, settings

_PAIR = re.compile(r"((?:--)?[^\s=/\"'#]+)=(.*)", re.DOTALL)
_STORAGE = ("datapath", "--out")  # any program takes these


@dataclass
class Command:
    program: Program
    text: str  # as recorded in headers
    words: list[str] = field(default_factory=list)
    values: dict[str, str] = field(default_factory=dict)
    storage: dict[str, str] = field(default_factory=dict)

    @property
    def names_a_file(self) -> bool:
        """Whether the first word is a file, or is meant for one."""
        return any(os.path.exists(word) or re.search(r"/|\.[A-Za-z]", word) for word in self.words[:1])

    def taken_words(self, fed: bool) -> list[str]:
        """The words that the program has a place for, after its input if that is `fed` to it.

        Madagascar passes over the others, so they get a warning, unless one is half of a key=value.
        """
        if self.program.more_positional:
            return self.words
        source = self.program.input
        settled = source is not None and (fed or not (source.default is REQUIRED or self.names_a_file))
        places = len(self.program.positional) - settled
        draws = getattr(self.program.returns, "__name__", "") == "Figure"  # then no number can change
        for word in self.words[places:]:
            complaint = f"unexpected word {word!r}: parameters are written key=value"
            require(draws or not (word.startswith("=") or self.program.lookup(word)), complaint)
            if word != "-":  # which means no input
                stray(complaint)
        return self.words[:places]


def parse_command(words: Sequence[str], program: Program | None = None) -> Command:
    """`words[0]` names the program. The last value of a key wins, and par=FILE stands for its contents."""
    program = program or registry.load(words[0])
    shown = [program.command if program.builtin else words[0]]
    command = Command(program, " ".join([*shown, *map(_shown, words[1:])]))
    typed = []
    filed: dict[str, Setting] = {}
    for word in words[1:]:
        if not (pair := _PAIR.fullmatch(word)):
            command.words.append(word)
        elif pair[1] == "par":
            for setting in settings(Path(pair[2])):
                command.values[setting.key], filed[setting.key] = setting.value, setting
        else:
            value = pair[2]
            quoted = len(value) > 1 and value[0] == value[-1] == '"' and '"' not in value[1:-1]
            command.values[pair[1]] = value[1:-1] if quoted else value
            typed.append(pair[1])
            filed.pop(pair[1], None)
    for setting in filed.values():
        _check_setting(program, setting)
    if _out_names_the_binary(command):
        command.values["--out"] = command.values.pop("out")
    command.storage = {key: command.values.pop(key) for key in _STORAGE if key in command.values}
    # One parameter file often serves several programs, so only typed keys can be typos.
    check_keys(program, {key: command.values[key] for key in typed if key in command.values})
    return command


def check_keys(program: Program, values: Mapping[str, object]) -> None:
    for complaint in program.complaints(values):
        stray(complaint)


def read_parameter_file(path: Path) -> dict[str, str]:
    return {setting.key: setting.value for setting in settings(path)}


def _check_setting(program: Program, setting: Setting) -> None:
    """Find the faults of a parameter file's entry while its line is still known."""
    key, value, place = setting
    if parameter := program.lookup(key):
        kind = bare(parameter.value_hint)
        if kind in (int, float, bool) or get_origin(kind) in (list, Literal):
            try:
                convert(value, parameter.value_hint)
            except RsfError as error:
                raise RsfError(f"{place}: {key}={value} {error}") from None
        return
    if refusal := program.refusal(key, value):  # it may be meant for another program that reads the file
        stray(f"{place}: {refusal}")
    for meant in (key.lower(), key.upper()):
        if meant != key and (program.lookup(meant) or meant in ("par", "out", *_STORAGE)):
            stray(f"{place}: unknown parameter {key}=; did you mean {meant}=?")


def _out_names_the_binary(command: Command) -> bool:
    """As in Madagascar it does, unless the program has its own use for out= or writes no samples."""
    program, values = command.program, command.values
    if "out" not in values or values["out"] == "stdout":
        return "out" in values
    if program.lookup("out"):
        return False
    if program.more_keywords:  # it may be an operator's parameter, or a variable of `math`
        others = (value for key, value in values.items() if key != "out")
        if command.words or any(re.search(r"(?<![\w./])out(?![\w./])", value) for value in others):
            return False
    result = bare(program.returns)
    return not (result in (str, Iterator[str], type(None)) or hasattr(result, "write_stream"))


def _shown(word: str) -> str:
    key, mark, value = word.partition("=")
    return f"{key}={shlex.quote(value)}" if mark else shlex.quote(word)
