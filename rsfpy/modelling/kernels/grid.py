"""What a finite-difference step does at sources, receivers and edges, in the columns from `low` to `high`.

Fields are [x, z], with columns of whole vectors.
"""

from typing import NamedTuple

from rsfpy.compute.device import Array
from rsfpy.compute.jit import inner
from rsfpy.compute.simd import LANES, load, store


class Edges(NamedTuple):
    nz: int  # rows in use
    layers: Array  # the distances from the grid's edge at which the one-way equation acts, in order
    kept: Array  # for each, the share of the two-way solution
    ends: Array  # [top or bottom, x]: (1 - c)/(1 + c), with c the Courant number
    sides: Array  # [left or right, z]: the same
    first_end: int  # 1 if the top is a free surface
    sponge: int  # its width
    damp_z: Array
    damp_x: Array


class Taps(NamedTuple):
    """The nodes around some points, sorted by column."""

    starts: Array  # the first tap of each column
    nodes: Array  # flat positions
    slots: Array  # where each tap's value is taken from, or put
    weights: Array


@inner
def emit(low: int, high: int, field: Array, sources: Taps, wavelet: Array) -> None:
    for tap in range(sources.starts[low], sources.starts[high]):
        field.flat[sources.nodes[tap]] += sources.weights[tap] * wavelet[sources.slots[tap]]


@inner
def listen(low: int, high: int, field: Array, receivers: Taps, heard: Array) -> None:
    for tap in range(receivers.starts[low], receivers.starts[high]):
        heard[receivers.slots[tap]] = receivers.weights[tap] * field.flat[receivers.nodes[tap]]


@inner
def absorb(low: int, high: int, now: Array, new: Array, edges: Edges) -> None:
    nx, height = now.shape
    for layer in range(len(edges.layers)):
        j, kept = edges.layers[layer], edges.kept[layer]
        for end in range(edges.first_end, 2):
            z, inner_z = (edges.nz - 1 - j, edges.nz - 2 - j) if end else (j + 0, j + 1)
            for x in range(low, high):
                one_way = now[x, inner_z] + edges.ends[end, x] * (now[x, z] - new[x, inner_z])
                new[x, z] = one_way + kept * (new[x, z] - one_way)
    for side in range(0 if low == 0 else 1, 2 if high == nx else 1):
        for layer in range(len(edges.layers)):
            j, inward = edges.layers[layer], -height if side else height
            for z in range(0, height, LANES):
                at = (nx - 1 - j if side else j) * height + z
                ratio = load(edges.sides, side * height + z)
                leaving = load(now, at + inward) + ratio * (load(now, at) - load(new, at + inward))
                store(new, at, leaving + (load(new, at) - leaving) * edges.kept[layer])


@inner
def damp(low: int, high: int, field: Array, edges: Edges) -> None:
    if edges.sponge:
        height, bottom = field.shape[1], (edges.nz - edges.sponge) // LANES * LANES
        for x in range(low, high):
            z, across = 0, edges.damp_x[x]
            while z < height:
                at = x * height + z
                store(field, at, load(field, at) * (load(edges.damp_z, z) * across))
                z += LANES
                if across == 1 and edges.sponge <= z < bottom:
                    z = bottom
