"""The operator behind a solver's first word: one of our programs, or any executable that takes adj=."""

import io
import os
import shutil
import subprocess
import sys
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from rsfpy.data.dataset import Dataset, shape_of
from rsfpy.data.rsf import as_stream, read_stream
from rsfpy.errors import RsfError, require
from rsfpy.operators.base import FromFunctions, Operator
from rsfpy.runner import registry
from rsfpy.runner.command import check_keys
from rsfpy.runner.declaration import Program


def linear_operator(
    source: Any, options: Mapping[str, Any], data: Dataset, model: Dataset | None
) -> Operator:
    """The operator from datasets like `model` to those like `data`."""
    require("adj" not in options, "adj= is set by the solver")
    if isinstance(source, str) and registry.program_file(source):
        source = registry.load(source)
    if isinstance(source, Program):
        require(source.lookup("adj"), f"{source.command} is not a linear program: it has no adj=")
        check_keys(source, list(options))
        program, source = source, source.evaluate([data], source.linear_values(options, True))
        if not isinstance(source, Operator):
            return _by_calls(
                lambda given, adj: program.run([given], program.linear_values(options, adj)), data, model
            )
    elif isinstance(source, Operator):
        require(not options, f"unknown parameter {next(iter(options), '')}=")
    else:
        return _by_calls(_executable(str(source), options), data, model)
    fits = shape_of(data.leading(len(source.data_axes))) == shape_of(source.data_axes)
    require(fits, f"{data.name} has {data.sizes}, which the operator does not make")
    if model is not None:
        axes = (*source.model_axes, *data.axes[len(source.data_axes) :])
        for k, axis in enumerate(axes, 1):
            found = model.axis(k)
            agrees = found.n == axis.n and (k > len(source.model_axes) or axis.n == 1 or axis.matches(found))
            require(
                agrees, f"mod={model.name} has {found.describe(k)}, but the operator needs {axis.describe(k)}"
            )
        require(model.count(len(axes)) == 1, f"mod={model.name} has more axes than the operator's model")
    return source


def _by_calls(run: Callable[[Dataset, bool], Dataset], data: Dataset, model: Dataset | None) -> Operator:
    if model is None:
        raise RsfError("need mod= (a file with the axes of the model)")

    def call(items: np.ndarray, source: Dataset, target: Dataset, adj: bool) -> np.ndarray:
        result = run(source.derive(items[0]), adj)
        fits = (result.size, result.kind) == (target.size, data.kind)
        require(
            fits, f"with adj={'ny'[adj]} the operator gives {result.kind} {result.sizes}; need {target.sizes}"
        )
        return result.array.reshape(1, *shape_of(target.axes))

    return FromFunctions(
        lambda models: call(models, model, data, False),
        lambda gathers: call(gathers, data, model, True),
        model.axes,
        data.axes,
        data.dtype,
    )


def _executable(word: str, options: Mapping[str, Any]) -> Callable[[Dataset, bool], Dataset]:
    if os.path.isfile(word):
        command = [sys.executable, word] if word.endswith(".py") else [os.path.abspath(word)]
    elif found := registry.madagascar_command(word) or shutil.which(word):
        command = [found]
    else:
        raise RsfError(f"{word}: no such file" if "/" in word else registry.unknown_program(word))
    command += [
        f"{key}={'ny'[value] if isinstance(value, bool) else value}" for key, value in options.items()
    ]

    def run(given: Dataset, adj: bool) -> Dataset:
        done = subprocess.run(
            [*command, f"adj={int(adj)}"], input=as_stream(given).read(), stdout=subprocess.PIPE
        )
        require(done.returncode == 0, f"{word} adj={'ny'[adj]} failed with status {done.returncode}")
        return read_stream(io.BytesIO(done.stdout), f"the output of {word}")

    return run
