import numpy as np
import pytest

from rsfpy import Dataset, sf
from rsfpy.figures.frame import Frame
from rsfpy.params.types import convert


def test_put_shortens_the_last_axis_with_a_warning():
    values = np.arange(12.0).reshape(4, 3)
    with pytest.warns(Warning, match="n2=2 drops the end"):
        assert np.array_equal(sf.put(Dataset(values), n2=2, o2=1).array, values[:2])


def test_a_stray_word_in_wanttitle_means_no():
    with pytest.warns(Warning, match="neither y nor n"):
        assert convert("ricker", Frame.__annotations__["wanttitle"]) is False
