"""wiggle, grey3, contour, dots and byte."""

import io

import numpy as np
import pytest
from PIL import Image

from rsfpy import Axis, Dataset, sf
from rsfpy.figures import Figure

CUBE = Dataset(np.arange(60.0).reshape(3, 4, 5) - 20, [Axis(5, 0, 0.1), Axis(4, 1, 2), Axis(3, 0, 10)])
PLANE = sf.window(CUBE, n3=1, f3=1)


def test_wiggles_stand_at_their_offsets():
    (layer,) = sf.wiggle(PLANE, xpos=[0.0, 1, 3, 7], transp=True, poly=True).frames[0].layers
    assert layer.positions.tolist() == [0, 1, 3, 7]
    assert np.array_equal(layer.values, PLANE)
    assert (layer.vertical, layer.fill) == (True, 1)


def test_grey3_shows_the_slices_asked_for():
    (panel,) = sf.grey3(CUBE, frame1=1, frame2=2, frame3=1).frames
    assert np.array_equal(panel.layers[0].values, CUBE.array[1].T)
    assert np.array_equal(panel.cube.top.values, CUBE.array[..., 1])
    assert np.array_equal(panel.cube.side.values, CUBE.array[:, 2].T)
    assert len(sf.grey3(CUBE, movie=2, frame2=0).frames) == 4


def test_byte_then_grey_draws_what_grey_draws():
    assert sf.grey(sf.byte(PLANE, clip=15))._repr_png_() == sf.grey(PLANE, clip=15)._repr_png_()


def test_contour_heights():
    (layer,) = sf.contour(PLANE, nc=3, c0=2, dc=5).frames[0].layers
    assert layer.heights.tolist() == [2, 7, 12]


@pytest.mark.parametrize(
    "draw",
    [
        lambda data: sf.wiggle(data, poly=True, clip=20),
        lambda data: sf.grey3(data, clip=40),
        lambda data: sf.grey3(
            sf.byte(data, clip=40, bar="bar.rsf"), flat=False, scalebar=True, bar="bar.rsf"
        ),
        lambda data: sf.contour(data, nc=5, c0=-20, dc=5, allpos=False, scalebar=True),
        lambda data: sf.dots(data, labels="a:b:c:d"),
    ],
    ids=["wiggle", "flat", "cube", "contour", "dots"],
)
def test_each_plot_shows_its_data_in_a_notebook_and_from_a_file(draw):
    figure = draw(CUBE)
    figure.save("a.vpl")
    picture = figure._repr_png_()
    assert Image.open(io.BytesIO(picture)).width > 300
    assert Figure.parse("a.vpl")._repr_png_() == picture
    assert draw(CUBE.derive(CUBE.array[..., ::-1]))._repr_png_() != picture


def test_grey4_shows_the_same_slices_of_each_cube_under_one_gain(rng):
    cubes = rng.normal(size=(3, 4, 5, 6)).astype("f4") * np.float32([1, 2, 3])[:, None, None, None]
    axes = [Axis(6), Axis(5), Axis(4), Axis(3, 0.1, 0.2, "Time", "s")]
    frames = sf.grey4(Dataset(cubes, axes), frame1=1, frame3=2).frames
    assert [frame.note.split(". ")[0] for frame in frames] == ["Time 0.1 s", "Time 0.3 s", "Time 0.5 s"]
    for frame, cube in zip(frames, cubes, strict=True):
        np.testing.assert_array_equal(frame.layers[0].values, cube[2].T)
        assert frame.layers[0].gain == frames[0].layers[0].gain
