"""Running the pieces of a flow on Dask workers. Only commands and file names pass through the scheduler."""

import atexit
import contextlib
import functools
import logging
import os
import sys
import threading
from collections.abc import Callable
from typing import Any

from rsfpy.errors import RsfError, require
from rsfpy.proj.pool import Pool

_CONNECT_SECONDS = 4
_SETTINGS = ("RSF_DEVICE", "RSF_CHECKPAR")  # these follow a piece; for the rest a worker has its own
_NO_PAGE = {"dashboard": False, "dashboard_address": "127.0.0.1:0"}
_DEAF = "import signal\nsignal.signal(signal.SIGINT, signal.SIG_IGN)"  # on Ctrl-C it is scons that stops them
_starting = threading.Lock()


def run_on_cluster(
    address: str, pieces: list[dict[str, Any]], workers: int, interrupted: Callable[[], bool]
) -> bool:
    """Return whether no piece gave a warning. Dask runs a piece again if its worker dies."""
    with _starting:
        client = _connect(address, workers)
    if isinstance(client, str):
        raise RsfError(f"CLUSTER={address}: {client}")
    import distributed

    settings = {key: os.environ[key] for key in _SETTINGS if key in os.environ}
    waiting = {client.submit(functools.partial(_run_piece, piece, settings), pure=False) for piece in pieces}
    quiet = True
    try:
        while waiting:
            require(not interrupted(), "interrupted")
            with contextlib.suppress(TimeoutError):
                done, waiting = distributed.wait(waiting, 0.2, "FIRST_COMPLETED")
                quiet &= all([future.result() for future in done])  # noqa: C419 - each may raise
            require(client.status == "running", "the scheduler has gone")
    except RsfError:
        raise
    except Exception as error:  # a lost scheduler, a piece that kills every worker, a worker without rsfpy
        raise RsfError(f"CLUSTER={address}: {type(error).__name__}: {' '.join(str(error).split())}") from None
    finally:
        with contextlib.suppress(Exception):
            client.cancel(list(waiting))
    return quiet


@functools.cache
def _connect(address: str, workers: int) -> Any:
    """A client, or why there is none."""
    try:
        import distributed
    except ImportError:
        return "Dask is not installed; install rsfpy with its extra, [cluster]"
    logging.disable(logging.ERROR)  # Dask logs tracebacks of what we report in one line
    try:
        if address == "local":
            options = {"host": "127.0.0.1", "silence_logs": logging.CRITICAL, "scheduler_kwargs": _NO_PAGE}
            cluster = distributed.LocalCluster(
                n_workers=workers, threads_per_worker=1, preload=_DEAF, **options
            )
            atexit.register(cluster.close)
        client = distributed.Client(cluster if address == "local" else address, timeout=_CONNECT_SECONDS)
    except (OSError, ValueError):
        return "no Dask scheduler answers there; give local, or tcp://HOST:PORT"
    atexit.register(client.close)
    if not client.nthreads():
        print(f"scons: {address} has no workers yet; waiting for them", file=sys.stderr)
    return client


_own_pool = functools.cache(Pool)


def _run_piece(piece: dict[str, Any], settings: dict[str, str]) -> bool:
    """In a Dask worker. Its threads share one directory, so each hands its piece to a process of ours."""
    os.environ.pop("MALLOC_TRIM_THRESHOLD_", None)  # Dask's setting would make every array cost page faults
    with _starting:
        pool = _own_pool()
    environment = piece["environment"] | settings | {"RSF_THREADS": os.environ.get("RSF_THREADS", "1")}
    return pool.run(piece | {"environment": environment}, piece["recipe"]["programs"])
