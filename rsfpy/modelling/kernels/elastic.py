"""Time steps of the 2-D elastic wave equation, in displacements.

A displacement is [z or x component, x, z], and a step overwrites the one before the present. Stresses are
kept only for the columns under one stencil, in a ring. As in `acoustic`, the sponge's second damping is
put off, and threads take several steps in strips that narrow, and then fill the wedges between them.
"""

from typing import Any, NamedTuple

import numpy as np

from rsfpy.compute import threads
from rsfpy.compute.device import Array
from rsfpy.compute.jit import aligned, inner, kernel
from rsfpy.compute.simd import LANES, load, magnitude, splat, store, where
from rsfpy.modelling.kernels.grid import Edges, Taps, absorb, damp, emit, listen

REACH = 4  # of a first derivative
_RING = 2 * REACH + 1
_ZZ, _XX, _XZ = range(3)  # the stresses of a column, in the ring
_WORTH_A_THREAD = 100_000  # node updates


class Medium(NamedTuple):
    stiffness: Array  # [c11, c33, c55, c13, and if the axis is tilted c15 and c35; x, z]
    mobility: Array  # [x, z]: dt²/ρ. Both are zero in the rim
    along_z: tuple[np.float32, ...]  # a derivative's weights at distances 1, 2, ...
    along_x: tuple[np.float32, ...]
    floor: np.float32  # smaller values become zero, since subnormal numbers are very slow


class Sources(NamedTuple):
    taps: Taps  # in the displacement, or in σzz and σxx laid out like it
    stress: bool
    wavelets: Array  # [step, slot]


def advance(
    fields: Array, now: int, medium: Medium, edges: Edges, sources: Sources, receivers: Taps, heard: Array
) -> None:
    """Take a step for each row of wavelets, from `fields[now % 2]`. `heard` gets the taps after each."""
    (nx, height), steps = fields.shape[2:], len(sources.wavelets)
    wedge = 4 * REACH * (steps + 1)
    strips = max(min(threads.available(), nx // wedge, steps * nx * height // _WORTH_A_THREAD), 1)
    cuts = np.arange(strips + 1) * nx // strips
    rings = aligned(strips, _RING + 2, 3, height)  # stencils reach into a spare slot at each end
    work = cuts, rings, fields, now, medium, edges, sources, receivers, heard
    threads.share(_sweep, strips, 0, *work)
    if strips > 1:
        threads.share(_sweep, strips - 1, 1, *work)


@kernel
def _sweep(
    start: int,
    stop: int,
    wedges: int,
    cuts: Array,
    rings: Array,
    fields: Array,
    now: int,
    medium: Medium,
    edges: Edges,
    sources: Sources,
    receivers: Taps,
    heard: Array,
) -> None:
    nx = fields.shape[2]
    for part in range(start, stop):
        left, right, ring = cuts[part + wedges], cuts[part + 1], rings[part]
        for k in range(len(sources.wavelets)):
            lean = 2 * REACH * (-k if wedges else k)
            low, high = left + lean if left else 0, right - lean if right < nx else nx
            present, new, wavelet = fields[(now + k) % 2], fields[(now + k + 1) % 2], sources.wavelets[k]
            for component in range(2):
                damp(low, high, new[component], edges)
            first = max(low, REACH)
            for x in range(first - REACH, min(high + REACH, nx)):
                _stress(x, present, ring, medium)
                if sources.stress:
                    _press(x, nx, ring, sources.taps, wavelet)
                if x >= first + REACH:
                    _move(x - REACH, ring, present, new, medium)
            if not sources.stress:
                emit(low, high, new, sources.taps, wavelet)
            for component in range(2):
                absorb(low, high, present[component], new[component], edges)
                damp(low, high, new[component], edges)
            listen(low, high, new, receivers, heard[k])


@inner
def _derivative(field: Array, at: int, stride: int, weights: tuple[np.float32, ...]) -> Any:
    total = (load(field, at + stride) - load(field, at - stride)) * weights[0]
    for k in range(2, REACH + 1):
        total += (load(field, at + k * stride) - load(field, at - k * stride)) * weights[k - 1]
    return total


@inner
def _slot(x: int, stress: int, height: int) -> int:
    return (3 * (1 + x % _RING) + stress) * height


@inner
def _stress(x: int, u: Array, ring: Array, medium: Medium) -> None:
    """Hooke's law in one column."""
    _, nx, height = u.shape
    plane, c, slot = nx * height, medium.stiffness, _slot(x, 0, height)
    if not REACH <= x < nx - REACH:
        for z in range(0, 3 * height, LANES):
            store(ring, slot + z, splat(0.0))
        return
    for z in range(0, height, LANES):
        at = x * height + z
        zz, xx = _derivative(u, at, 1, medium.along_z), _derivative(u, at + plane, height, medium.along_x)
        xz = _derivative(u, at, height, medium.along_x) + _derivative(u, at + plane, 1, medium.along_z)
        c13 = load(c, at + 3 * plane)
        across = load(c, at) * xx + c13 * zz
        down = load(c, at + plane) * zz + c13 * xx
        shear = load(c, at + 2 * plane) * xz
        if len(c) > 4:
            c15, c35 = load(c, at + 4 * plane), load(c, at + 5 * plane)
            across, down, shear = across + c15 * xz, down + c35 * xz, shear + c15 * xx + c35 * zz
        store(ring, slot + _ZZ * height + z, down)
        store(ring, slot + _XX * height + z, across)
        store(ring, slot + _XZ * height + z, shear)


@inner
def _press(x: int, nx: int, ring: Array, taps: Taps, wavelet: Array) -> None:
    height = ring.shape[2]
    for tap in range(taps.starts[x], taps.starts[x + 1]):
        z = taps.nodes[tap] - x * height
        stress, z = (_ZZ, z) if z < height else (_XX, z - nx * height)
        ring[1 + x % _RING, stress, z] += taps.weights[tap] * wavelet[taps.slots[tap]]


@inner
def _move(x: int, ring: Array, now: Array, new: Array, medium: Medium) -> None:
    """Newton's law in one column."""
    _, nx, height = now.shape
    for z in range(0, height, LANES):
        at = x * height + z
        down = _derivative(ring, _slot(x, _ZZ, height) + z, 1, medium.along_z)
        across = _derivative(ring, _slot(x, _XZ, height) + z, 1, medium.along_z)
        for k in range(REACH):
            right, left = _slot(x + k + 1, 0, height) + z, _slot(x - k - 1, 0, height) + z
            down += (load(ring, right + _XZ * height) - load(ring, left + _XZ * height)) * medium.along_x[k]
            across += (load(ring, right + _XX * height) - load(ring, left + _XX * height)) * medium.along_x[k]
        mobility = load(medium.mobility, at)
        _leap(now, new, at, down * mobility, medium.floor)
        _leap(now, new, at + nx * height, across * mobility, medium.floor)


@inner
def _leap(now: Array, new: Array, at: int, change: Any, floor: np.float32) -> None:
    here = load(now, at)
    value = here + here - load(new, at) + change
    store(new, at, where(magnitude(value) < floor, splat(0.0), value))


@kernel
def potentials(u: Array, medium: Medium, out: Array) -> None:
    """The divergence and the curl of a displacement. The rim of `out` stays zero."""
    _, nx, height = u.shape
    plane, z, x = nx * height, medium.along_z, medium.along_x
    for at in range(REACH * height, plane - REACH * height, LANES):
        inside = load(medium.mobility, at) > 0
        divergence = _derivative(u, at, 1, z) + _derivative(u, at + plane, height, x)
        curl = _derivative(u, at + plane, 1, z) - _derivative(u, at, height, x)
        store(out, at, where(inside, divergence, splat(0.0)))
        store(out, at + plane, where(inside, curl, splat(0.0)))
