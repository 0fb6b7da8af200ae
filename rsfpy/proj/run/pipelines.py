"""Running a flow of our programs inside the worker, with arrays passed in memory."""

import contextlib
import os
import sys
import warnings
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from rsfpy.data.files import replacing
from rsfpy.data.header import open_input
from rsfpy.proj.run.shell_output import WroteItself
from rsfpy.proj.syntax.commands import Kind
from rsfpy.proj.syntax.flow import ParsedFlow
from rsfpy.runner.pipeline import parse_pipeline, run_pipeline
from rsfpy.runner.reporting import plain_warnings


@dataclass
class Pipeline:
    stages: list[list[str]] = field(default_factory=list)
    redirections: dict[str, str] = field(default_factory=dict)  # the files after < and >

    def run(self) -> bool:
        """Return whether the programs had no warning to give."""
        with plain_warnings(), contextlib.suppress(WroteItself), contextlib.ExitStack() as files:
            warned, show = [], warnings.showwarning

            def note(*details: Any, **more: Any) -> None:
                warned.append(details)
                show(*details, **more)

            warnings.showwarning = note
            commands = parse_pipeline(self.stages)
            stdin, stdout = map(self.redirections.get, "<>")
            source = files.enter_context(open_input(stdin)) if stdin else None
            sink = files.enter_context(replacing(stdout)) if stdout else sys.stdout.buffer
            target = Path(stdout) if stdout and stdout != os.devnull else None
            run_pipeline(commands, source, stdin or "the input", sink, target)
            if target and target.is_file() and not sink.tell():
                raise WroteItself
        return not warned


def pipelines_of(flow: ParsedFlow) -> list[Pipeline]:
    """Those of `a < x > y && b | c`, or none if the flow needs more of the shell than that."""
    pipelines = [Pipeline(redirections={"<": flow.stdin} if flow.stdin else {})]
    for stage in flow.stages:
        if not (stage.program and stage.program.is_ours):
            return []
        if stage.joint == "&&":
            pipelines.append(Pipeline())
        elif stage.joint not in ("", "|") or ">" in pipelines[-1].redirections:
            return []
        pipeline, words = pipelines[-1], []
        tokens = iter(stage.tokens(flow.files)[bool(stage.joint) :])
        for token in tokens:
            if token.literal is not None:
                words.append(token.literal)
                continue
            file = next(tokens, token).literal
            allowed = {">"} if pipeline.stages else {"<", ">"}
            if token.text not in allowed - {*pipeline.redirections} or not file or file.startswith("/dev/"):
                return []
            pipeline.redirections[token.text] = file
        if words[0] != stage.program.word:  # NAME=value comes before it
            return []
        pipeline.stages.append(words)
    # A user's program may count on a process of its own wherever the shell has a part.
    if flow.programs(Kind.DECLARED) and any(t.is_operator and t.text != "|" for t in flow.tokens()):
        return []
    if flow.output >= 0:
        if ">" in pipelines[-1].redirections:
            return []
        pipelines[-1].redirections[">"] = flow.stdout or os.devnull
    return pipelines
