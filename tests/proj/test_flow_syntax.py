import re
import shlex
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from rsfpy.errors import RsfError
from rsfpy.proj.run.pipelines import pipelines_of
from rsfpy.proj.run.shell import script_of
from rsfpy.proj.syntax.parser import parse_flow


def parsed(flow, **options):
    return parse_flow(flow, ["a.rsf", "b c.rsf", "d.rsf"], ["x.rsf", "y.rsf"], Path.cwd(), **options)


def stages(flow):
    (pipeline,) = pipelines_of(parsed(flow))
    return pipeline.stages


def script(flow, **options):
    return script_of(parsed(flow, **options)).words


@given(st.text(" \"'$`\\|&;()*#é=a", min_size=1), st.sampled_from(["{}", '"{}"', "'{}'"]))
def test_any_file_name_stays_one_word(name, quoting):
    flow = parse_flow(f"put key={quoting.format('$SOURCE')}", [name], ["x"], Path())
    assert [token.literal for token in flow.tokens()] == ["put", f"key={name}"]


def test_a_parsed_flow_takes_other_files_as_if_it_had_been_written_for_them():
    text = (
        'add ${SOURCES[1: 3]} | conjgrad "nmo velocity=${SOURCES[1]}" x=`cat $SOURCES` y=${TARGETS[1].base}'
    )
    sources, targets = ["p q.rsf", "it's.rsf", "$r.rsf"], ["s.rsf", "t u.rsf"]
    moved = parsed(text).on(sources, targets)
    assert moved.text == parse_flow(text, sources, targets, Path.cwd()).text != parsed(text).text
    assert [token.literal for token in moved.tokens()[:3]] == ["add", "it's.rsf", "$r.rsf"]


def test_a_comment_has_no_quotes_and_no_placeholders():
    assert stages("add  # it's not ${SOURCES[9]}\n ${SOURCES[1]}") == [["add", "b c.rsf"]]


def test_both_outputs_are_piped_in_a_way_that_bash_3_knows(monkeypatch):
    started = []
    monkeypatch.setattr("subprocess.call", lambda words: started.append(words[-1]) or 0)
    script_of(parsed("ls |& wc", stdin=False, stdout=-1, prefix="")).run()
    assert started[0].startswith("ls 2>&1 | wc")


@pytest.mark.parametrize(
    ("placeholder", "words"),
    [
        ("$SOURCE $TARGET", ["a.rsf", "x.rsf"]),
        ("${SOURCES[1:3]}", ["b c.rsf", "d.rsf"]),
        ("${SOURCES[-1]} ${TARGETS[1]}", ["d.rsf", "y.rsf"]),
        ("${SOURCES[1:-1]}", ["b c.rsf", "d.rsf"]),  # Madagascar's last source is the program
        ("${SOURCES[:-2]}", ["a.rsf", "b c.rsf"]),
        ("$TARGETS", ["x.rsf", "y.rsf"]),
        ("${TARGET.base}.txt", ["x.txt"]),
    ],
)
def test_placeholders(placeholder, words):
    assert stages(f"add {placeholder}") == [["add", *words]]


@pytest.mark.parametrize(
    ("flow", "files"),
    [
        ("cat [0:-2] | put d3=1", "abcd"),  # as Madagascar counts
        ("cat [0:-1] | ./own.py", "abcd"),
        ("/opt/rsf/bin/sfcat [:-1]", "abcd"),
        ("/bin/cat [:-1]", "abc"),
        ("/bin/echo [:-1]", "abc"),
        ("./own.py [1:-1]", "bc"),
        ("sfcmplx [:-1] | sftransp", "abcd"),  # published, and works there because cmplx ignores a third word
        ("add [1:-1] | math k=[-1]", "bcd"),  # these cannot work there
        ("add [1:-1] | math k=[3]", "bcd"),
        ("math [1:-1] k=[-1]", "bcd"),
        ("math [1:-2] k=[-1]", "bcd"),
        ("math [1:-2] [-2:]", "bcd"),
        ("add [-3:-1]", "bc"),
        ("add [:-9]", ""),
    ],
)
def test_a_negative_end_counts_only_the_programs_that_madagascar_lists(flow, files):
    flow = flow.replace("[", "${SOURCES[").replace("]", "]}")
    made = parse_flow(flow, [f"{name}.rsf" for name in "abcd"], ["x"], Path.cwd(), stdin=False)
    assert "".join(re.findall(r"(\w)\.rsf", made.text)) == files


def test_quoted_operators_and_line_ends_stay_in_process():
    flow = """
    window n1=2 |  # a comment
    put label1="a | b && c" unit1="s/km\\^2\\_" scale=x1*2
    """
    assert stages(flow) == [
        ["window", "n1=2"],
        ["put", "label1=a | b && c", "unit1=s/km\\^2\\_", "scale=x1*2"],
    ]


@pytest.mark.parametrize(
    "flow",
    [
        "window || window",
        "window n1=`echo 2`",
        "window n1=$$N",
        "window > z",
        "add *.rsf",
        "A=1 window",
        "dd | (dd)",
    ],
)
def test_shell_syntax_goes_to_the_shell(flow):
    assert not pipelines_of(parsed(flow))


def test_system_commands_keep_their_meaning_where_madagascar_leaves_them():
    assert script("cut -c1", prefix="") == ["cut", "-c1"]
    assert script("true; cut -c1") == ["true", ";", "cut", "-c1"]
    assert shlex.split(script("true && cut n1=1")[2])[-2:] == ["rsfpy", "cut"]
    assert script("fold -w 80") == ["fold", "-w", "80"]
    assert shlex.split(script("true && expand top=1")[2])[-2:] == ["rsfpy", "expand"]
    assert script("diff <(echo a) b &> z") == ["diff", "<(echo a)", "b", "&>", "z"]


@pytest.mark.parametrize(
    ("flow", "message"),
    [('put a="b', "unmatched"), ("add ${SOURCES[3]}", "3 sources"), ("dd |", "pipe"), ("dd | | dd", "pipe")],
)
def test_mistakes(flow, message):
    with pytest.raises(RsfError, match=message):
        parsed(flow)


def test_a_chain_of_our_programs_stays_in_the_worker(shell):
    chain = "scale dscale=2 > b.rsf && math < b.rsf output=input+1 | put d1=3 > c.rsf && add b.rsf c.rsf"
    assert len(pipelines_of(parsed(chain))) == 3
    for needs_shell in (
        "spike n1=2 >> b.rsf && add b.rsf",
        "spike n1=2 > b.rsf && echo",
        "spike n1=$N && in",
    ):
        assert not pipelines_of(parsed(needs_shell))
    flows = f"Flow('a', None, 'spike n1=1')\nFlow('d', 'a', {chain!r})"
    Path("SConstruct").write_text(f"from rsf.proj import *\n{flows}\nEnd()\n")
    assert shell("scons > log && sfdisfil number=n < d.rsf").stdout.split() == ["5"]
    shell("scons -c")
    assert not list(Path().glob("*.rsf"))
