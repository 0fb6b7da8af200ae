"""A SEG-Y line of 0.4 and 4 GB through segyread | bandpass | nmo | stack, beside Madagascar.

python benchmarks/streaming.py [GIGABYTES]
"""

import sys
from functools import partial
from pathlib import Path

import numpy as np
from measuring import best, error, peak_memory, peer, report, scratch, shell

import rsfpy
from rsfpy import sf

FLOW = (
    "{0}segyread {2} | {0}put n2=60 o2=0.287 d2=0.05 n3={1} | {0}bandpass flo=5 fhi=60 | "
    "{0}nmo half=n CDPtype=1 velocity=velocity.rsf | {0}stack"
)


def make_line(gathers: int) -> None:
    """IBM floats, as on most tapes. One modelled gather is repeated."""
    rsfpy.write("gather.rsf", sf.marine(), datapath="")
    shell("sfsegywrite < gather.rsf tape=one.sgy format=1")
    raw = Path("one.sgy").read_bytes()
    with open("line.sgy", "wb") as line:
        line.write(raw[:3600])
        line.writelines(raw[3600:] for _ in range(gathers))
    velocity = np.tile(np.linspace(1.5, 3, 1001, dtype=np.float32), (gathers, 1))
    rsfpy.write("velocity.rsf", rsfpy.Dataset(velocity), datapath="")


def main(gigabytes: float) -> None:
    for size in (gigabytes / 10, gigabytes):
        with scratch():
            gathers = round(size * 1e9 / (60 * 4244))
            make_line(gathers)
            flow = FLOW.format("", gathers, "")
            Path("SConstruct").write_text(
                f"from rsf.proj import *\nFlow('ours', 'line.sgy', '{flow}')\nEnd()\n"
            )
            piped = FLOW.format("sf", gathers, "tape=line.sgy tfile=/dev/null")
            shell("scons && scons -c")  # compiles the kernels
            theirs = peer(f"{piped} > theirs.rsf", 1)
            for name, command in (("as a Flow", "scons"), ("as a shell pipe", f"{piped} > piped.rsf")):
                times: list[float] = []
                memory = peak_memory(lambda: times.append(best(partial(shell, command), 1)))  # noqa: B023
                report(f"{size:g} GB {name}, at most {memory:.0f} MB a process", times[0], theirs)
            if theirs:
                print(f"the stacks differ by {error(rsfpy.read('ours.rsf'), rsfpy.read('theirs.rsf')):.1e}")


if __name__ == "__main__":
    main(float(sys.argv[1]) if sys.argv[1:] else 4.0)
