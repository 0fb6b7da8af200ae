"""Each operator on this machine's GPU beside its CPU, with planning and transfers included.

python benchmarks/gpu.py
"""

import sys
from functools import partial

from measuring import best, error, report

from rsfpy import RsfError, sf

if __name__ == "__main__":
    line, large = sf.marine(n3=32), sf.marine(n1=2048, d1=0.002, n2=1024, d2=0.003)
    cube = sf.noise(sf.spike(n1=256, o1=0.4, n2=256, d2=0.012, n3=128, d3=0.016), seed=1)
    slownesses, moveouts = {"adj": True, "op": 0.1}, {"np": 201, "op": -0.2, "dp": 0.005, "x0": 3.237}
    for program, data, values in (
        (sf.nmo, line, {"half": False, "velocity": sf.spike(n1=1001, mag=2)}),
        (sf.vscan, line, {"half": False, "semblance": True, "v0": 1.2, "dv": 0.02, "nv": 131}),
        (sf.hradon, line, slownesses | {"np": 101, "dp": 0.006}),
        (sf.tradon, large, slownesses | {"np": 1024, "dp": 0.0006}),
        (sf.lpradon, large, slownesses | {"np": 1024, "dp": 0.0006, "fmax": 70}),
        (sf.radon, line, moveouts | {"parab": True, "spk": False}),
        (sf.pradon, line, moveouts | {"fhi": 70}),
        (sf.amo, cube, {"h1": 1.8, "f1": 30, "h2": 2, "f2": 10}),
    ):
        gpu, cpu = (partial(program, data, device=device, **values) for device in ("gpu", "cpu"))
        try:
            difference = error(gpu(), cpu())
        except RsfError as refusal:
            sys.exit(str(refusal))
        report(f"{program.name} (they differ by {difference:.0e})", best(gpu, 3), best(cpu, 3), "CPU")
