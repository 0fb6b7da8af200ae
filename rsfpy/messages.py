"""Telling the user how the work goes: remarks and a progress bar, both on standard error."""

import contextlib
import sys
import time
from collections.abc import Iterator

_QUIET_SECONDS = 1.0
_WIDTH = 30
_speakers: list[str] = []


@contextlib.contextmanager
def speaking_as(command: str) -> Iterator[None]:
    """Put a program's name before whatever is said inside."""
    _speakers.append(command)
    try:
        yield
    finally:
        _speakers.pop()


def speaker() -> str:
    return _speakers[-1] if _speakers else "rsfpy"


def say(message: str) -> None:
    """Print one line on standard error, after the name of the running program."""
    print(f"{speaker()}: {message}", file=sys.stderr, flush=True)


class ProgressBar:
    """Drawn on a terminal, while a command takes more than a second."""

    current: "ProgressBar | None" = None

    def __init__(self) -> None:
        self._enabled = sys.stderr.isatty()
        self._next = time.monotonic() + _QUIET_SECONDS
        self._drawn = False
        self.counting = False  # whether a loop is showing its steps

    def update(self, label: str, fraction: float) -> None:
        if self._enabled and (now := time.monotonic()) >= self._next:
            self._next, self._drawn = now + 0.2, True
            bar = "#" * int(_WIDTH * fraction)
            print(f"\r{label} [{bar:{_WIDTH}}] {fraction:4.0%}\x1b[K", end="", file=sys.stderr, flush=True)

    def __enter__(self) -> "ProgressBar":
        self._outer, ProgressBar.current = ProgressBar.current, self
        return self

    def __exit__(self, *_: object) -> None:
        ProgressBar.current = self._outer
        if self._drawn:
            print("\r\x1b[K", end="", file=sys.stderr, flush=True)


def progress(count: int) -> Iterator[int]:
    """`range(count)`, with a progress bar when a command runs on a terminal.

    Of nested loops, only the outermost with several steps is shown.
    """
    if not (bar := ProgressBar.current) or bar.counting or count <= 1:
        yield from range(count)
        return
    bar.counting = True
    try:
        for step in range(count):
            bar.update(speaker(), step / count)
            yield step
    finally:
        bar.counting = False
