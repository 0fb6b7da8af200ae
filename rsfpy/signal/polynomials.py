"""The roots of many polynomials at once."""

import numpy as np

from rsfpy.compute.threads import each


def polynomial_roots(coefficients: np.ndarray) -> np.ndarray:
    """For each row c, the roots of Σ c[k] zᵏ, as the eigenvalues of its companion matrix.

    Where the last coefficients are zero there are fewer roots, and zeros fill the row.
    """
    c = coefficients.astype(np.complex128)
    roots = np.zeros((len(c), c.shape[1] - 1), c.dtype)
    degrees = ((c != 0) * np.arange(c.shape[1])).max(axis=1)

    def solve(rows: np.ndarray) -> None:
        degree = degrees[rows[0]]
        companions = np.tile(np.eye(degree, k=-1, dtype=c.dtype), (len(rows), 1, 1))
        companions[:, 0] = -c[rows, degree - 1 :: -1] / c[rows, degree, None]
        roots[rows, :degree] = np.linalg.eigvals(companions)

    for degree in set(degrees.tolist()) - {0}:
        rows = np.flatnonzero(degrees == degree)
        each(solve, np.array_split(rows, min(len(rows), -(-len(rows) * degree**2 // 2**16))))  # of 1 MB
    return roots
