"""The cores, the cache directory and the display that this process may use."""

import os
import sys
from pathlib import Path


def cores() -> int:
    """The number of threads to use: RSF_THREADS, OMP_NUM_THREADS, or every available core."""
    for name in ("RSF_THREADS", "OMP_NUM_THREADS"):
        if (value := os.environ.get(name, "")).isdecimal() and int(value) > 0:
            return int(value)
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def cache_directory() -> Path:
    """Where downloads and compiled kernels are kept."""
    if chosen := os.environ.get("RSF_CACHE"):
        return Path(chosen).absolute()
    return Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "rsfpy"


def has_display() -> bool:
    if sys.platform == "darwin":
        return "SSH_CONNECTION" not in os.environ
    return bool(os.environ.get("DISPLAY") or os.environ.get("WAYLAND_DISPLAY"))
