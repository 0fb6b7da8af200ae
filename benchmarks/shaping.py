"""Slopes, adaptive prediction filters and registration beside Madagascar."""

import numpy as np
from side_by_side import TIME, compare, ricker, save

from rsfpy import Axis


def fdip(scale: float) -> tuple[str, str]:
    time, line = Axis(500, 0, 0.004), Axis(max(8, round(130 * scale**0.5)), 0, 0.025)
    x, y = line.values[:, None], line.values[:, None, None]
    folds = 0.03 * np.sin(2 * x + y) + 0.02 * np.cos(3 * y)
    cube = sum(ricker(time.values - t - t * folds, 20) for t in np.arange(0.1, 2, 0.1))
    save("in.rsf", cube + np.random.default_rng(1).normal(0, 0.05, cube.shape), time, line, line)
    return f"{time.n} x {line.n} x {line.n}", "rect1=10 rect2=5 rect3=5"


def apef(scale: float) -> tuple[str, str]:
    """Hyperbolas on every second trace."""
    time, line = Axis(600, 0, 0.004), Axis(max(8, round(240 * scale)), 0, 0.005)
    x = line.values[:, None]
    gather = sum(ricker(time.values - np.hypot(t, x / (1.2 + t)), 25) for t in np.arange(0.2, 2.4, 0.2))
    gather[1::2] = 0
    save("in.rsf", gather, time, line)
    save("mask.rsf", np.ones_like(gather), time, line)
    return f"{time.n} x {line.n}, 24 coefficients", "a=10,3 rect1=30 rect2=5 niter=50 maskin=mask.rsf"


def warpscan(scale: float) -> tuple[str, str]:
    line = Axis(max(4, round(64 * scale)), 0, 0.0125)
    t, x = TIME.values, line.values[:, None]
    rng = np.random.default_rng(0)
    events = list(zip(rng.uniform(0.1, TIME.last, 150), rng.normal(size=150), strict=True))
    for name, delay in ("base.rsf", 0), ("in.rsf", 0.02 * np.sin(t + x)):
        image = sum(a * ricker(t - delay - t0 - 0.03 * t0 * np.sin(x + t0), 20) for t0, a in events)
        save(name, image + 0.05 * rng.normal(size=(line.n, TIME.n)), TIME, line)
    trials = "shift=y g0=-0.04 dg=0.002 ng=41"
    return f"{TIME.n} x 41 x {line.n}", f"other=base.rsf {trials} rect1=25 rect2=3 rect3=5 niter=20 verb=n"


if __name__ == "__main__":
    compare(__doc__, fdip, apef, warpscan)
