"""Spreading independent items over threads. Results never depend on how many threads there are."""

import functools
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from typing import Any

from rsfpy.machine import cores

# How many jobs share the machine just now; a build's workers replace it.
busy_jobs: Callable[[], int] = lambda: 1  # noqa: E731


def available() -> int:
    return max(1, cores() // max(1, busy_jobs()))


@functools.cache
def _pool() -> ThreadPoolExecutor:
    return ThreadPoolExecutor(256, "rsfpy")  # threads start only as they are needed


def share(kernel: Callable[..., Any], count: int, *args: Any) -> None:
    """Call `kernel(start, stop, *args)` on ranges that cover `count` items. It should release the GIL."""
    threads = min(available(), count)
    if threads <= 1:
        kernel(0, count, *args)
        return
    pieces = min(count, 4 * threads)  # several each, since items differ in cost
    turns = iter(range(pieces))

    def work() -> None:
        for turn in turns:
            kernel(turn * count // pieces, (turn + 1) * count // pieces, *args)

    helpers = [_pool().submit(work) for _ in range(threads - 1)]
    try:
        work()
    finally:
        wait(helpers)
    for helper in helpers:
        helper.result()
