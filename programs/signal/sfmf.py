from rsfpy import Count, Dataset, program
from rsfpy.signal.median import running_medians


@program
def mf(data: Dataset, *, nfw: Count, boundary: bool = False) -> Dataset:
    """Median filter along axis 1, which removes spikes and keeps steps.

    Parameters
    ----------
    nfw : length of the window in samples; an even number is raised by one
    boundary : continue each trace with its end samples, instead of with zeros
    """
    return data.expect("float").map(lambda traces: running_medians(traces, nfw, boundary), 1)
