"""One-way migrations in pieces, when asked and under CLUSTER=."""

from pathlib import Path

import numpy as np
import pytest
from helpers import error

import rsfpy
from rsfpy import Axis, Dataset, sf
from rsfpy.proj.run.migrations import division_of
from rsfpy.proj.syntax.parser import parse_flow

FLOWS = """
Flow('zo', 'one slow', 'zomig3 mode=m --readwrite=y slo=${SOURCES[1]} | window', split=[3, 6], reduce='add')
Flow('shots', 'src rec slow', 'srmig3 rwf=${SOURCES[1]} slo=${SOURCES[2]}', split=[4, 6], reduce='add')
Flow('auto cig', 'src slow rec', 'srmig3 itype=t nht=2 slo=${SOURCES[1]} rwf=${SOURCES[2]} cig=${TARGETS[1]}')
Flow('fields', 'one slow', 'zomig3 mode=w inv=n causal=y slo=${SOURCES[1]}')
"""


@pytest.fixture
def inputs():
    """There are as many depths as frequencies and shots, and yet the slowness must not be cut."""
    random, axes = np.random.default_rng(0), [Axis(8, 0, 0.02), Axis(), Axis(6, 5, 3), Axis(6)]
    src, rec = (Dataset(random.normal(size=(6, 6, 1, 8, 2)) @ [1, 1j], axes) for _ in range(2))
    slow = Dataset(random.uniform(0.4, 0.6, (6, 1, 8)), [*axes[:2], Axis(6, 0, 0.02)])
    files = {"src": src, "rec": rec, "slow": slow, "one": Dataset(src.array[0], axes[:3])}
    for name, dataset in files.items():
        rsfpy.write(f"{name}.rsf", dataset, "")
    return files.values()


def test_pieces_give_the_image_of_the_whole(inputs, project, scons):
    src, rec, slow, one = inputs
    project(FLOWS)
    image = sf.srmig3(src, rwf=rec, slo=slow, itype="t", nht=2, cig="whole.rsf")
    wanted = {"zo": sf.window(sf.zomig3(one, slo=slow)), "shots": image, "auto": image}
    wanted |= {"cig": rsfpy.read("whole.rsf"), "fields": sf.zomig3(one, slo=slow, mode="w", causal=True)}
    scons("CLUSTER=local")
    for name, whole in wanted.items():
        found = rsfpy.read(f"{name}.rsf")
        assert error(found, whole) < 1e-5
        assert found.leading(4) == whole.leading(4)


@pytest.mark.parametrize(
    ("flow", "division"),
    [
        ("zomig3 mode=m inv=n --readwrite=y slo=${SOURCES[1]} | window | transp", (3, [0], "add")),
        ("zomig3 mode=d inv=y slo=${SOURCES[1]}", (3, [0], "cat")),
        ("srmig3 slo=${SOURCES[1]} rwf=${SOURCES[2]}", (4, [0, 2], "add")),
        ("zomig3 inv=y nw=4 dw=1 slo=${SOURCES[1]}", None),
        ("zomig3 slo=${SOURCES[1]} | agc", None),
        ("zomig3 slo=${SOURCES[1]} par=more.txt", None),
        ("srmig3 slo=${SOURCES[1]} rwf=rec.rsf", None),
        ("srmig3 slo=${SOURCES[1]} rwf=${SOURCES[2]} cig=unlisted.rsf", None),
    ],
)
def test_only_what_is_safe_is_divided_unasked(inputs, flow, division):
    parsed = parse_flow(flow, ["src.rsf", "slow.rsf", "rec.rsf"], ["a.rsf"], Path.cwd(), True, 1, "sf", None)
    assert division_of(parsed) == division
