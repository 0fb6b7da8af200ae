"""2-D convolution, against its defining sum."""

import numpy as np
import pytest
from helpers import error

from rsfpy import Dataset, sf


@pytest.mark.parametrize("size", [(1, 4), (4, 3), (9, 14)])
@pytest.mark.parametrize("stat", [True, False])
def test_it_is_the_sum_over_the_filter_about_its_centre(size, stat):
    random = np.random.default_rng(0)
    panels, filters = random.normal(size=(2, 6, 7)), random.normal(size=size if stat else (6, 7, *size))
    matrix, each = np.zeros((6, 7, 6, 7)), np.broadcast_to(filters, (6, 7, *size))
    for i2, i1, k2, k1 in np.ndindex(each.shape):
        j2, j1 = i2 + (size[0] - 1) // 2 - k2, i1 + (size[1] - 1) // 2 - k1
        if 0 <= j2 < 6 and 0 <= j1 < 7:
            matrix[i2, i1, j2, j1] = each[i2, i1, k2, k1]
    for adj, rule in [(False, "abcd,pcd->pab"), (True, "abcd,pab->pcd")]:
        result = sf.convolve2(Dataset(panels), flt=Dataset(filters), stat=stat, adj=adj)
        assert error(result.array, np.einsum(rule, matrix, panels)) < 1e-6
