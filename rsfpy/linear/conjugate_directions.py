"""Least squares by conjugate directions (Fomel, 1996, Least-square inversion with inexact adjoints).

Each step starts as the gradient, and its image is made orthogonal to those of earlier steps. With one earlier
step this is the method of conjugate gradients. With all of them, rounding does not delay convergence.
"""

from collections.abc import Iterator

import numpy as np

from rsfpy.linear.problem import Problem
from rsfpy.linear.vectors import dot, energy


def conjugate_directions(
    problem: Problem, start: np.ndarray, free: np.ndarray, memory: int
) -> Iterator[np.ndarray]:
    """The real model after each iteration, until it has converged. It changes only where `free`.

    `memory` is the number of earlier steps that are kept.
    """
    model, residual = start, problem.masked(problem.data) - problem.forward(start)
    steps, images = (np.zeros((memory, like.size), like.dtype) for like in (model, residual))
    for iteration in problem.iterations():
        step = problem.adjoint(residual) * free
        if problem.converged(energy(step)):
            return
        image = problem.forward(step)
        fresh = energy(image)
        for _ in range(2):  # the second pass removes what rounding left
            step = step - (images[:iteration] @ image.ravel() @ steps[:iteration]).reshape(step.shape)
            image = problem.forward(step)
        if (size := energy(image)) <= problem.rounding * fresh:
            return
        steps[iteration % memory], images[iteration % memory] = (v.ravel() / size**0.5 for v in (step, image))
        length = dot(residual, image) / size
        model, residual = model + length * step, residual - length * image
        yield model
