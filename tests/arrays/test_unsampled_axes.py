"""An axis that cat makes has no sampling, and takes that of the place to which transp moves it."""

from rsfpy import read, sf, write


def test_components_take_the_sampling_of_their_new_place(tmp_path):
    trace = sf.spike(n1=5, o1=3, d1=0.5)
    write(tmp_path / "pair.rsf", sf.cat(trace, trace, axis=2))
    assert [(a.n, a.o, a.d) for a in sf.transp(read(tmp_path / "pair.rsf")).axes] == [
        (2, 3, 0.5),
        (5, 3, 0.5),
    ]
    assert sf.transp(sf.cat(trace, trace, axis=2, d=1)).axis(1).d == 1
