"""The operator behind a solver's first word: a pipeline of linear programs, or an executable with adj=."""

import contextlib
import functools
import os
import shlex
from collections.abc import Collection, Mapping
from typing import Any, NamedTuple

import numpy as np

from rsfpy.data.dataset import Dataset, shape_of
from rsfpy.errors import RsfError, require, warn
from rsfpy.linear.operator import Operator
from rsfpy.params.declaration import Program
from rsfpy.params.types import convert
from rsfpy.runner import registry
from rsfpy.runner.command import check_keys, parse_command
from rsfpy.runner.executables import by_calls, executable

_OWN = "op."  # op.eps=2 is the operator's eps=, whatever the solver takes
_SOLVER_FIRST = ("radon", "pradon")  # their eps= and niter= belong to an inverse that a solver does not use
_COMMON = ("mod", "dat", "niter", "verb", "seed")  # as in Madagascar, both programs see these


class _Stage(NamedTuple):
    program: Program
    values: Mapping[str, Any]

    def operator(self, given: Dataset, from_output: bool) -> Operator:
        """What the stage does, planned from a dataset like its input or like its output."""
        program, reversed_ = self.program, convert(self.values.get("adj", False), bool)
        needs_input = from_output and not program.lookup("adj")
        require(
            not needs_input,
            f"need mod= (a file with the axes of the model), since {program.name} has no adj=",
        )
        operator = program.evaluate([given], program.linear_values(self.values, from_output != reversed_))
        require(operator is not None, f"{program.command} returned nothing; does it end with `return`?")
        require(isinstance(operator, Operator), f"{program.command} is not linear with these parameters")
        return operator.H if reversed_ else operator


class OperatorSource:
    """An `Operator`, a linear program, a pipeline of them in quotes, or an executable that takes adj=."""

    shown_as = "programs"

    def __init__(self, source: Any) -> None:
        self._source, self._stages = source, list[_Stage]()
        if isinstance(source, Program) or (isinstance(source, str) and registry.program_file(source)):
            self._source = source if isinstance(source, Program) else registry.load(source)
            self._stages = [_Stage(self._source, {})]
        elif isinstance(source, str) and not os.path.isfile(source) and set(source) & set("| \n"):
            self._stages = _parsed(source)
        for program, _ in self._stages:
            require(program.linear or program.lookup("adj"), f"{program.command} is not a linear program")

    @classmethod
    def parse(cls, source: Any) -> "OperatorSource":
        return cls(source)

    def claim(self, values: Mapping[str, Any], solvers: Collection[str]) -> dict[str, Any]:
        """The parameters, with those that both programs declare marked as the operator's where they are."""
        source, claimed = self._source, dict(values)
        for key in (key for key in values if key in solvers and _OWN + key not in values):
            if isinstance(source, Program) and source.lookup(key):
                if not (source.builtin and source.name in _SOLVER_FIRST):
                    claimed[_OWN + key] = values[key] if key in _COMMON else claimed.pop(key)
            elif key == "eps" and isinstance(source, str) and not self._stages:
                warn(f"eps= damps the inversion and does not reach {source}; its own is written op.eps=")
        return claimed

    def operator(self, options: Mapping[str, Any], data: Dataset, model: Dataset | None) -> Operator:
        """The operator from datasets like `model` to those like `data`."""
        source, options = self._source, {key.removeprefix(_OWN): value for key, value in options.items()}
        if options.pop("adj", None) is not None:
            warn("adj= has no effect here: the solver applies the operator both ways")
        data.expect("float", "double", "complex")
        if isinstance(source, Operator):
            require(not options, f"unknown parameter {next(iter(options), '')}=")
            return _fitted(source, data, model)
        if data.kind == "double":  # programs work in single precision, unless their operator says otherwise
            data = data.map(np.asarray, 0, dtype=np.float32)
        if not self._stages:
            return by_calls(executable(str(source), options), data, model)
        stages = self._given(options)
        if isinstance(source, Program) and source.lookup("adj") and not source.linear:
            result = source.evaluate([data], source.linear_values(options, True))
            if isinstance(result, Dataset):  # a program that applies its operator itself
                return by_calls(
                    lambda x, adj: source.run([x], source.linear_values(options, adj)), data, model
                )
        # Stages are planned backward from the data; with a model, forward up to the last that prefers that.
        split = max((k for k, stage in enumerate(stages, 1) if stage.program.prefers_input), default=0)
        early, late = (stages[:split], stages[split:]) if model is not None else ([], stages)
        factors = [*(_forward(early, model) if model is not None else ()), *_backward(late, data)]
        return _fitted(_chained(factors), data, model)

    def taking(self, model: Dataset) -> Operator:
        """The operator that takes datasets like `model`."""
        if isinstance(self._source, Operator):
            return self._source
        require(self._stages, registry.unknown_program(str(self._source)))
        return _chained(_forward(self._stages, model))

    def giving(self, model: Dataset) -> Operator:
        """The operator that gives datasets like `model`."""
        if not (self._stages and all(stage.program.lookup("adj") for stage in self._stages)):
            return self.taking(model)
        if any(stage.program.prefers_input for stage in self._stages):
            with contextlib.suppress(RsfError):  # as in "pad n1=200 | smooth | window n1=100"
                return _fitted(self.taking(model), model, model)
        return _chained(_backward(self._stages, model))

    def _given(self, options: Mapping[str, Any]) -> list[_Stage]:
        """Parameters outside the quotes go to each stage that declares them."""
        unclaimed = {k: v for k, v in options.items() if not any(s.program.lookup(k) for s in self._stages)}
        for stage in self._stages[1:]:
            for key, value in unclaimed.items():
                require(not (refusal := stage.program.refusal(key, value)), str(refusal))
        check_keys(self._stages[0].program, unclaimed)
        return [_Stage(program, {**options, **values}) for program, values in self._stages]


def _parsed(pipeline: str) -> list[_Stage]:
    lexer, stages = shlex.shlex(pipeline, posix=True, punctuation_chars="|"), list[list[str]]([[]])
    lexer.whitespace_split, lexer.commenters = True, ""
    try:
        for word in lexer:
            stages.append([]) if word == "|" else stages[-1].append(word)
    except ValueError:
        raise RsfError(f"a quotation is not closed in {pipeline!r}") from None
    require(all(stages), f"a program is missing beside a | in {pipeline!r}")
    commands = list(map(parse_command, stages))
    for command in commands:
        words = command.taken_words(fed=True)
        require(not words, f"unexpected word in {command.text}: parameters are written key=value")
    return [_Stage(command.program, command.values) for command in commands]


def _forward(stages: list[_Stage], model: Dataset) -> list[Operator]:
    factors = []
    for stage in stages:
        factors.append(stage.operator(model, from_output=False))
        model = factors[-1].apply(model)  # only its header is ever used
    return factors


def _backward(stages: list[_Stage], data: Dataset) -> list[Operator]:
    factors = list[Operator]()
    for stage in reversed(stages):
        data = factors[0].apply(data, adjoint=True) if factors else data
        factors.insert(0, stage.operator(data, from_output=True))
    return factors


def _chained(factors: list[Operator]) -> Operator:
    return functools.reduce(lambda before, after: after @ before, factors)


def _fitted(operator: Operator, data: Dataset, model: Dataset | None) -> Operator:
    fits = shape_of(data.leading(len(operator.data_axes))) == shape_of(operator.data_axes)
    require(fits, f"{data.name} has {data.sizes}, which the operator does not make")
    if model is not None:
        axes = (*operator.model_axes, *data.axes[len(operator.data_axes) :])
        for k, axis in enumerate(axes, 1):
            found = model.axis(k)
            agrees = found.n == axis.n and (
                k > len(operator.model_axes) or axis.n == 1 or axis.matches(found)
            )
            require(
                agrees, f"mod={model.name} has {found.describe(k)}, but the operator needs {axis.describe(k)}"
            )
        require(model.count(len(axes)) == 1, f"mod={model.name} has more axes than the operator's model")
    return operator
