"""From a flow's text to its `ParsedFlow`."""

import os
import re
import shlex
import shutil
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

from rsfpy.errors import require
from rsfpy.proj.syntax.commands import Kind, Program, find_program, is_rsf_program, our_program
from rsfpy.proj.syntax.flow import ParsedFlow, Stage, Uses
from rsfpy.proj.syntax.lexer import Token, tokenize
from rsfpy.proj.syntax.named_files import mentioned
from rsfpy.proj.syntax.placeholders import FileNames
from rsfpy.proj.syntax.solver_pipelines import quoted_pipeline

_COMMENT_LINE = re.compile(r"^[ \t]*#.*", re.MULTILINE)
_ASSIGNMENT = re.compile(r"\w+=")
_JOINTS = ("|", "|&", "&&", "||", ";", "&", "(")


def parse_flow(
    text: str,
    sources: Sequence[str],
    targets: Sequence[str],
    folder: Path,
    stdin: bool = True,
    stdout: int = 1,
    prefix: str = "sf",
    workdir: str | None = None,
) -> ParsedFlow:
    """The arguments are those of `Flow`, whose SConstruct is in `folder`."""
    require(stdout in (1, 0, -1), f"stdout={stdout} must be 1, 0 or -1")
    if workdir:
        sources, targets = ([os.path.abspath(folder / n) for n in names] for names in (sources, targets))
    files = FileNames(sources, targets, folder / workdir if workdir else folder)
    typed = tokenize(_COMMENT_LINE.sub("", text))
    tokens = list(files.numbered(typed, lambda word: is_rsf_program(word, prefix)))
    if tokens and tokens[-1].text == ";":
        tokens.pop()
    require(tokens, "the flow is empty")
    stages = [_stage(joint, words, files, prefix) for joint, words in _commands(tokens)]
    uses = _uses(stages, files)
    for names in (uses.files, uses.parameter_files, uses.possible_files) if workdir else ():
        names[:] = [os.path.normpath(os.path.join(str(workdir), name)) for name in names]
    return ParsedFlow(stages, files, uses, stdin, stdout, workdir)


def _commands(tokens: Iterable[Token]) -> list[tuple[str, list[Token]]]:
    """For each simple command, the operator before it and its tokens."""
    commands: list[tuple[str, list[Token]]] = [("", [])]
    for token in tokens:
        if token.is_operator and token.text in _JOINTS:
            require(commands[-1][1] or token.text != "|", "a pipe lacks a program on one side")
            commands.append((token.text, []))
        else:
            commands[-1][1].append(token)
    require(commands[-1] != ("|", []), "a pipe lacks a program on one side")
    return commands


def _words(tokens: Sequence[Token]) -> Iterator[int]:
    """The positions of the tokens that are no part of a redirection."""
    redirected = False
    for position, token in enumerate(tokens):
        if not (token.is_operator or redirected):
            yield position
        redirected = token.is_operator and token.text != ")"


def _stage(joint: str, tokens: Sequence[Token], files: FileNames, prefix: str) -> Stage:
    start = next((at for at in _words(tokens) if not _ASSIGNMENT.match(tokens[at].text)), None)
    if start is None:
        return Stage(joint, tokens, None, (), None)
    program = None
    if word := files.fill(tokens[start]).literal:
        # Madagascar completes names only at the start and after | and &&, so `; rm x` is the system's rm.
        completed = joint in ("", "|", "&&") or not shutil.which(word)
        completed &= not _means_the_systems(word, tokens[start + 1 :], files)
        program = find_program(word, files.folder, prefix if completed else "")
    is_solver = bool(program and program.is_solver)
    return Stage(joint, tokens[:start], tokens[start], tokens[start + 1 :], program, is_solver)


def _means_the_systems(word: str, arguments: Sequence[Token], files: FileNames) -> bool:
    """These names were the system's before they were also ours. Ours take key=value, and make datasets."""
    if word not in ("diff", "expand", "fold") or any(_ASSIGNMENT.match(token.text) for token in arguments):
        return False
    return bool(arguments) or not any(target.endswith(".rsf") for target in files.targets)


def _uses(stages: Iterable[Stage], files: FileNames) -> Uses:
    uses, folder = Uses(), files.folder
    words: list[Token] = []  # all but the names of our programs, which are no files whatever lies here
    for stage in stages:
        own = bool(stage.program and stage.program.is_ours)
        words += map(files.fill, [*stage.prelude, stage.name] if stage.name and not own else stage.prelude)
        if stage.program:
            _note_program(stage.program, uses)
        arguments = set(_words(stage.rest)) if stage.program else ()
        for position, token in enumerate(files.fill(token, stage.is_solver) for token in stage.rest):
            word = token.literal if position in arguments else None
            pipeline = quoted_pipeline(word, folder) if word and stage.is_solver else []
            if not pipeline:
                words.append(token)
                _note_arguments([word] if word else [], own, folder, uses)
            for program, inner in pipeline:
                _note_program(program, uses)
                _note_arguments(inner, False, folder, uses)
                named = inner if program.kind is Kind.BUILT_IN else [program.word, *inner]
                words += [Token(shlex.quote(word)) for word in named]
    declared = {*files.sources, *files.targets}
    uses.possible_files = [name for name in dict.fromkeys(mentioned(words)) if name not in declared]
    return uses


def _note_program(program: Program, uses: Uses) -> None:
    if program.file:
        lists = {Kind.INSTALLED: uses.installed, Kind.EXECUTABLE: uses.files}
        lists.get(program.kind, uses.programs).append(program.file)


def _note_arguments(words: Sequence[str], own: bool, folder: Path, uses: Uses) -> None:
    """Arguments may name parameter files, and programs as in `omp bandpass`."""
    for word in words:
        if word.startswith("par="):
            uses.files.append(word.removeprefix("par="))
            uses.parameter_files.append(word.removeprefix("par="))
        elif word.endswith(".py") and (folder / word).is_file():
            uses.programs.append(str(folder / word))
        elif own and (program := our_program(word, folder)):
            _note_program(program, uses)
        elif word.startswith("./") and os.access(folder / word, os.X_OK) and word.endswith((".exe", ".sh")):
            uses.files.append(word)
