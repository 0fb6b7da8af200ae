"""The dot-product test: an adjoint is right if <L m, d> = <m, Lᴴ d> for random m and d."""

import numpy as np

from rsfpy.data.dataset import shape_of
from rsfpy.operators.base import Operator

_DRAWS = 8


def dot_products(operator: Operator, count: int = 1, seed: int | None = None) -> tuple[complex, complex]:
    """Both products, for a stack of `count` random inputs."""
    random = np.random.default_rng(seed)

    def noise(shape: tuple[int, ...]) -> np.ndarray:
        parts = random.standard_normal((count, *shape, 2 if operator.dtype.kind == "c" else 1), np.float32)
        return parts.view(operator.dtype)[..., 0]

    def dot(a: np.ndarray, b: np.ndarray) -> complex:
        return complex(np.sum(a * b.conj().astype(np.result_type(b, float))))

    model = noise(shape_of(operator.model_axes))
    image = operator.forward(model)
    # A product that cancels by chance has few correct digits, so take the largest of several.
    data = max((noise(shape_of(operator.data_axes)) for _ in range(_DRAWS)), key=lambda d: abs(dot(image, d)))
    return dot(image, data), dot(model, operator.adjoint(data))
