"""The error of each transform, against sums of wavelets that are evaluated exactly."""

import numpy as np

from rsfpy import Axis, Dataset, program, sf

TAU, SLOWNESS = [0.3, 0.7, 1.2], [0.5, 0.3, 0.4]
PANEL = {"adj": True, "np": 24, "op": 0.2, "dp": 0.02}


@program
def errors() -> Dataset:
    """Relative errors against the peak frequency of the wavelet, for traces sampled at 4 ms."""
    frequencies, table = Axis(8, 5, 5, "Peak frequency", "Hz"), []
    for frequency in frequencies.values:
        gather = sf.events(tau=TAU, p=SLOWNESS, frequency=frequency, n2=64)
        panels = [sf.lpradon(gather, fmax=3 * frequency, oversample=k, **PANEL) for k in (1.2, 1.5, 2)]
        panels += [sf.tradon(gather, interp=kind, **PANEL) for kind in ("linear", "cubic")]
        (tau, q), x = (axis.values for axis in panels[0].axes), gather.axis(2).values[:, None, None]
        times, exact = np.hypot(tau, q[:, None] * x), np.zeros(panels[0].shape)
        for intercept, slowness in zip(TAU, SLOWNESS, strict=True):
            phase = (np.pi * frequency * (times - np.hypot(intercept, slowness * x))) ** 2
            exact += np.sum((1 - 2 * phase) * np.exp(-phase), axis=0)
        table.append([np.linalg.norm(panel.array - exact) / np.linalg.norm(exact) for panel in panels])
    return Dataset(np.transpose(table), [frequencies])
