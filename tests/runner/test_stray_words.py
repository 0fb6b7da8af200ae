"""Words without a key: Madagascar passes over them, and published flows have them."""

import pytest

from rsfpy import RsfError, read
from rsfpy.runner.command import parse_command


def run(line):
    command = parse_command(line.split())
    return command.program.run(command.words, command.values)


def test_a_dash_is_no_input_and_other_words_are_still_refused():
    assert run("sfspike - n1=3 k1=2").array.tolist() == [0, 1, 0]
    with pytest.raises(RsfError, match="unexpected word"):
        run("sfaliasp - n1")


def test_a_stray_word_is_a_warning_as_an_unknown_parameter_is(shell):
    done = shell("sfspike nsp1 n1=3 k1=2 | sfscale twice dscale=2 > out.rsf")
    assert "sfspike: warning: unexpected word 'nsp1'" in done.stderr
    assert "sfscale: warning: unexpected word 'twice'" in done.stderr
    assert read("out.rsf").array.tolist() == [0, 2, 0]
    assert "nsp1" in shell("RSF_CHECKPAR=y sfspike nsp1 n1=3 > out.rsf", fails=True).stderr


@pytest.mark.parametrize("words", ["fhi 30", "fhi = 30", "fhi =30"])
def test_half_of_a_parameter_is_refused(words):
    with pytest.raises(RsfError, match="key=value"):
        parse_command(["bandpass", *words.split()]).taken_words(fed=True)
