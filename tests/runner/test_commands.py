import sys
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import rsfpy
from rsfpy import Dataset, RsfError, sf
from rsfpy.params.types import convert
from rsfpy.runner import manual, registry
from rsfpy.runner.command import read_parameter_file


@pytest.fixture
def ramp():
    rsfpy.write("a.rsf", Dataset(np.arange(12.0).reshape(3, 4)))


def test_commands_pipe_and_record_themselves(ramp, shell):
    shell("sfwindow < a.rsf n1=2 | rsfpy add scale=2 > b.rsf")
    result = rsfpy.read("b.rsf")
    assert result.array.tolist() == [[0, 2], [8, 10], [16, 18]]
    assert result.history == ("sfwindow n1=2", "sfadd scale=2")


def test_a_typo_warns_or_under_checkpar_fails(ramp, shell):
    assert "did you mean min1=?" in shell("sfwindow < a.rsf mni1=1 > b.rsf").stderr
    assert "mni1=" in shell("RSF_CHECKPAR=y sfwindow < a.rsf mni1=1 > b.rsf", fails=True).stderr


@pytest.mark.parametrize(
    ("command", "message"),
    [
        ("sfwindow n1=two", "sfwindow: n1=two is not a number"),
        ("sfwindow n1=0", "sfwindow: n1=0 must be at least 1"),
        ("sfnmo", "sfnmo: need velocity="),
        ("sfnmo velocity=v.rsf", "sfnmo: velocity=v.rsf: no such file"),
        ("rsfpy widnow", "did you mean window?"),
    ],
)
def test_bad_parameters_get_one_line(command, message, ramp, shell):
    said = shell(f"{command} < a.rsf > b.rsf", fails=True).stderr
    assert message in said and said.count("\n") == 1


def test_in_loads_no_numerical_library(ramp, shell):
    imports = shell(f"{sys.executable} -X importtime -m rsfpy in a.rsf")
    assert "n2=3" in imports.stdout and "numpy" not in imports.stderr


def test_parameter_files_nest_and_the_last_value_wins():
    Path("a.par").write_bytes(b'\xef\xbb\xbfn1=1 # n2=5\r\ntitle = "a b"\r\npar=b.par\r\n')
    Path("b.par").write_text("n1=2")
    assert read_parameter_file(Path("a.par")) == {"n1": "2", "title": "a b"}
    Path("b.par").write_text("par=a.par")
    with pytest.raises(RsfError, match="includes itself"):
        read_parameter_file(Path("a.par"))


@given(st.lists(st.floats(allow_nan=False, allow_infinity=False), min_size=1))
def test_lists_of_numbers_parse_exactly(numbers):
    assert convert(",".join(map(repr, numbers)), list[float]) == numbers


@given(st.text(), st.sampled_from([int, float, bool]))
def test_a_parameter_is_understood_or_refused(text, kind):
    try:
        assert type(convert(text, kind)) is kind
    except RsfError as error:
        assert "\n" not in str(error)


def test_python_calls_take_arrays_and_refuse_typos():
    assert sf.window(np.arange(5.0), f1=3).array.tolist() == [3, 4]
    with pytest.raises(RsfError, match="did you mean f1="):
        sf.window(np.arange(5.0), ff1=3)


@pytest.mark.parametrize("name", registry.builtin_files())
def test_every_program_documents_itself(name):
    program = registry.load(name)
    assert manual.summary(program).endswith(".")
    assert [p.name for p in program.parameters.values() if not p.description] == []


def test_keyword_search(shell):
    lines = shell("sfdoc -k semblance").stdout.splitlines()
    assert "semblance" in lines[0].lower()  # those that say it in their summary come first
    assert {"sfpick", "sfvscan"} <= {line.split()[0] for line in lines}
