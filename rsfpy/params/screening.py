"""Watching the samples that enter and leave one run of a program: for NaN, and for a result of only zeros."""

import contextlib
import os
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

from rsfpy import errors
from rsfpy.data.dataset import Dataset
from rsfpy.data.samples import Samples
from rsfpy.errors import PARTIAL, RsfError, warn

_SLAB = 1 << 17  # samples tested at once, so that the flags stay in the cache
_ROUNDING = 1e-12  # a linear program's output counts as zero if it is so much weaker than its input
_FEW = 0.25  # a share of the samples
_Look = Callable[[np.ndarray, int], None]  # is given samples, and the flat position of the first


class Screening:
    """One run of a program. It speaks of the samples once, when the output shows how bad things are.

    A NaN or an infinity in an input is an error if a few of them leave few finite samples in the output,
    or if they leave only zeros. It is a warning as soon as that is ruled out. `if_zero` is the likely cause
    of an output of zeros, for a program that should not give one.
    """

    def __init__(self, if_zero: str, keeps_nan: bool, linear: bool) -> None:
        self._if_zero, self._keeps_nan, self._linear = if_zero, keeps_nan, linear
        self._partial = bool(os.environ.get(PARTIAL))
        self._earlier = errors.latest_warning
        self._doubt = ""
        self._finding = self._file = self._where = ""
        self._told = self._guarded = False
        self._input_peak: float | None = (
            None  # of its first samples that are not zero; None if nothing is read
        )
        self._output_peak = 0.0
        self._input_share = 0.0  # of the samples read, those not finite, over the size of their file

    def entering(self, data: Any, key: str = "") -> Any:
        """An argument, or the parameter `key`. A dataset's samples are looked at as they are read."""
        if not isinstance(data, Dataset):
            return data
        finite = (self._keeps_nan and not key) or data.dtype.kind not in "fc"
        if finite and (key or not self._if_zero):
            return data
        name = f"{key}=" + data.name * (data.name != Dataset.name) if key else data.name

        def look(samples: np.ndarray, start: int) -> None:
            if self._if_zero and not key and not self._input_peak:
                self._input_peak = _peak(samples)
            if finite or self._told or (at := _first_not_finite(samples)) is None:
                return
            self._input_share += (samples.size - np.count_nonzero(np.isfinite(samples))) / data.size
            if not self._finding:
                what = "NaN" if np.isnan(samples[at]) else "infinity"
                self._file, self._where = data.name, f"first at {_place(data, start + at)}"
                self._finding = f"{name} holds {what}, {self._where}"
                if self._guarded:
                    np.seterr(invalid="ignore")  # until the guard ends: NumPy would only repeat us
                else:  # the reader is an operator, or text still being written: no output will be judged
                    self._tell("")

        return data.with_storage(_Observed(data.storage, look, contextlib.nullcontext, lambda: None))

    def doubt(self, complaint: str) -> None:
        """Warn of the units, but only once there is output: the program may yet refuse them itself."""
        self._doubt = complaint
        if not self._guarded:
            self._tell_doubt()

    @contextlib.contextmanager
    def guard(self) -> Iterator[None]:
        """The program works inside. If it fails after reading a NaN, its message says where that is."""
        outer, self._guarded = self._guarded, True
        try:
            with np.errstate(invalid="ignore" if self._finding or self._keeps_nan else None):
                yield
        except (RsfError, ValueError, ArithmeticError, IndexError) as error:
            if "unit" not in str(error):
                self._tell_doubt()
            if self._told or not self._finding:
                raise
            self._told = True
            if isinstance(error, RsfError):
                named = str(error).startswith(f"{self._file} holds NaN")
                raise RsfError(f"{error}, {self._where}" if named else f"{error}: {self._finding}") from None
            raise RsfError(f"{self._finding}, and cannot be used") from error
        finally:
            self._guarded = outer

    def leaving(self, result: Any) -> Any:
        """The program's result, which is judged as it is computed."""
        if isinstance(result, Dataset):
            observed = _Observed(result.storage, self._judge(result.size), self.guard, lambda: self._tell(""))
            return result.with_storage(observed)
        self._tell_doubt()
        self._tell("; the figure cannot show such samples" if hasattr(result, "frames") else "")
        return result

    def _judge(self, size: int) -> _Look:
        seen = spoilt = 0  # the output has been looked at up to `seen`, without a gap

        def look(samples: np.ndarray, start: int) -> None:
            nonlocal seen, spoilt
            self._tell_doubt()
            in_order, seen = start == seen, seen + samples.size * (start == seen)
            if self._output_peak <= self._floor:
                self._output_peak = max(self._output_peak, _peak(samples, self._floor))
            if self._told:
                return
            if self._finding:
                spoilt += samples.size - int(np.count_nonzero(np.isfinite(samples)))
                enough = seen - spoilt >= _FEW * size or self._input_share >= _FEW
                if (enough and self._output_peak) or not in_order:
                    self._tell("; it reaches the output" if spoilt else "; the output may be wrong there")
                elif seen == size:
                    self._refuse(
                        f"it spoils {spoilt / size:.0%} of the output"
                        if spoilt
                        else "the output is all zeros"
                    )
            elif seen == size and self._output_peak <= self._floor and np.isfinite(samples).all():
                self._doubt_zeros()

        return look

    @property
    def _floor(self) -> float:
        return _ROUNDING * (self._input_peak or 0) * self._linear

    def _refuse(self, outcome: str) -> None:
        if self._partial:  # the other pieces may be sound
            self._tell(f"; in this piece, {outcome}")
            return
        self._told = True
        raise RsfError(f"{self._finding}, and {outcome}; mend such samples first")

    def _doubt_zeros(self) -> None:
        latest = errors.latest_warning
        explained = latest is not self._earlier and any(word in str(latest) for word in ("unit", "zero"))
        if self._if_zero and not (self._partial or self._input_peak == 0 or explained):
            self._told = True
            warn(_all_zeros(self._if_zero, has_input=self._input_peak is not None))

    def _tell_doubt(self) -> None:
        if complaint := self._doubt:
            self._doubt = ""
            warn(complaint)

    def _tell(self, outcome: str) -> None:
        if self._finding and not self._told:
            self._told = True
            warn(self._finding + outcome)


@contextlib.contextmanager
def in_pieces() -> Iterator[None]:
    """Programs that run inside, or are started from there, each see only a piece of the data."""
    before, os.environ[PARTIAL] = os.environ.get(PARTIAL, ""), "y"
    try:
        yield
    finally:
        os.environ[PARTIAL] = before


def check_joined(result: Dataset, source: Dataset, if_zero: str) -> None:
    """Say of the whole what was not said of its pieces. One usable sample ends the reading."""
    if if_zero and not any(map(np.any, result.blocks(0))) and any(map(np.any, source.blocks(0))):
        warn(_all_zeros(if_zero))


def _all_zeros(cause: str, has_input: bool = True) -> str:
    return f"the output is all zeros{', though the input is not' * has_input}; {cause}"


class _Observed(Samples):
    def __init__(
        self,
        samples: Samples,
        look: _Look,
        guard: Callable[[], contextlib.AbstractContextManager[None]],
        stopped: Callable[[], None],
    ) -> None:
        super().__init__(samples.size, samples.dtype)
        self._inner, self._look, self._guard, self._stopped = samples, look, guard, stopped
        self.seekable = samples.seekable

    def read(self, start: int, count: int) -> np.ndarray:
        with self._guard():
            values = self._inner.read(start, count)
        self._look(values, start)
        return values

    def chunks(self, step: int) -> Iterator[np.ndarray]:
        chunks, start = self._inner.chunks(step), 0
        while True:
            with self._guard():
                if (chunk := next(chunks, None)) is None:
                    return
            self._look(chunk, start)  # before it is passed on, so that a refused output is never complete
            start += chunk.size
            try:
                yield chunk
            except GeneratorExit:  # the reader wants no more, so there will be no verdict on the whole
                self._stopped()
                raise


def _parts(samples: np.ndarray) -> np.ndarray:
    """Complex samples as pairs of floats, which NumPy tests several times as fast."""
    return np.ascontiguousarray(samples).view(samples.real.dtype) if samples.dtype.kind == "c" else samples


def _first_not_finite(samples: np.ndarray) -> int | None:
    for start in range(0, samples.size, _SLAB):
        if not np.isfinite(_parts(slab := samples[start : start + _SLAB])).all():
            return start + int(np.isfinite(slab).argmin())
    return None


def _peak(samples: np.ndarray, enough: float = 0.0) -> float:
    """The largest finite magnitude of a part, in only as many samples as it takes to exceed `enough`."""
    peak = 0.0
    for start in range(0, samples.size, _SLAB):
        slab = np.abs(_parts(samples[start : start + _SLAB]))
        if not np.isfinite(largest := slab.max()):
            largest = slab[np.isfinite(slab)].max(initial=0)
        if (peak := max(peak, float(largest))) > enough:
            break
    return peak


def _place(data: Dataset, position: int) -> str:
    """As window would be told it, and then in coordinates, which also hold in a piece of a split flow."""
    indices = [int(i) for i in np.unravel_index(position, data.shape)[::-1]]
    numbers = " ".join(f"f{k}={i}" for k, i in enumerate(indices, 1))
    axes = data.leading(len(indices))
    if all((axis.o, axis.d) == (0, 1) for axis in axes):
        return numbers
    coordinates = (
        f"{axis.o + i * axis.d:g} {axis.unit}".strip() for axis, i in zip(axes, indices, strict=True)
    )
    return f"{numbers} ({', '.join(coordinates)})"
