"""A regularly sampled array with its axes."""

from __future__ import annotations

import copy
import importlib
import math
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any, cast

import numpy as np
from numpy.typing import ArrayLike, DTypeLike

from rsfpy.data.ascii import AsciiStyle
from rsfpy.data.axis import MAX_AXES, Axis
from rsfpy.data.carrying import READING_KEY, STALE, grid_of
from rsfpy.data.header import KINDS, MAX_AXIS_LENGTH
from rsfpy.data.samples import BLOCK_BYTES, InMemory, Samples, Streamed
from rsfpy.data.traces import SEGY_KEYS, TraceHeaders, scaled
from rsfpy.errors import RsfError, require

_KIND_OF = {np.dtype(code): kind for kind, code in KINDS.items()}

# Given which traces or gathers a block holds, returns the matching part of another input.
SideInput = Callable[[slice], Any]


class Dataset:
    """Samples on a regular grid, with their axes and other header values.

    Axes are numbered as in Madagascar: axis 1 varies fastest, and is the last axis of `array`.
    Samples are read or computed only when they are asked for, so a dataset may exceed memory.

    Parameters
    ----------
    array : the samples, of shape (..., n2, n1)
    axes : axis 1, axis 2, ..., each in its own unit; those left out count samples from 0
    attrs : other header values, such as a title
    dtype : the type of a sample; by default float64, complex128 and int64 are narrowed to half their size

    Examples
    --------
    >>> gather = Dataset(np.ones((3, 500)), [Axis(500, 0, 0.004, "Time", "s")])
    >>> gather.sizes, gather.shape, gather.axis(1).last
    ('n1=500 n2=3', (3, 500), 1.996)
    >>> gather.map(lambda traces: 2 * traces, rank=1).array[:, 0].tolist()
    [2.0, 2.0, 2.0]
    """

    axes: tuple[Axis, ...]
    attrs: dict[str, str]
    history: tuple[str, ...] = ()
    name = "the input"  # what error messages call it
    _samples: Samples
    _form: str | AsciiStyle = "native"
    _own: TraceHeaders | None = None
    _grid: str | None = None  # the traces that `_own`, or else the file of head=, describes
    _home: Path | None = None  # the folder that it was read from, where that file may lie

    def __init__(
        self,
        array: ArrayLike,
        axes: Sequence[Axis] = (),
        attrs: Mapping[str, object] | None = None,
        dtype: DTypeLike | None = None,
    ) -> None:
        values = np.atleast_1d(array)
        values = np.ascontiguousarray(values, _storage_type(values) if dtype is None else dtype)
        require(values.dtype in _KIND_OF, f"RSF has no element type for {values.dtype}")
        sizes = values.shape[::-1]
        self.axes = _checked((*axes, *(Axis(n) for n in sizes[len(axes) :])))
        fits = [axis.n for axis in self.axes if axis.n != 1] == [n for n in sizes if n != 1]
        require(fits, f"an array of shape {values.shape} does not fit {self.sizes}; axis 1 is its last axis")
        self.attrs = {key: str(value) for key, value in (attrs or {}).items()}
        self._samples = InMemory(values)

    @classmethod
    def from_storage(cls, samples: Samples, axes: Sequence[Axis]) -> Dataset:
        """A dataset whose samples stay where they are: in memory, in a file, or still to be computed."""
        dataset = cls.__new__(cls)
        dataset.axes, dataset.attrs, dataset._samples = _checked(axes), {}, samples
        return dataset

    @classmethod
    def from_blocks(
        cls, produce: Callable[[], Iterable[np.ndarray]], axes: Sequence[Axis], dtype: DTypeLike = np.float32
    ) -> Dataset:
        """A dataset whose samples `produce()` yields in order, in arrays of any size."""
        return cls.from_storage(Streamed(produce, math.prod(axis.n for axis in axes), np.dtype(dtype)), axes)

    @property
    def storage(self) -> Samples:
        """Where the samples come from."""
        return self._samples

    @property
    def seekable(self) -> bool:
        """Whether `samples` can read any part without computing or keeping all the rest."""
        return self._samples.seekable

    @property
    def form(self) -> str | AsciiStyle:
        """How it will be written: "native", "xdr" (big-endian), or as text in some style."""
        return self._form

    @property
    def dtype(self) -> np.dtype:
        return self._samples.dtype

    @property
    def kind(self) -> str:
        """The element type under its RSF name: float, complex, int, ..."""
        return _KIND_OF[self.dtype]

    @property
    def size(self) -> int:
        """The number of samples in all."""
        return self._samples.size

    @property
    def ndim(self) -> int:
        """The number of axes, up to the last one with more than one sample."""
        return max((i for i, axis in enumerate(self.axes, 1) if axis.n > 1), default=1)

    @property
    def shape(self) -> tuple[int, ...]:
        """The shape of `array`: (..., n2, n1)."""
        return shape_of(self.axes[: self.ndim])

    @property
    def sizes(self) -> str:
        """The lengths of the axes as text for a message, such as "n1=500 n2=3"."""
        return " ".join(f"n{i}={axis.n}" for i, axis in enumerate(self.axes[: self.ndim], 1))

    @property
    def array(self) -> np.ndarray:
        """All samples, in memory, with shape (..., n2, n1)."""
        if not isinstance(self._samples, InMemory):
            self._samples = InMemory(self._samples.read(0, self.size))
        return self._samples.read(0, self.size).reshape(self.shape)

    @property
    def headers(self) -> TraceHeaders | None:
        """The header of each trace, if it has them: its own, or those in the file that head= names."""
        if self._own is not None:
            return self._own if self.traces_in_place and self._own.count == self.count(1) else None
        table = self.linked_table
        return None if table is None else from_table(table)

    @property
    def linked_table(self) -> Dataset | None:
        """The file that head= names, if it holds the headers of these traces, in this order."""
        table = self.link if self._own is None and self.traces_in_place else None
        return (
            table if table is not None and table.kind == "int" and table.count(1) == self.count(1) else None
        )

    @property
    def link(self) -> Dataset | None:
        """The file that head= names, whatever it holds. It may have moved together with the dataset."""
        if not (name := self.attrs.get("head")):
            return None
        beside = (self._home or Path()) / Path(name).name
        table = _read(beside if beside.is_file() and not Path(name).is_file() else name)
        readings = {each.attrs.get(READING_KEY) for each in (self, table)} - {None}
        require(len(readings) < 2, f"{name} now holds the headers of another file than that of {self.name}")
        return table

    @property
    def traces_in_place(self) -> bool:
        """Whether the traces lie as they did when they were given their headers."""
        return self._grid in (None, grid_of(self.axes))

    def __array__(self, dtype: DTypeLike | None = None, copy: bool | None = None) -> np.ndarray:
        return np.array(self.array, dtype, copy=copy)

    def __repr__(self) -> str:
        axes = (f"{a.describe(i)} {a.label} {a.unit}".strip() for i, a in enumerate(self.axes, 1))
        return f"<Dataset of {self.kind}: {'; '.join(axes)}>"

    def axis(self, number: int) -> Axis:
        """Axis `number`, counted from 1. Beyond the last axis there is one sample."""
        require(1 <= number <= MAX_AXES, f"axis {number} does not exist: axes run from 1 to {MAX_AXES}")
        return self.axes[number - 1] if number <= len(self.axes) else Axis()

    def leading(self, rank: int) -> tuple[Axis, ...]:
        """The first `rank` axes."""
        return tuple(self.axis(number) for number in range(1, rank + 1))

    def count(self, rank: int) -> int:
        """How many traces (rank 1), gathers (2) or cubes (3) there are."""
        return math.prod(axis.n for axis in self.axes[rank:])

    def expect(self, *kinds: str) -> Dataset:
        """Return the dataset, after checking that its element type is one of `kinds`."""
        if self.kind not in kinds:
            wanted = " or ".join(kinds)
            raise RsfError(f"{self.name} holds {self.kind} data; need {wanted} (convert it with dd type=)")
        return self

    def samples(self, start: int, count: int) -> np.ndarray:
        """`count` consecutive samples, from flat position `start`."""
        return self._samples.read(start, count)

    def kept(self) -> Dataset:
        """Return the dataset, after storing its samples if they come from a stream: it may be read again."""
        self._samples.read(0, 1)
        return self

    def blocks(self, rank: int, items: int | None = None) -> Iterator[np.ndarray]:
        """Yield the traces (rank 1), gathers (2), ... several at a time, stacked along a first axis."""
        shape = shape_of(self.leading(rank))
        length = math.prod(shape)
        items = items or max(1, BLOCK_BYTES // (length * self.dtype.itemsize))
        for chunk in self._samples.chunks(items * length):
            yield chunk.reshape(-1, *shape)

    def map(
        self,
        function: Callable[..., np.ndarray],
        rank: int,
        *beside: SideInput,
        axes: Sequence[Axis] | None = None,
        dtype: DTypeLike | None = None,
    ) -> Dataset:
        """Stream the dataset through `function`, which needs `rank` leading axes at once.

        It is called with each array of `blocks(rank)`, then with the matching part of each input in
        `beside`. `axes` replace the leading axes, if the function changes them.
        """
        leading = self.leading(rank) if axes is None else tuple(axes)
        widest = max(math.prod(shape_of(leading)), self.size // self.count(rank))

        def produce() -> Iterator[np.ndarray]:
            first = 0
            for block in self.blocks(rank, max(1, BLOCK_BYTES // (widest * self.dtype.itemsize))):
                where = slice(first, first + len(block))
                yield function(block, *(side(where) for side in beside))
                first = where.stop

        return self.derive(produce, self.axes if axes is None else (*leading, *self.axes[rank:]), dtype)

    def derive(
        self,
        content: ArrayLike | Callable[[], Iterable[np.ndarray]],
        axes: Sequence[Axis] | None = None,
        dtype: DTypeLike | None = None,
    ) -> Dataset:
        """A dataset with this one's header and other samples: an array, or a producer of blocks."""
        axes = self.axes if axes is None else axes
        if callable(content):
            result = Dataset.from_blocks(content, axes, self.dtype if dtype is None else dtype)
        else:
            result = Dataset(content, axes, dtype=dtype)
        result.attrs, result.history = dict(self.attrs), self.history
        result._own, result._grid, result._home = self._own, self._described, self._home
        return result

    def with_axes(self, axes: Sequence[Axis]) -> Dataset:
        """The same samples on other axes of the same total size."""
        result = self._copy(axes=_checked(axes), _grid=self._described)
        if self.traces_in_place and result._grid and result.count(1) == self.count(1):
            result._grid = grid_of(axes)
        require(math.prod(shape_of(axes)) == self.size, f"{self.size} samples do not fill {result.sizes}")
        return result

    def axes_with(self, number: int, axis: Axis) -> tuple[Axis, ...]:
        """The axes, with `axis` in place of axis `number`."""
        return (*self.leading(number - 1), axis, *self.axes[number:])

    def with_attrs(self, /, **attrs: object) -> Dataset:
        """The same samples with header values added, or removed where they are None."""
        merged = {**self.attrs, **attrs}
        if "head" in attrs and READING_KEY not in attrs:
            merged[READING_KEY] = None
        result = self._copy(attrs={key: str(value) for key, value in merged.items() if value is not None})
        if "head" in attrs:
            result._own, result._grid = None, None
        return result

    def with_headers(self, headers: TraceHeaders | None) -> Dataset:
        """The same samples with these trace headers, or with none."""
        result = self.with_attrs(head=None)
        if headers is not None:
            count = self.count(1)
            require(
                headers.count == count, f"{self.name} has {count} traces, but headers for {headers.count}"
            )
            result._own, result._grid = headers, grid_of(self.axes)
        return result

    def reordered(self) -> Dataset:
        """The same samples, whose traces have moved: any headers that they had are no longer theirs."""
        return self._copy(_own=None, _grid=STALE if "head" in self.attrs else None)

    @property
    def _described(self) -> str | None:
        return self._grid or (grid_of(self.axes) if "head" in self.attrs else None)

    def with_name(self, name: str) -> Dataset:
        """The same dataset, which error messages will call `name`."""
        return self._copy(name=name)

    def with_form(self, form: str | AsciiStyle) -> Dataset:
        """The same dataset, to be written in another `form`."""
        return self._copy(_form=form)

    def with_storage(self, samples: Samples) -> Dataset:
        """The same header, name and form, with as many samples from somewhere else."""
        require(samples.size == self.size, f"{samples.size} samples do not fill {self.sizes}")
        return self._copy(_samples=samples)

    def _copy(self, **changes: Any) -> Dataset:
        result = copy.copy(self)
        vars(result).update({"attrs": dict(self.attrs), **changes})
        return result


def shape_of(axes: Sequence[Axis]) -> tuple[int, ...]:
    """The NumPy shape of samples on these axes."""
    return tuple(axis.n for axis in reversed(axes))


def shared_or_each(side: Dataset, length: int, count: int, what: str = "gathers") -> SideInput:
    """Read an input that has `length` values for each of `count` gathers, or one set for them all.

    Any number of copies of one set count as that set.
    """
    if side.size != length * count and side.axis(1).n == length:
        first = side.samples(0, length)
        if all(np.array_equal(side.samples(at, length), first) for at in range(length, side.size, length)):
            return shared(first)
    require(
        side.size in (length, length * count),
        f"{side.name} has {side.size} values ({side.sizes}); need {length}"
        + (f", or {length} for each of {count} {what}" if count > 1 else ""),
    )
    if side.size == length:
        return shared(side.array.reshape(-1))
    return lambda part: side.samples(part.start * length, (part.stop - part.start) * length).reshape(
        -1, length
    )


def shared(values: np.ndarray) -> SideInput:
    """The same values for every gather."""
    return lambda part: np.repeat(values[None], part.stop - part.start, axis=0)


def names_of(table: Dataset, segy: bool = True) -> list[str]:
    """The name of each row of a file of trace headers. Its key1=, key2=, ... name those beyond SEG-Y's."""
    count, usual = table.axis(1).n, SEGY_KEYS if segy else ()
    more = (table.attrs.get(f"key{k}", f"key{k}") for k in range(1, count - len(usual) + 1))
    return [*usual, *more][:count]


def from_table(table: Dataset) -> TraceHeaders:
    """The headers in a file as `segyread` writes it."""
    names = names_of(table.expect("int"))
    more = names[len(SEGY_KEYS) :]
    facts = {k: v for k, v in table.attrs.items() if k in ("unit", *more) or k.startswith("key")}
    headers = TraceHeaders.from_rows(table.blocks(1), names, table.count(1), facts)
    # Axis 1 starts at the delay of the first trace, wherever that trace may go later.
    return headers.with_attrs(delay=float(scaled(headers["delrt"][0], headers["tscalar"][0])) / 1000)


def _read(path: str | Path) -> Dataset:
    return cast(Dataset, importlib.import_module("rsfpy.data.rsf").read(path))  # which imports this module


def _checked(axes: Sequence[Axis]) -> tuple[Axis, ...]:
    require(all(axis.n == 1 for axis in axes[MAX_AXES:]), f"a dataset has at most {MAX_AXES} axes")
    for number, axis in enumerate(axes, 1):
        require(1 <= axis.n <= MAX_AXIS_LENGTH, f"n{number}={axis.n} must be from 1 to {MAX_AXIS_LENGTH}")
    return tuple(axes[:MAX_AXES]) or (Axis(),)


def _storage_type(values: np.ndarray) -> np.dtype:
    native = values.dtype.newbyteorder("=")
    if native.kind in "fc":
        return np.dtype(np.float32 if native.kind == "f" else np.complex64)
    if native.kind in "biu" and (native.itemsize > 4 or native not in _KIND_OF):
        return np.dtype(np.int32 if np.array_equal(values.astype(np.int32), values) else np.int64)
    return native
