"""Flows in pieces: on the local workers, and on Dask."""

import asyncio
import os
import socket
import subprocess
import time
from pathlib import Path

import numpy as np
import pytest

import rsfpy
from rsfpy import sf
from rsfpy.errors import RsfError
from rsfpy.proj.run import cluster as dask_cluster
from rsfpy.proj.run.tasks import Task

FLOWS = """
pieces = lambda *split, **more: {'split': list(split), **more} if ARGUMENTS.get('SPLIT', 'y') == 'y' else {}
Flow('line', None, 'marine n1=100 n2=8 n3=7 d3=0.0125 | put CDPtype=4')
Flow('v', None, 'math n1=100 d1=0.004 n2=7 output=1.5+x1+x2/9')
Flow('v1', 'v', 'window n2=1')
Flow('stack', 'line v', 'nmo velocity=${SOURCES[1]} | stack', **pieces(3, 7))
Flow('shared', 'line v1', 'nmo velocity=${SOURCES[1]}', **pieces(3, 'mpi', [0]))
Flow('picks costs', 'line', 'vscan nv=5 v0=1.4 dv=0.1 | pick smooth=n time=${TARGETS[1]}', **pieces(3, 'omp'))
Flow('shell', 'line', 'sfscale dscale=2 | tee', **pieces(2, 8, reduce='cat axis=2'))
Flow('sum', 'line', 'stack axis=3 norm=n', **pieces(3, 7, reduce='add'))
"""
LOOPBACK = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0"}
JOINED = ["stack", "shared", "picks", "costs", "shell"]
VICTIM = """
import os, time
import psutil
from rsfpy import Dataset, program

@program
def victim(data: Dataset) -> Dataset:
    if data.axis(2).o == 4 and not os.path.exists("killed"):
        open("killed", "w").close()
        psutil.Process().parent().kill()  # the Dask worker
        time.sleep(60)
    return data.derive(2 * data.array)
"""


@pytest.mark.parametrize("where", ["-j3", "CLUSTER=local"])
def test_the_result_is_that_of_the_whole(where, project, scons, listing):
    project(FLOWS)
    sources = listing()
    scons("SPLIT=n")
    whole, total = [Path(f"{name}.rsf").read_bytes() for name in JOINED], sf.cp(rsfpy.read("sum.rsf"))
    assert "split=" in scons(where).stdout
    assert [Path(f"{name}.rsf").read_bytes() for name in JOINED] == whole
    assert np.allclose(rsfpy.read("sum.rsf"), total, atol=1e-6)
    assert not list(Path().rglob("*.pieces"))
    scons("-c")
    assert listing() == sources


def test_omp_marks_a_file_to_split_with_an_underscore(project, scons):
    project("Flow('a', 'in in', 'math _b=${SOURCES[1]} output=input+b', split=[2, 'omp'])")
    scons()
    assert np.array_equal(rsfpy.read("a.rsf"), 2 * rsfpy.read("in.rsf").array)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        ("'in', 'cp', split=[0, 3]", "must be [axis]"),
        ("'in', 'cp', split=[2, 3, [1]]", "count from 0 to 0"),
        ("'in', 'cp', split=[2, 3], reduce='glue'", "reduce='glue'"),
        ("'in', 'window n1=9', split=[2, 3]", "sfwindow: "),
        ("['in', Flow('b', 'in', 'window n2=2')], 'cp', split=[2, 3]", "b.rsf has n2=2; need 3"),
    ],
)
def test_mistakes(call, message, project, scons):
    project(f"Flow('a', {call})")
    assert message in scons(fails=True).stderr
    assert not [*Path().glob("a.rsf*"), *Path().rglob("*.pieces")]


def test_a_killed_worker_costs_nothing_but_time(project, scons):
    from distributed import LocalCluster

    Path("victim.py").write_text(VICTIM)
    project("Flow('a', None, 'math n1=3 n2=12 output=x2')\nFlow('b', 'a', './victim.py', split=[2, 12])")
    with LocalCluster(n_workers=2, threads_per_worker=1, **LOOPBACK) as cluster:
        scons(f"CLUSTER={cluster.scheduler_address}")
    assert os.path.exists("killed")
    assert np.array_equal(rsfpy.read("b.rsf"), 2 * rsfpy.read("a.rsf").array)


def test_an_unreachable_scheduler_is_named(project):
    project("Flow('a', 'in', 'cp', split=[2, 3])\nFlow('b', 'in', 'cp', split=[2, 3], local=1)")
    with socket.socket() as silent:
        silent.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{silent.getsockname()[1]}"
        done = subprocess.run(
            ["scons", "-Qk", f"CLUSTER={address}"], capture_output=True, text=True, timeout=60
        )
    (line,) = done.stderr.splitlines()
    assert f"CLUSTER={address}: no Dask scheduler answers" in line
    assert os.path.exists("b.rsf")


def test_a_scheduler_that_dies_ends_the_build(project):
    from distributed import LocalCluster

    project("Flow('a', 'in', 'cp', split=[2, 3])")
    with LocalCluster(n_workers=0, **LOOPBACK) as cluster:
        build = subprocess.Popen(
            ["scons", f"CLUSTER={cluster.scheduler_address}"], stderr=subprocess.PIPE, text=True
        )
        assert "no workers yet" in build.stderr.readline()
        time.sleep(0.5)
    complaint = build.communicate(timeout=60)[1]
    assert build.returncode
    assert "Traceback" not in complaint
    assert "scheduler" in complaint


def test_a_local_cluster_that_cannot_start_says_why(project, scons, monkeypatch):
    monkeypatch.setenv("DASK_DISTRIBUTED__SCHEDULER__WORKER_TTL", "soon")
    project("Flow('a', 'in', 'cp', split=[2, 3])")
    (line,) = scons("CLUSTER=local", fails=True).stderr.splitlines()
    assert "CLUSTER=local: Dask cannot start" in line and "soon" in line


LINGERING = """
import os, time
from rsfpy import Dataset, program

@program
def lingering(data: Dataset, *, k: int) -> Dataset:
    with open(f"began{k}", "w") as note:
        note.write(f"{os.getpid()}")
    while k == 1:
        time.sleep(0.05)
    return data.derive(k * data.array)
"""


def test_pieces_of_an_interrupted_build_stop_and_never_reach_the_next(project, scons):
    from distributed import LocalCluster

    Path("lingering.py").write_text(LINGERING)
    project("Flow('a', 'in', './lingering.py k=' + ARGUMENTS['K'], split=[2, 3])")
    with LocalCluster(n_workers=1, threads_per_worker=1, **LOOPBACK) as cluster:
        where = f"CLUSTER={cluster.scheduler_address}"
        with subprocess.Popen(["scons", "-Q", "K=1", where]) as build:
            while build.poll() is None and not os.path.exists("began1"):
                time.sleep(0.05)
            build.kill()
        assert os.path.exists("began1")
        scons(f"K=2 {where}")  # the only worker is free once it gives up the old piece
    assert np.array_equal(rsfpy.read("a.rsf"), 2 * rsfpy.read("in.rsf").array)


def test_waiting_for_workers_leaves_no_tasks_behind(monkeypatch):
    from distributed import Client, LocalCluster

    async def count():
        return len(asyncio.all_tasks())

    def interrupted():
        counts.append(client.sync(count))
        return len(counts) == 30

    counts, pieces = [], [Task(print, Path.cwd(), [f"{k}.rsf"]) for k in range(16)]
    with LocalCluster(n_workers=0, **LOOPBACK) as idle, Client(idle) as client:
        monkeypatch.setattr(dask_cluster, "_connect", lambda *_: client)
        monkeypatch.setattr(dask_cluster, "_POLL_SECONDS", 0.01)
        with pytest.raises(RsfError, match="interrupted"):
            dask_cluster.run_on_cluster("idle", pieces, 1, interrupted)
    assert counts[-1] - counts[5] < len(pieces)


def test_a_local_cluster_gives_its_pieces_one_thread_and_leaves_later_flows_theirs(
    project, scons, monkeypatch
):
    for name in ("OMP_NUM_THREADS", "MKL_NUM_THREADS", "MALLOC_TRIM_THRESHOLD_"):
        monkeypatch.delenv(name, raising=False)
    project("""
        import atexit
        Flow('a', 'in', 'put threads=$$OMP_NUM_THREADS', split=[2, 3])
        Flow('later.txt', 'a', 'env', rsfflow=0)
        atexit.register(lambda: print('own', os.environ.get('OMP_NUM_THREADS')))
    """)
    assert "own None" in scons("-j1 CLUSTER=local").stdout
    assert rsfpy.read("a.rsf").attrs["threads"] == "1"
    names = {line.partition("=")[0] for line in Path("later.txt").read_text().splitlines()}
    assert "PATH" in names and not names & {"OMP_NUM_THREADS", "MKL_NUM_THREADS", "MALLOC_TRIM_THRESHOLD_"}


def test_a_sum_over_small_sources_has_few_terms(project, scons):
    """Each piece gives a one, so the sum counts them."""
    project("""
        Flow('long', None, 'spike n1=640')
        Flow('terms', 'long', 'window n1=1', split=[1, 640], reduce='add')
        """)
    scons()
    assert rsfpy.read("terms.rsf").array.tolist() == [4]
