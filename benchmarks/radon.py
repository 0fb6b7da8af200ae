"""radon beside Madagascar's, tradon beside PyLops, and the demultiple of hw_pradon.

python benchmarks/radon.py [GATHER PRIMARIES]

With two RSF files, it also scores the demultiple on that gather against its known primaries.
"""

import shutil
import sys
from functools import partial
from pathlib import Path

import numpy as np
from measuring import ROOT, best, error, peer, pylops_radon, report, scratch, shell

import rsfpy
from rsfpy import Dataset, sf


def frequency_domain() -> None:
    events = {"tau": [0.4, 0.8, 1.2, 1.6], "p": [0, 0.1, -0.05, 0.2], "curve": "parabolic"}
    gather = sf.events(**events, n1=512, n2=256, d2=1 / 255, noise=0.02)
    with scratch():
        rsfpy.write("gather.rsf", gather, datapath="")
        for spk in "ny":
            values = {"parab": "y", "spk": spk, "np": 256, "p0": -0.2, "dp": 0.002}
            words = " ".join(f"{key}={value}" for key, value in values.items())
            theirs = peer(f"sfradon {words} < gather.rsf > panel.rsf", 3 if spk == "n" else 1)
            report(f"radon spk={spk}", best(partial(sf.radon, gather, **values), 8), theirs)
            if theirs:
                print(
                    f"  the panels differ by {error(sf.radon(gather, **values), rsfpy.read('panel.rsf')):.1e}"
                )


def time_domain(size: str, gather: Dataset, slopes: dict[str, dict[str, float]], tables: list[bool]) -> None:
    for curve, axis in slopes.items():
        ours = sf.tradon.operator(gather, curve=curve, **axis)
        panel = ours.adjoint(gather)
        peers = [pylops_radon(ours, curve, table) for table in tables]
        differs = error(peers[0].rmatvec(gather.array.ravel()), panel.ravel())
        for name, method, given in (("adj=y", "rmatvec", gather.array), ("adj=n", "matvec", panel)):
            given, repeats = np.ascontiguousarray(given).ravel(), 10 if True in tables else 2
            mine, *theirs = (best(partial(getattr(o, method), given), repeats) for o in (ours, *peers))
            report(f"tradon {curve} {name}, {size}", mine, min(theirs), "PyLops")
        print(f"  the panels differ by {differs:.1e}")


def demultiple(gather: Path, primaries: Path) -> None:
    with scratch() as folder:
        for name in ("SConstruct", "timing.py"):
            shutil.copy(ROOT / "hw_pradon" / name, folder)
        shell(f"scons 'DATA={gather}' prim.rsf best.rsf")
        for name, title in (("prim.rsf", "parabolic"), ("best.rsf", "sparse hyperbolic")):
            print(sf.score(rsfpy.read(name), truth=rsfpy.read(primaries), title=title), end="")


if __name__ == "__main__":
    frequency_domain()
    for size, gather, count, tables in (
        ("1001 x 60 x 101", sf.marine(), 101, [True, False]),
        ("N = 1024", sf.marine(n1=1024, n2=1024, o2=0, d2=5 / 1024), 1024, [False]),
    ):
        slopes = {
            "hyperbolic": {"np": count, "op": 0.1, "dp": 0.6 / count},
            "parabolic": {"np": count, "op": -0.01, "dp": 0.04 / count},
        }
        time_domain(size, sf.costaper(gather, nw1=20), slopes, tables)  # PyLops drops the last sample
    if sys.argv[1:]:
        demultiple(*(Path(name).resolve() for name in sys.argv[1:]))
