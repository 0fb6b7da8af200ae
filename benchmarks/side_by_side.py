"""Running a program as a whole process beside Madagascar's, on modelled data.

Each side's peak memory is given, and the relative difference of their results.
"""

import argparse
from collections.abc import Callable

import numpy as np
from measuring import OURS, error, madagascar, measure, report, scratch

from rsfpy import Axis, Dataset, read, write

# Named as its program. It writes the inputs for `scale` times the usual work, and gives size and parameters.
Case = Callable[[float], tuple[str, str]]
TIME = Axis(1500, 0, 0.004)


def save(name: str, values: np.ndarray, *axes: Axis) -> None:
    write(name, Dataset(values, axes), datapath="./")


def ricker(t: np.ndarray, frequency: float) -> np.ndarray:
    phase = (np.pi * frequency * t) ** 2
    return (1 - 2 * phase) * np.exp(-phase)


def compare(about: str | None, *cases: Case) -> None:
    named = {case.__name__: case for case in cases}
    parser = argparse.ArgumentParser(description=about)
    parser.add_argument("programs", nargs="*", help=f"some of {', '.join(named)} (default: all)")
    parser.add_argument("--scale", type=float, default=1.0, help="multiply the work by this")
    options = parser.parse_args()
    if unknown := set(options.programs) - set(named):
        parser.error(f"no benchmark of {', '.join(sorted(unknown))}")
    for name in options.programs or named:
        with scratch():
            measure(f"rsfpy {name} < in.rsf {named[name](0.001)[1]} > ours.rsf", OURS, 1)  # compiles kernels
            size, parameters = named[name](options.scale)
            command = f"{name} < in.rsf {parameters}"
            ours, our_peak = measure(f"rsfpy {command} > ours.rsf", OURS, 1)
            theirs, beside = None, ""
            if env := madagascar():
                theirs, peak = measure(f"sf{command} > theirs.rsf", env, 1)
                difference = error(read("ours.rsf"), read("theirs.rsf"))
                beside = f"; Madagascar {peak:.0f} MB; difference {difference:.1e}"
            report(f"{name} {size}", ours, theirs)
            print(f"  peak {our_peak:.0f} MB{beside}", flush=True)
