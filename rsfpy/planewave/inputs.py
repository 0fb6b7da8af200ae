"""What the plane-wave programs share: their side inputs, and the directions in which they look."""

import math
from collections.abc import Callable, Iterator

import numpy as np

from rsfpy.data.axis import Axis
from rsfpy.data.dataset import Dataset, shape_of
from rsfpy.errors import require
from rsfpy.messages import progress
from rsfpy.planewave.destruction import Stencil


def numbered(data: Dataset, rank: int) -> Iterator[tuple[int, np.ndarray]]:
    """Each section or cube, with its number. If there is only one, its iterations show the progress."""
    numbers = progress(data.count(rank))
    return ((number, block[0]) for number, block in zip(numbers, data.blocks(rank, 1), strict=True))


def parts(side: Dataset, data: Dataset, rank: int, each: int = 1) -> Callable[[int], np.ndarray]:
    """A reader of a file that has `each` arrays for every section (rank 2) or cube (rank 3) of the data.

    It takes the number of an array. One set may serve all the data, and any surplus is left unread.
    """
    shape, count = shape_of(data.leading(rank)), data.count(rank)
    size = data.size // count
    fits = side.size == each * size or (side.size >= each * data.size and side.size % size == 0)
    wanted = "as many samples" if each == 1 else f"{each} times as many samples"
    require(
        fits and side.axis(1).n == shape[-1],
        f"{side.name} has {side.sizes}, but the data have {data.sizes}; need the same n1 and {wanted}",
    )
    return lambda number: side.samples(number * size % side.size, size).reshape(shape)


def slope_parts(side: Dataset, data: Dataset, rank: int, each: int = 1) -> Callable[[int], np.ndarray]:
    """As `parts`, for slopes, which must be finite."""
    read = parts(side.expect("float"), data, rank, each)
    return lambda number: finite_slopes(read(number), side)


def cube_slopes(dip: Dataset, data: Dataset) -> np.ndarray:
    """slopes[direction, line, trace, time] for a cube of the data. A single line needs no cross-line ones."""
    shape = shape_of(data.leading(3))
    wanted = f"in-line and cross-line slopes for n1={shape[2]} n2={shape[1]} n3={shape[0]}"
    count, rest = divmod(dip.size, math.prod(shape))
    fits = shape_of(dip.leading(2)) == shape[1:] and not rest and (count > 1 or shape[0] == 1)
    require(fits, f"{dip.name} has {dip.sizes}; need {wanted}, as sfdip n4=2 gives them")
    slopes = dip.expect("float").samples(0, min(count, 2) * math.prod(shape)).reshape(-1, *shape)
    return np.broadcast_to(finite_slopes(slopes, dip), (2, *shape))


def finite_slopes(slopes: np.ndarray, dip: Dataset) -> np.ndarray:
    require(bool(np.isfinite(slopes).all()), f"{dip.name} holds NaN or infinite slopes")
    return slopes


def seed_traces(seed: Dataset | None, time: Axis, count: int, what: str) -> np.ndarray:
    """The first `count` traces of the seed, or its only one so many times. The default is the time."""
    if seed is None:
        return np.broadcast_to(time.values.astype(np.float32), (count, time.n))
    traces = seed.expect("float").count(1)
    fits = seed.axis(1).n == time.n and (traces == 1 or traces >= count)
    each = f", or one for each of {count} {what}" if count > 1 else ""
    require(fits, f"{seed.name} has {seed.sizes}; need a trace with n1={time.n}{each}")
    values = seed.samples(0, min(traces, count) * time.n).reshape(-1, time.n)
    require(bool(np.isfinite(values).all()), f"{seed.name} holds NaN or infinite values")
    return np.broadcast_to(values, (count, time.n))


def directions(
    data: Dataset, n4: int, both: bool, order: int, stretches: tuple[int, int], drift: bool
) -> tuple[list[Stencil], tuple[Axis, ...]]:
    """The stencils that n4= and both= ask for, and the axes of an output with one array for each."""
    require(n4 in (0, 1, 2), f"n4={n4}; need 0 (in-line), 1 (cross-line) or 2 (both)")
    is_cube = data.axis(3).n > 1
    along = [(2,), (3,), (2, 3)][n4 if is_cube else 0]
    stencils = [
        Stencil(order, stretches[axis - 2], drift, axis, backward)
        for backward in ([False, True] if both else [False])
        for axis in along
    ]
    for stencil in stencils:
        require_room(data, stencil.order * stencil.stretch)
    if len(stencils) == 1:
        return stencils, data.axes
    if is_cube and data.ndim > 3:
        return stencils, (*data.leading(3), Axis(len(stencils)), *data.axes[3:])
    number = 4 if is_cube else 3
    return stencils, data.axes_with(number, data.axis(number).replace(n=len(stencils)))


def require_room(data: Dataset, reach: int) -> None:
    """Refuse a filter that fits nowhere: the result would be the starting value, in silence."""
    n1 = data.axis(1).n
    require(n1 > 2 * reach, f"{data.name} has n1={n1}, but order= and nj#= make a filter of {2 * reach + 1}")
