"""Time steps of the 2-D acoustic wave equation.

Fields are [x, z], with columns of whole vectors. A step overwrites the field before the present one.
Its second damping by the sponge is put off until then, so that a step never changes what it reads.

Several steps are taken in one sweep along x, each a stencil's reach behind the last, while the columns
are in the cache. Threads sweep strips that narrow with each step, and then fill the wedges between them.
"""

from typing import NamedTuple

import numpy as np

from rsfpy.compute import threads
from rsfpy.compute.device import Array
from rsfpy.compute.jit import inner, kernel
from rsfpy.compute.simd import LANES, load, magnitude, splat, store, where
from rsfpy.modelling.kernels.grid import Edges, Taps, absorb, damp, emit, listen

_CACHE_BYTES = 400_000  # what the columns of a sweep may fill
_FRONT = 4  # columns by which a sweep moves on
_WORTH_A_THREAD = 400_000  # node updates


class Medium(NamedTuple):
    courant: Array  # [x, z]: (v dt/dz)², and zero where the field is held
    slope_z: Array  # [x, z]: dz ∂ρ/∂z / ρ, or empty if density is constant
    slope_x: Array  # [x, z]: the same along x, times dz/dx
    second_z: tuple[np.float32, ...]  # the Laplacian's weights at distances 1, 2, ...
    second_x: tuple[np.float32, ...]
    first: tuple[np.float32, ...]  # those of a first derivative
    centre: np.float32
    floor: np.float32  # smaller values become zero, since subnormal numbers are very slow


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
    """Take a step for each row of `wavelets`, from `fields[now % 2]`. `heard` gets the taps before each."""
    _, nx, height = fields.shape
    reach, steps = len(medium.first), len(wavelets)
    rim = int(edges.layers.max(initial=0)) + 2  # columns that the one-way equation ties together
    arrays = 5 if medium.slope_z.size else 3
    depth = min(max(_CACHE_BYTES // (4 * arrays * height * reach) - 2, 4), 16)
    wedge = 2 * (steps * reach + rim)
    strips = max(min(threads.available(), nx // wedge, steps * nx * height // _WORTH_A_THREAD), 1)
    cuts = np.arange(strips + 1) * nx // strips
    work = cuts, depth, rim, fields, now, medium, edges, sources, wavelets, receivers, heard
    threads.share(_sweep, strips, 0, *work)
    if strips > 1:
        threads.share(_sweep, strips - 1, 1, *work)


@kernel
def _sweep(
    start: int,
    stop: int,
    wedges: int,
    cuts: Array,
    depth: int,
    rim: int,
    fields: Array,
    now: int,
    medium: Medium,
    edges: Edges,
    sources: Taps,
    wavelets: Array,
    receivers: Taps,
    heard: Array,
) -> None:
    nx, reach, steps = fields.shape[1], len(medium.first), len(wavelets)
    for part in range(start, stop):
        left, right = cuts[part + wedges], cuts[part + 1]
        lean = -reach if wedges else reach
        for base in range(0, steps, depth):
            for front in range(max(left - steps * reach, 0), right + (steps + depth) * reach, _FRONT):
                for k in range(base, min(base + depth, steps)):
                    behind = front - (k - base) * reach
                    low = max(_cut(behind, rim, nx), left + k * lean if left else 0)
                    high = min(_cut(behind + _FRONT, rim, nx), right - k * lean if right < nx else nx)
                    if low < high:
                        present, new = fields[(now + k) % 2], fields[(now + k + 1) % 2]
                        listen(low, high, present, receivers, heard[k])
                        _step(low, high, present, new, medium, edges, sources, wavelets[k])


@inner
def _cut(x: int, rim: int, nx: int) -> int:
    return 0 if x < rim else nx if x > nx - rim else x


@inner
def _step(
    low: int, high: int, now: Array, new: Array, medium: Medium, edges: Edges, sources: Taps, wavelet: Array
) -> None:
    nx, reach = len(now), len(medium.first)
    damp(low, high, new, edges)
    _propagate(max(low, reach), min(high, nx - reach), now, new, medium)
    emit(low, high, new, sources, wavelet)
    absorb(low, high, now, new, edges)
    damp(low, high, new, edges)


@inner
def _propagate(low: int, high: int, now: Array, new: Array, medium: Medium) -> None:
    height, dense = now.shape[1], medium.slope_z.size > 0
    for at in range(low * height, high * height, LANES):
        here = load(now, at)
        change = here * medium.centre
        for k in range(len(medium.first)):
            z, x = k + 1, (k + 1) * height
            change += (load(now, at + z) + load(now, at - z)) * medium.second_z[k]
            change += (load(now, at + x) + load(now, at - x)) * medium.second_x[k]
        if dense:
            down = across = splat(0.0)
            for k in range(len(medium.first)):
                z, x = k + 1, (k + 1) * height
                down += (load(now, at + z) - load(now, at - z)) * medium.first[k]
                across += (load(now, at + x) - load(now, at - x)) * medium.first[k]
            change -= down * load(medium.slope_z, at) + across * load(medium.slope_x, at)
        value = here + here - load(new, at) + change * load(medium.courant, at)
        store(new, at, where(magnitude(value) < medium.floor, splat(0.0), value))
