"""Madagascar's filter files.

One file holds the coefficients after the leading one, which is a0= in its header (default 1). There,
lag= names a file of integer lags, whose own header has n=, the grid that they count along. A filter
that was given no file for its lags carries them in its header, as lags= and lags_n=. With neither,
the lags are 1, 2, 3, ...
"""

import math
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from rsfpy.data.dataset import Dataset
from rsfpy.data.rsf import read, write
from rsfpy.errors import RsfError, require
from rsfpy.helix.filter import HelixFilter
from rsfpy.params.types import Count, convert


def grid_of(data: Dataset) -> tuple[int, ...]:
    """n1, n2, ..."""
    return data.shape[::-1]


def read_filter(
    coefficients: Dataset, lag: Dataset | None = None, grid: Sequence[int] | None = None, a0: float = 1.0
) -> HelixFilter:
    """`lag` and `grid` replace what the headers say; `a0` serves if the header has none."""
    name, taps = coefficients.name, coefficients.expect("float", "double").array.ravel().astype(np.float64)
    require(coefficients.ndim == 1, f"{name} has {coefficients.sizes}; a filter is a single trace")
    a0 = header_value(coefficients, "a0", float, a0)
    require(a0, f"{name}: the leading coefficient a0= must not be zero")
    require(np.isfinite(taps).all(), f"{name} has coefficients that are not finite")
    if lag is None and "lag" in coefficients.attrs:
        lag = _lag_file(coefficients)
    if lag is None:
        lags = np.array(header_value(coefficients, "lags", list[Count], range(1, len(taps) + 1)))
        own = header_value(coefficients, "lags_n", list[Count], ())
    else:
        lags, own = read_lags(lag)
    source = "its header" if lag is None else lag.name
    require(len(lags) == len(taps), f"{name} has {len(taps)} coefficients, but {source} has {len(lags)} lags")
    return HelixFilter(lags, taps / a0, tuple(grid or own), a0)


def read_lags(lag: Dataset) -> tuple[np.ndarray, tuple[int, ...]]:
    """The lags in a file, and their grid if it has one."""
    lags = lag.expect("int", "long").array.ravel().astype(np.int64)
    require(lags.min() > 0, f"{lag.name} has the lag {lags.min()}; lags must be above zero")
    return lags, tuple(header_value(lag, "n", list[Count], ()))


def write_filter(filter: HelixFilter, like: Dataset, lag: Path | None) -> Dataset:
    """The coefficients, sampled `like` another dataset. The lags go to the file `lag`, or in the header."""
    axes = [like.axis(1).replace(n=len(filter.lags)), *(axis.replace(n=1) for axis in like.axes[1:])]
    blank = like.with_attrs(a0=None, lag=None, lags=None, lags_n=None, n=None)
    result = blank.derive(filter.a0 * filter.taps, axes)
    result = result.with_attrs(a0=None if filter.a0 == 1 else f"{filter.a0:.9g}")
    if lag is None:
        return result.with_attrs(lags=listed(filter.lags), lags_n=listed(filter.grid))
    write(lag, blank.derive(filter.lags, axes).with_attrs(n=listed(filter.grid)))
    return result.with_attrs(lag=lag)


def finite_samples(data: Dataset, known: np.ndarray | None = None) -> np.ndarray:
    """The samples as floats. They must be finite where `known`; others that are not become zero."""
    values = data.expect("float", "double").array.astype(np.float32, copy=False)
    if (finite := np.isfinite(values)).all():
        return values
    require(known is not None and finite[known].all(), f"{data.name} has samples that are NaN or infinite")
    return np.where(finite, values, np.float32(0))


def known_samples(mask: Dataset, data: Dataset) -> np.ndarray:
    """Where the mask is not zero, in the shape of the data."""
    fits = mask.ndim == 1 or [n for n in mask.shape if n > 1] == [n for n in data.shape if n > 1]
    require(
        fits and mask.size == math.prod(data.shape),
        f"the mask {mask.name} has {mask.sizes}, but {data.name} has {data.sizes}",
    )
    return mask.array.reshape(data.shape) != 0


def _lag_file(coefficients: Dataset) -> Dataset:
    """It may have been named from another directory, or have moved together with the coefficients."""
    named, folder = Path(coefficients.attrs["lag"]), Path(coefficients.name).parent
    for path in (folder / named, named, folder / named.name):
        if path.is_file():
            return read(path)
    raise RsfError(f"{coefficients.name}: its file of lags, {named}, is missing")


def header_value(dataset: Dataset, key: str, kind: Any, default: Any) -> Any:
    if key not in dataset.attrs:
        return default
    try:
        return convert(dataset.attrs[key], kind)
    except RsfError as error:
        raise RsfError(f"{dataset.name}: {key}={dataset.attrs[key]} {error}") from None


def listed(numbers: Iterable[int]) -> str | None:
    """The numbers as the value of a key in a header."""
    return ",".join(map(str, numbers)) or None
