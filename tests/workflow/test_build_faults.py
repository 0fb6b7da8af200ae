import os
import signal
import subprocess
import time
from pathlib import Path

import pytest

FAULTY = """
import os, signal
from rsfpy import Dataset, program

@program
def faulty(data: Dataset, *, crash: bool = False) -> Dataset:
    if crash:
        os.kill(os.getpid(), signal.SIGKILL)
    return 1 / 0
"""


def wait_until(condition):
    for _ in range(1200):
        if condition():
            return
        time.sleep(0.05)
    pytest.fail("it never happened")


def alive(pid):
    state = subprocess.run(["ps", "-o", "stat=", "-p", pid], capture_output=True, text=True).stdout
    return state.strip()[:1] not in ("", "Z")


def test_each_failure_costs_only_its_own_targets(project):
    Path("faulty.py").write_text(FAULTY)
    project("""
        Flow('a', 'in', './faulty.py crash=y')
        Flow('b', 'in', './faulty.py')
        Flow('c d', 'in', 'echo half > ${TARGETS[1]} && false | tee')
        Flow('e', 'in', 'false | tee && echo on')
        Flow('good', 'in', 'window n1=2')
    """)
    done = subprocess.run(["scons", "-Q", "-k", "-j1"], capture_output=True, text=True)
    assert done.returncode
    assert "SConstruct:2: the process that ran this flow died (Killed" in done.stderr
    assert 'faulty.py", line 9' in done.stderr and "ZeroDivisionError" in done.stderr
    assert sorted(path.name for path in Path().glob("*.rsf*")) == ["good.rsf", "in.rsf"]


def test_a_failed_rebuild_leaves_no_target_and_no_binary(project, scons, monkeypatch):
    monkeypatch.setenv("DATAPATH", "./")
    project("Flow('a', 'in', 'window > $TARGET && window < $SOURCE n1=' + ARGUMENTS['N'], stdout=0)")
    scons("N=2")
    scons("N=many", fails=True)
    assert not list(Path().glob("a.rsf*"))


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGKILL])
def test_stopping_scons_leaves_no_process_and_no_part_of_a_target(project, scons, stop):
    Path("slow.py").write_text(
        "import os, time\nprint('half', flush=True)\nif not os.path.exists('pids'):\n"
        "    print(os.getpid(), os.getsid(0), file=open('pids', 'w'), flush=True)\n"
        "    time.sleep(600)\nprint('whole')"
    )
    project("Flow('a.txt', None, './slow.py')")
    with subprocess.Popen(
        ["scons", "-Q"], preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)
    ) as build:
        try:
            wait_until(lambda: os.path.exists("pids") and os.path.getsize("pids"))
            build.send_signal(stop)
            assert build.wait(60)
        finally:
            build.kill()
    wait_until(lambda: not any(map(alive, Path("pids").read_text().split())))
    assert not list(Path().glob("*a.txt*"))
    scons()
    assert Path("a.txt").read_text() == "half\nwhole\n"
