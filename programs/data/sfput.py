import math

import numpy as np

from rsfpy import Dataset, program, require, warn
from rsfpy.arrays.take import take
from rsfpy.data.header import AXIS_KEY, STORAGE_KEYS, parse_axes
from rsfpy.data.rsf import header_for


@program(keeps_nan=True)
def put(data: Dataset, /, **values: str) -> Dataset:
    """Set header values: any key=value, such as d1=0.004 or label2=Offset.

    New sizes n1, n2, ... reshape the data, and must hold the same number of samples. Only the last axis
    may be shortened, which drops its end.
    """
    header = header_for(data).values()
    for key in values.keys() & STORAGE_KEYS:
        require(values[key] == header.get(key), f"{key}= describes how the samples are stored; use dd")
    axes = parse_axes(header | values, "the new header")
    size, sizes = math.prod(axis.n for axis in axes), " x ".join(str(axis.n) for axis in axes)
    last, shape = data.ndim, tuple(axis.n for axis in axes)
    if size < data.size and math.prod(shape[:last]) == size and shape[: last - 1] == data.shape[:0:-1]:
        warn(f"n{last}={shape[last - 1]} drops the end of {data.name}, which has {data.sizes}")
        kept = data.axis(last).replace(n=shape[last - 1])
        data = take(data, {last: np.arange(kept.n)}, data.axes_with(last, kept))
    require(size == data.size, f"the new sizes {sizes} hold {size} samples, but {data.name} has {data.size}")
    attrs = {
        key: value for key, value in values.items() if not AXIS_KEY.fullmatch(key) and key not in STORAGE_KEYS
    }
    return data.with_axes(axes).with_attrs(**attrs)
