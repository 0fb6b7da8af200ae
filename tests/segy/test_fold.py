import numpy as np

from rsfpy import Dataset, sf
from rsfpy.segy.keys import ROW
from rsfpy.segy.tables import from_table

BINS = {"n1": 4, "o1": 100, "d1": 50, "n2": 14, "o2": 0, "d2": 1, "n3": 1, "o3": 0, "d3": 1}


def test_an_end_on_spread_has_its_nominal_fold():
    shot, channel = np.divmod(np.arange(24), 4)
    table = np.zeros((24, len(ROW)), np.int32)
    table[:, ROW["offset"]], table[:, ROW["cdp"]] = 90 + 50 * channel, 2 * shot + channel
    chart = sf.fold(table, **BINS).array
    assert chart.sum(axis=1).tolist() == [1, 1, *[2] * 10, 1, 1]
    assert chart[4].tolist() == [1, 0, 1, 0]
    traces = Dataset(np.ones((24, 5))).with_headers(from_table(Dataset(table)))
    np.testing.assert_array_equal(sf.fold(traces, **BINS).array, chart)
    assert sf.fold(table, **BINS | {"o1": 150}).array.sum() == 18
