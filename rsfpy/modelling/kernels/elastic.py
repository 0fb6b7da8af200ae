"""Time steps of the 2-D elastic wave equation, in displacements.

A displacement is [z or x component, x, z], and a step overwrites the one before the present. Stresses are
kept only for the columns under one stencil, in a ring. As in `acoustic`, the sponge's second damping is
put off, and threads take several steps in strips that narrow, and then fill the wedges between them.
Columns that the waves have not reached are passed over.
"""

from typing import Any, NamedTuple

import numpy as np

from rsfpy.compute import threads
from rsfpy.compute.device import Array
from rsfpy.compute.jit import aligned, inner, kernel
from rsfpy.compute.simd import LANES, load, magnitude, prefetch, splat, store, where
from rsfpy.modelling.kernels.grid import Edges, Taps, absorb, damp, emit, listen

REACH = 4  # of a first derivative
_RING = 2 * REACH + 1
_FRONT = 8  # columns that are finished together; the one-way equation ties six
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
    fields: Array,
    now: int,
    awake: range,
    medium: Medium,
    edges: Edges,
    sources: Sources,
    receivers: Taps,
    heard: Array,
) -> range:
    """Take a step for each row of wavelets, from `fields[now % 2]`. `heard` gets the taps after each.

    Only the columns in `awake` have held sources or motion. Return those for the next call.
    """
    (nx, height), steps = fields.shape[2:], len(sources.wavelets)
    spread = 2 * REACH * (steps + 1)
    low, high = awake.start - spread, awake.stop + spread
    low, high = low if low > _FRONT else 0, high if high < nx - _FRONT else nx
    worth = steps * (high - low) * height // _WORTH_A_THREAD
    strips = max(min(threads.available(), (high - low) // (2 * spread), worth), 1)
    cuts = low + np.arange(strips + 1) * (high - low) // strips
    rings = aligned(strips, _RING + 2, 3, height)  # stencils reach into a spare slot at each end
    work = cuts, rings, fields, now, medium, edges, sources, receivers, heard
    threads.share(_sweep, strips, 0, *work)
    if strips > 1:
        threads.share(_sweep, strips - 1, 1, *work)
    fringes = range(low, awake.start), range(awake.stop, high)
    left, right = (np.flatnonzero(fields[:, :, f.start : f.stop].any(axis=(0, 1, 3))) for f in fringes)
    return range(low + left[0] if left.size else awake.start, awake.stop + right.max(initial=-1) + 1)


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
            low, end = left + lean * (left > cuts[0]), right - lean * (right < cuts[-1])
            present, new, wavelet = fields[(now + k) % 2], fields[(now + k + 1) % 2], sources.wavelets[k]
            stressed = max(low - REACH, 0)
            while low < end:
                high = low + _FRONT if low + 2 * _FRONT <= end else end
                for component in range(2):
                    damp(low, high, new[component], edges)
                for x in range(stressed, min(high + REACH, nx)):
                    _stress(x, present, ring, medium)
                    if sources.stress:
                        _press(x, nx, ring, sources.taps, wavelet)
                    if x - REACH >= max(low, REACH):
                        _move(x - REACH, ring, present, new, medium)
                if not sources.stress:
                    emit(low, high, new, sources.taps, wavelet)
                for component in range(2):
                    absorb(low, high, present[component], new[component], edges)
                    damp(low, high, new[component], edges)
                listen(low, high, new, receivers, heard[k])
                low, stressed = high, high + REACH


@inner
def _derivative(field: Array, at: int, stride: int, weights: tuple[np.float32, ...]) -> Any:
    total = (load(field, at + stride) - load(field, at - stride)) * weights[0]
    for k in range(2, REACH + 1):
        total += (load(field, at + k * stride) - load(field, at - k * stride)) * weights[k - 1]
    return total


@inner
def _slot(x: int, height: int) -> int:
    return 3 * (1 + x % _RING) * height


@inner
def _stress(x: int, u: Array, ring: Array, medium: Medium) -> None:
    """Hooke's law in one column."""
    _, nx, height = u.shape
    plane, c, slot = nx * height, medium.stiffness, _slot(x, height)
    if not REACH <= x < nx - REACH:
        for z in range(0, 3 * height, LANES):
            store(ring, slot + z, splat(0.0))
        return
    for z in range(0, height, LANES):
        at = x * height + z
        for k in range(4):  # the processor does not foresee so many streams
            prefetch(c, at + k * plane + height)
        prefetch(u, at + (REACH + 1) * height)
        prefetch(u, at + (REACH + 1) * height + plane)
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
    here, shear, normal = _slot(x, height), _XZ * height, _XX * height
    rights = _slot(x + 1, height), _slot(x + 2, height), _slot(x + 3, height), _slot(x + 4, height)
    lefts = _slot(x - 1, height), _slot(x - 2, height), _slot(x - 3, height), _slot(x - 4, height)
    for z in range(0, height, LANES):
        at = x * height + z
        down = _derivative(ring, here + _ZZ * height + z, 1, medium.along_z)
        across = _derivative(ring, here + shear + z, 1, medium.along_z)
        for k in range(REACH):
            right, left = rights[k] + z, lefts[k] + z
            down += (load(ring, right + shear) - load(ring, left + shear)) * medium.along_x[k]
            across += (load(ring, right + normal) - load(ring, left + normal)) * medium.along_x[k]
        prefetch(medium.mobility, at + height)
        prefetch(new, at + 2 * _FRONT * height)
        prefetch(new, at + (nx + 2 * _FRONT) * height)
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
