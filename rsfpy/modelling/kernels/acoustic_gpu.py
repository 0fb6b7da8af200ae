"""Time steps of the 2-D acoustic wave equation."""

import cupy
import numpy as np

from rsfpy.compute.device import Array
from rsfpy.compute.launch import Kernels
from rsfpy.modelling.kernels.acoustic import Medium
from rsfpy.modelling.kernels.grid import Edges, Taps

KERNELS = Kernels(__file__)


def advance(
    fields: Array,
    now: int,
    medium: Medium,
    edges: Edges,
    sources: Taps,
    wavelets: Array,
    receivers: Taps,
    heard: Array,
) -> None:
    _, nx, height = fields.shape
    weights = cupy.asarray(np.array([medium.second_z, medium.second_x, medium.first], np.float32))
    stencil = weights, len(medium.first), medium.centre, medium.floor, bool(medium.slope_z.size)
    sponge = edges.damp_z, edges.damp_x, height
    layers = edges.layers, edges.kept, edges.layers.size
    for k in range(len(wavelets)):
        present, new = fields[(now + k) % 2], fields[(now + k + 1) % 2]
        KERNELS.run("hear", receivers.nodes.shape, *receivers[1:], present, heard[k])
        KERNELS.run("propagate", new.shape, *medium[:3], *stencil, *sponge, nx, present, new)
        KERNELS.run("inject", sources.nodes.shape, *sources[1:], wavelets[k], new)
        if edges.layers.size:
            ends = edges.ends, edges.first_end, height, edges.nz, 1
            KERNELS.run("absorb", (nx,), *layers, *ends, present, new)
            KERNELS.run("absorb", (height,), *layers, edges.sides, 0, 1, nx, height, present, new)
        if edges.sponge:
            KERNELS.run("damp", new.shape, *sponge, new)
