"""The demultiple of a modelled line in pieces: its memory against its length, and two workers against one.

python benchmarks/cluster.py
"""

from functools import partial
from pathlib import Path

from measuring import OURS, best, peak_memory, report, scratch, shell

SCRIPT = """
from rsf.proj import *
Flow("line", None, "marine n3=%d")
Flow("v", None, "math n1=1001 d1=0.004 output=1.4+0.4*x1")
Flow("stack", "line v", '''
    nmo half=n velocity=${SOURCES[1]} | pradon method=%s np=151 op=-0.2 dp=0.01 x0=3.237 fhi=70 contrast=100 |
    cut min2=0.04 | pradon adj=n nx=60 ox=0.287 dx=0.05 x0=3.237 fhi=70 | stack''', split=[3, "omp"])
End()
"""
SINGLE = OURS | {"RSF_THREADS": "1"}


def timed(options: str) -> float:
    Path("stack.rsf").unlink(missing_ok=True)
    return best(partial(shell, f"scons {options}", SINGLE), 1)


def prepare(gathers: int, method: str) -> None:
    Path("SConstruct").write_text(SCRIPT % (gathers, method))
    shell("scons line.rsf v.rsf")


if __name__ == "__main__":
    with scratch():
        prepare(1000, "cgfft cycles=1")
        for name, option in (("local", ""), ("Dask", "CLUSTER=local")):
            report(f"1000 gathers, two {name} workers", timed(f"-j2 {option}"), timed(f"-j1 {option}"), "one")
    for gathers in (1000, 2000, 4000, 8000):
        with scratch():
            prepare(gathers, "levinson")  # the quickest, since only memory is measured
            print(f"{gathers} gathers: at most {peak_memory(partial(timed, '-j2')):.0f} MB a process")
