"""Words without a key: Madagascar passes over them, and published flows have them."""

import pytest

from rsfpy import RsfError, RsfWarning, read, sf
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


def test_what_else_madagascar_passes_over_in_published_scripts_is_a_warning():
    with pytest.warns(RsfWarning, match="reads it as n"):
        assert sf.stack([[1.0], [3.0]], norm="2").array.tolist() == [4]
    with pytest.warns(RsfWarning, match="f2=1 n2=1 is passed over"):
        assert sf.window([1.0, 2.0], n2=1, f2=1).array.tolist() == [1, 2]
    with pytest.raises(RsfError, match="does not fit"):
        sf.window([[1.0], [2.0]], n2=1, f2=2)


def test_fractions_of_a_sample_and_n_for_a_number_are_read_as_in_madagascar():
    with pytest.warns(RsfWarning, match="fractions are dropped"):
        spike = sf.spike(n1=3, k1=2.5)
    assert spike.array.tolist() == [0, 1, 0]
    with pytest.warns(RsfWarning, match="reads it as 0"):
        sf.dots(spike, dots="n")
