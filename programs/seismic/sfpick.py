from pathlib import Path

import numpy as np

from rsfpy import Dataset, program, write
from rsfpy.data.dataset import shape_of
from rsfpy.errors import require
from rsfpy.kernels.cpu.picking import cheapest_path
from rsfpy.runner.parameters import Count, Natural, PerAxis, Positive
from rsfpy.signal.smoothing import smooth_ratio


@program
def pick(
    data: Dataset,
    *,
    vel0: float | None = None,
    rect_: PerAxis[Count],
    an: Positive = 1.0,
    gate: Count = 3,
    smooth: bool = True,
    niter: Natural = 100,
    norm: bool = False,
    back: bool = False,
    time: Path | None = None,
) -> Dataset:
    """Pick the ridge of each semblance panel.

    The pick is the cheapest path down the panel, at a price of exp(-semblance). It is then smoothed,
    trusting it most where the semblance is high (Fomel, 2009, Geophysical Prospecting 57, 311).

    Parameters
    ----------
    vel0 : where the pick starts (default: o2)
    rect# : smoothing radius along each axis of the output
    an : the length of a step in time, as against one in velocity
    gate : a step crosses fewer velocities than this
    smooth, niter : whether to smooth, and in at most how many iterations
    norm : scale each panel to run from 0 to 1
    back : pick again, upward from where the first pick ends
    time : write the cost of reaching every point to this file
    """
    trials = data.expect("float").axis(2)
    require(trials.n > 1 and trials.d != 0, f"{data.name} has {trials.describe(2)}; need a scan along axis 2")
    surface = trials.o if vel0 is None else vel0
    start = int(np.clip(0.5 + (surface - trials.o) / trials.d, 0, trials.n - 1))
    lengths, times = np.hypot(np.arange(gate), an), np.arange(data.axis(1).n)
    picks, strengths, arrivals = [], [], []
    for (panel,) in data.blocks(2, 1):
        require(np.isfinite(panel).all(), f"{data.name} holds NaN or infinite values")
        panel = (panel - panel.min()) / (np.ptp(panel) or 1) if norm else panel
        prices = np.exp(-panel.T.astype(float).clip(-600, None))
        path, costs = cheapest_path(prices, start, lengths)
        if back:
            path = cheapest_path(prices[::-1], int(path[-1]), lengths)[0][::-1]
        left = np.minimum(path.astype(int), trials.n - 2)
        strengths.append(panel[left, times] + (path - left) * (panel[left + 1, times] - panel[left, times]))
        picks.append(trials.o + path * trials.d)
        arrivals += [costs.T.astype(np.float32)] if time else []
    if time:
        write(time, data.derive(np.reshape(arrivals, data.shape)))
    axes = (data.axis(1), *data.axes[2:])
    result, trust = np.reshape(picks, shape_of(axes)), np.reshape(strengths, shape_of(axes))
    if smooth:
        trust /= np.sqrt(np.mean(trust**2)) or 1
        result = surface + smooth_ratio((result - surface) * trust, trust, rect_, niter)
    return data.derive(result, axes).with_attrs(label=trials.label or None, unit=trials.unit or None)
