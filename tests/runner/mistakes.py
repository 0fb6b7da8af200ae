"""The ordinary mistakes, made with every built-in program. Run this file to try them all.

A program must answer each with a result or with an `RsfError`: no other exception, no crash, no hang,
and no NaN out of finite input without a warning.
"""

import contextlib
import io
import itertools
import os
import random
import shlex
import signal
import sys
import tempfile
import traceback
import warnings
from typing import Literal, get_args, get_origin

import numpy as np

import rsfpy
from rsfpy import Dataset, RsfError, RsfWarning
from rsfpy.params.types import bare, is_dataset
from rsfpy.runner import registry
from rsfpy.runner.command import parse_command

GATHER = 'math n1=40 n2=8 d1=0.004 d2=0.05 o2=0.1 output="sin(200*x1-9*x2)"'
SIDE_FILES = [f"{GATHER} > g.rsf", "rtoc < g.rsf > c.rsf", "math n1=40 d1=0.004 output=2 > v.rsf"]
RADON = '"tradon np=5 op=0 dp=0.1" niter=2'
# Programs that work on files, folders or figures, and not on a dataset.
SKIPPED = {"bar", "box", "cp", "csv2rsf", "doc", "html", "in", "layout", "lock", "mv", "new", "omp", "pen"}
SKIPPED |= {"provenance", "rm", "segyread", "suread", "vppen", "dottest", "cdottest", "cconjgrad"}
SKIPPED |= {"ipick", "view"}  # for the browser
SLOW = {"amo", "awefd2d", "demultiple", "dip", "fftexp0", "hmodel", "hpanel", "isolr2", "trend"}
SLOW |= {"anisolr2", "ewelr3"}
# What a program without examples needs beside a gather.
NEEDS = {
    **dict.fromkeys(["add", "cat", "cmplx", "div", "interleave", "merge", "mul", "rcat"], "g.rsf"),
    "clpf": "match=c.rsf rect1=3",
    "score": "truth=g.rsf",
    "slowpart": "panel=g.rsf velocity=v.rsf",
    **dict.fromkeys(["conjgrad", "fista"], RADON),
    **dict.fromkeys(["pwd", "planemis2"], "dip=g.rsf"),
    "clip": "clip=0.5",
    "dd": "type=int",
    "divn": "den=g.rsf rect1=3",
    "events": "tau=0.1 p=0.5",
    "get": "n1",
    "headermath": "output=input",
    "histogram": "n1=5 o1=-1 d1=0.5",
    "lpf": "match=g.rsf rect1=3",
    "math": "output=input",
    "mf": "nfw=3",
    "similarity": "other=g.rsf rect1=3",
    "snr2": "noise=g.rsf",
    "spike": "n1=10",
    "stacks": "v0=1.5 dv=0.1 nv=3",
    "thr": "thr=0.5",
    "threshold": "pclip=50",
    "threshold1": "thr=50",
    "vscan": "v0=1.5 dv=0.1 nv=3",
    **dict.fromkeys(["qdome", "sigmoid", "make"], "n1=30 n2=20"),
}


def with_axis(data, number, **changes):
    return data.with_axes(data.axes_with(number, data.axis(number).replace(**changes)))


def first(data, number, n):
    axes = data.axes_with(number, data.axis(number).replace(n=n))
    return data.derive(np.resize(data.array, [axis.n for axis in axes[::-1]]), axes)


def with_nan(data):
    values = data.array.astype(np.result_type(data.dtype, np.float32))
    values.flat[values.size // 2] = np.nan
    return data.derive(values)


SPOILERS = {
    "integers": lambda data: data.derive(data.array.real.astype(np.int32)),
    "complex": lambda data: data.derive(data.array.astype(np.complex64)),
    "one sample": lambda data: first(data, 1, 1),
    "two samples": lambda data: first(data, 1, 2),
    "one trace": lambda data: first(data, 2, 1),
    "a sample more": lambda data: first(data, 1, data.axis(1).n + 1),
    "a trace more": lambda data: first(data, 2, data.axis(2).n + 1),
    "zeros": lambda data: data.derive(np.zeros_like(data.array)),
    "negated": lambda data: data.derive(-data.array),
    "NaN": with_nan,
    "d1=0": lambda data: with_axis(data, 1, d=0),
    "d1<0": lambda data: with_axis(data, 1, d=-data.axis(1).d),
    "o1<0": lambda data: with_axis(data, 1, o=-3 * data.axis(1).d),
    "d2=0": lambda data: with_axis(data, 2, d=0),
    "d2<0": lambda data: with_axis(data, 2, d=-data.axis(2).d),
}


def proper_use(name):
    """The arguments and parameters of the program's first example, after making the files that it needs."""
    program = registry.load(name)
    gather = f"{GATHER} | " * (program.input is not None and name != "spike") + "rtoc | " * (
        name in ("cabs", "clpf")
    )
    for line in program.examples or [*SIDE_FILES, f"{gather}{name} {NEEDS.get(name, '')}"]:
        words, data = shlex.split(line), None
        words, target = (words[:-2], words[-1]) if words[-2:-1] == [">"] else (words, None)
        for stage in (list(group) for pipe, group in itertools.groupby(words, "|".__eq__) if not pipe):
            if "<" in stage:
                at = stage.index("<")
                data, stage = rsfpy.read(stage[at + 1]), stage[:at] + stage[at + 2 :]
            command = parse_command(stage)
            arguments = [data] * (data is not None) + command.words
            if command.program is program and (program.examples or not target):
                return arguments, command.values
            data = command.program.run(arguments, command.values)
            data.array  # noqa: B018 - now, while its files are there
        if target:
            rsfpy.write(target, data)
    raise AssertionError(f"no example runs {name}")


def mistakes(program, arguments, values):
    """Each mistake's name, and a function that gives the arguments and parameters that make it."""
    yield "none", lambda: (arguments, values)
    if arguments and isinstance(arguments[0], Dataset):
        yield "no input", lambda: ([None] * bool(program.positional) + arguments[1:], values)
        for what, spoil in SPOILERS.items():
            yield f"input {what}", lambda spoil=spoil: ([spoil(arguments[0]), *arguments[1:]], values)
        for what, spoil in SPOILERS.items() if arguments[1:] == ["g.rsf"] else ():
            yield f"second file {what}", lambda f=spoil: ([arguments[0], f(rsfpy.read("g.rsf"))], values)
    for parameter in program.parameters.values():
        key, kind = parameter.name.replace("#", "1"), bare(parameter.value_hint)
        if kind in (int, float, list[int], list[float]):
            numbers = ("0", "-1", "1", "2", "150")
            for number in numbers[:-1] if program.name in SLOW else numbers:  # much work is no hang
                yield f"{key}={number}", lambda new={key: number}: (arguments, values | new)
        elif is_dataset(kind) and key in values:
            for what, spoil in SPOILERS.items():
                yield (
                    f"{key}= {what}",
                    lambda k=key, f=spoil: (arguments, values | {k: f(rsfpy.read(values[k]))}),
                )
        elif is_dataset(kind):
            for what, side in strangers(arguments):
                yield f"{key}= stray {what}", lambda new={key: side}: (arguments, values | new)


def strangers(arguments):
    """Files for a parameter that the example leaves out."""
    yield "three values", Dataset(np.ones(3))
    if arguments and isinstance(data := arguments[0], Dataset):
        shapes = {"samples": data.shape, "times": data.axis(1).n, "traces": data.count(1)}
        for (what, shape), value in itertools.product(shapes.items(), (0.0, -1.0, 2, np.nan)):
            yield f"{what} of {value}".replace("nan", "NaN"), Dataset(np.full(shape, value))


def switches(program):
    """Each other way to run the program: a y/n or a choice that is not at its default."""
    for parameter in program.parameters.values():
        key, kind = parameter.name.replace("#", "1"), bare(parameter.value_hint)
        options = (True, False) if kind is bool else get_args(kind) if get_origin(kind) is Literal else ()
        if key not in ("device", "verb", "nan"):  # nan=y asks for NaN
            yield from ((key, option) for option in options if option != parameter.default)


def fault(program, what, arguments, values):
    """What is wrong with the program's answer, if anything."""
    with warnings.catch_warnings(record=True) as said:
        warnings.simplefilter("always")
        try:
            result = program.run(arguments, values)
            if isinstance(result, Dataset):
                finite = np.isfinite(result.array).all()
                if not (finite or "NaN" in what or any(w.category is RsfWarning for w in said)):
                    return "samples that are not finite, with no warning of ours"
            elif hasattr(result, "write_stream"):
                result.write_stream(io.BytesIO())
            elif result is not None:
                "".join(result)
        except RsfError as error:
            return f"refuses its proper use: {error}" if what == "none" else None
        except Exception as error:
            place = [f for f in traceback.extract_tb(error.__traceback__) if "rsfpy" in f.filename][-1]
            return f"{error!r:.90} at {place.filename.rpartition('rsfpy/')[2]}:{place.lineno}"
    return None


def _try(name, share, seconds, report):
    program = registry.load(name)
    arguments, values = proper_use(name)
    cases, chance = list(mistakes(program, arguments, values)), random.Random(name)
    for key, option in switches(program):
        others = list(mistakes(program, arguments, values | {key: option}))
        cases += [(f"{what} with {key}={option}", make) for what, make in others if chance.random() < 0.4]
    for what, make in chance.sample(cases, min(share, len(cases))) if share else cases:
        print(f"\n{name} {what}:", end="", file=report, flush=True)
        signal.setitimer(signal.ITIMER_PROF, seconds)
        if found := fault(program, what, *make()):
            print("", found, end="", file=report, flush=True)


def faults(name, share=None, seconds=60):
    """Try a program's mistakes, or a seeded `share` of them, in a child, since kernels check no bounds."""
    registry.load(name)
    reader, writer = os.pipe()
    with tempfile.TemporaryDirectory() as folder:
        if not (child := os.fork()):
            try:
                os.chdir(folder)
                with contextlib.redirect_stderr(io.StringIO()), open(writer, "w") as report:
                    _try(name, share, seconds, report)
                os._exit(0)
            except BaseException:
                traceback.print_exc()
            finally:
                os._exit(1)
        os.close(writer)
        with open(reader) as report:
            text = report.read()
        if status := os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]):
            text += f" {name} " + ("hangs" if status == -signal.SIGPROF else f"ends with status {status}")
    return [line for line in text.splitlines() if line and not line.endswith(":")]


NAMES = [name for name in registry.builtin_files() if name not in SKIPPED]


def main(words):
    """Print the faults of the programs named, or of all. With --quick, try only a few mistakes of each."""
    quick = words == ["--quick"]
    names = [name for name in NAMES if name not in SLOW] if quick else words or NAMES
    count = 0
    for name in names:
        for line in faults(name, share=3 if quick else None):
            print(line, flush=True)
            count += 1
    print(f"{count} faults in {len(names)} programs")
    return bool(count)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
