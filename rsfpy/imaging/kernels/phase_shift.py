"""Stepping plane waves down through layers, with LANES frequencies side by side.

Time is counted in samples. A step multiplies the propagator G by exp(-κ), and a layer with velocity
v has κ² = a·(s² + c·k²), where s is the Laplace variable and c = (v/2)². Modelling and migration use
the same G, so they are adjoint. Complex vectors are pairs of real ones.
"""

import math

import numpy as np

from rsfpy.compute.functions import Complex, cos_sin, exp, root, times
from rsfpy.compute.jit import inner, kernel
from rsfpy.compute.simd import LANES, bits, load, magnitude, splat, store, total, where

CONSTANT, GRADIENT, ANISOTROPIC = range(3)  # what a layer is like
_TINY = 1e-30  # keeps 0/0 away, at zero frequency and wavenumber
_SPENT = 1e-10  # an evanescent wave is dropped here, before it reaches the slow subnormal numbers


@inner
def _over(a: Complex, b: Complex) -> Complex:
    scale = 1.0 / (b[0] * b[0] + b[1] * b[1] + _TINY)
    return times(a, (b[0] * scale, (0.0 - b[1]) * scale))


@inner
def _exponent(s2: Complex, k2: float, rule: int, layer: np.ndarray) -> Complex:
    """κ, for a layer of (a, c, η), or with a gradient (a, c) at its top and then at its bottom."""
    a, q = layer[0], layer[1] * k2
    square = s2[0] + q, s2[1]
    if rule == ANISOTROPIC:
        part = _over(s2, (s2[0] + 2 * layer[2] * q, s2[1]))
        square = s2[0] + part[0] * q, s2[1] + part[1] * q
    top = root(square[0] * a, square[1] * a)
    if rule != GRADIENT:
        return top
    bottom = root((s2[0] + layer[3] * k2) * layer[2], s2[1] * layer[2])
    both = top[0] + bottom[0], top[1] + bottom[1]
    parallel = _over(times(top, bottom), both)
    return both[0] - parallel[0], both[1] - parallel[1]


@kernel
def step_down(
    start: int,
    stop: int,
    images: np.ndarray,
    spectra: np.ndarray,
    modelling: bool,
    k2: np.ndarray,
    s2: np.ndarray,
    rule: int,
    layers: np.ndarray,
    changed: np.ndarray,
    shifts: np.ndarray,
    propagators: np.ndarray,
) -> None:
    """With `modelling`, add Σ G·image over depth to the spectra; else image = Σ Re(G*·spectrum).

    `spectra` is [trace, part, frequency], and `s2` and the two scratch arrays are [part, frequency].
    exp(-κ) is computed only for the layers that have `changed`.
    """
    width = s2.shape[1]
    for trace in range(start, stop):
        for j in range(0, width, LANES):
            store(propagators, j, splat(1.0))
            store(propagators, width + j, splat(0.0))
        first, row = 0, 2 * width * trace
        for level in range(images.shape[1]):
            layer, value, image = layers[level], images[trace, level], splat(0.0)
            if changed[level]:
                for j in range(first, width, LANES):
                    decay, phase = _exponent((load(s2, j), load(s2, width + j)), k2[trace], rule, layer)
                    size = exp(0.0 - decay)
                    cos, sin = cos_sin(phase * (-0.5 / math.pi))
                    store(shifts, j, size * cos)
                    store(shifts, width + j, size * sin)
            for j in range(first, width, LANES):
                re, im = load(propagators, j), load(propagators, width + j)
                if modelling:
                    store(spectra, row + j, load(spectra, row + j) + re * value)
                    store(spectra, row + width + j, load(spectra, row + width + j) + im * value)
                else:
                    image = image + (re * load(spectra, row + j) + im * load(spectra, row + width + j))
                re, im = times((re, im), (load(shifts, j), load(shifts, width + j)))
                alive = magnitude(re) + magnitude(im) > _SPENT
                store(propagators, j, where(alive, re, splat(0.0)))
                store(propagators, width + j, where(alive, im, splat(0.0)))
                if j == first and bits(alive) == 0:
                    first += LANES
            if not modelling:
                images[trace, level] = total(image)
