"""Madagascar's recipes call programs by their paths under $RSFROOT."""

from rsfpy import read


def test_without_madagascar_rsfroot_holds_our_programs(project, built):
    project("Flow('a', None, '$RSFROOT/bin/sfspike n1=3 k1=2')")
    built()
    assert read("a.rsf").array.tolist() == [0, 1, 0]
