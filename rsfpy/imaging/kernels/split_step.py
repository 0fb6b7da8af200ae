"""The two factors of a split step: thin lenses in space, and phase shifts in wavenumber.

A wavefield is [row, point], of complex numbers as pairs of floats, with a frequency for each row. `copies`
are [reference, row, point]. Slownesses and wavenumbers come multiplied by the depth step, and a row's
Laplace variable is W = damping + iω.
"""

import math

import numpy as np

from rsfpy.compute.functions import Complex, cos_sin, exp, root, times
from rsfpy.compute.jit import inner, kernel
from rsfpy.compute.simd import LANES, load, load_pairs, splat, store, store_pairs, where

SPREAD, GATHER, ADD = range(3)  # copies = factors·field; field = Σ factors·copies; field += Σ factors·copies
_SPENT = 25.0  # a wave that decays by more is dropped, before it reaches the slow subnormal numbers


@inner
def _carry(field: np.ndarray, copies: np.ndarray, at: int, copy_at: int, factor: Complex, way: int) -> None:
    re, im = times(factor, load_pairs(field, at) if way == SPREAD else load_pairs(copies, copy_at))
    if way == SPREAD:
        store_pairs(copies, copy_at, re, im)
        return
    if way == ADD:
        held = load_pairs(field, at)
        re, im = re + held[0], im + held[1]
    store_pairs(field, at, re, im)


@kernel
def blend(
    weights: np.ndarray,
    slowness: np.ndarray,
    references: np.ndarray,
    first: int,
    width: float,
    taper: np.ndarray,
) -> None:
    """The shares of the references from `first` on, which fall off as 1/(width² + (s² - reference²)²)."""
    points = len(slowness)
    for x in range(0, points, LANES):
        s, total = load(slowness, x), splat(0.0)
        for r in range(len(references)):
            miss = (s * s - references[r] * references[r]) * (1 / width)
            share = 1.0 / (miss * miss + 1.0)
            total = total + share
            if first <= r < first + len(weights):
                store(weights, (r - first) * points + x, share)
        scale = load(taper, x) / total
        for at in range(x, weights.size, points):
            store(weights, at, load(weights, at) * scale)


@kernel
def lens(
    field: np.ndarray,
    copies: np.ndarray,
    way: int,
    omega: np.ndarray,
    damping: float,
    slowness: np.ndarray,
    weights: np.ndarray,
) -> None:
    """The factors are weights·exp(-W s/2), for half a step."""
    points = len(slowness)
    for row in range(len(omega)):
        for x in range(0, points, LANES):
            s, at = load(slowness, x), 2 * (row * points + x)
            size = exp(s * (-0.5 * damping))
            cos, sin = cos_sin(s * (omega[row] * (-0.25 / math.pi)))
            for r in range(len(weights)):
                gain = size * load(weights, r * points + x)
                now = ADD if r and way == GATHER else way
                _carry(field, copies, at, r * field.size + at, (gain * cos, gain * sin), now)


@kernel
def shift(
    field: np.ndarray,
    copies: np.ndarray,
    way: int,
    omega: np.ndarray,
    damping: float,
    k2: np.ndarray,
    references: np.ndarray,
) -> None:
    """The factors are exp(W s - √(W² s² + k²)), for each reference slowness s."""
    points = len(k2)
    for row in range(len(omega)):
        turn = math.copysign(0.5 / math.pi, omega[row])  # a negative frequency has the conjugate factor
        for r in range(len(references)):
            loss, delay = damping * references[r], abs(omega[row]) * references[r]
            real, imaginary = loss * loss - delay * delay, splat(2 * loss * delay)
            now = ADD if r and way == GATHER else way
            for k in range(0, points, LANES):
                decay, phase = root(load(k2, k) + real, imaginary)
                size = where(decay < _SPENT, exp(loss - decay), splat(0.0))
                cos, sin = cos_sin((delay - phase) * turn)
                at = 2 * (row * points + k)
                _carry(field, copies, at, r * field.size + at, (size * cos, size * sin), now)
