import secrets
from collections.abc import Iterator

import numpy as np

from rsfpy import Dataset, NonNegative, Percent, program
from rsfpy.signal.random_numbers import LaggedFibonacci
from rsfpy.signal.thresholds import parts_of


@program
def saltpepper(
    data: Dataset,
    *,
    den: Percent = 10,
    inten: NonNegative = 0.1,
    rep: bool = False,
    allpos: bool = False,
    noise: bool = False,
    seed: int | None = None,
) -> Dataset:
    """Add spikes of random size at random places. A seed gives the same ones as in Madagascar on Linux.

    Two spikes may fall on one sample. They add up, but with rep=y or noise=y the later one stays.

    Parameters
    ----------
    den : spikes in each trace, as a percentage of its samples
    inten : their greatest size, relative to the greatest amplitude of the data
    rep : a spike replaces its sample
    allpos : make only positive spikes
    noise : give the spikes alone
    seed : start of the random sequence (default: different in every run)

    Examples
    --------
    sfspike n1=100 n2=8 k1=30 | sfsaltpepper den=5 inten=2 seed=1 > spiky.rsf
    """
    length = data.expect("float").axis(1).n
    count = int(np.float32(0.01 * den) * np.float32(length))
    start = secrets.randbits(31) if seed is None else seed

    def produce() -> Iterator[np.ndarray]:
        size = inten * max(float(np.abs(part).max()) for part in parts_of(data))
        numbers = LaggedFibonacci(start)
        for traces in data.blocks(1):
            draws = numbers.draw(2 * count * len(traces)).reshape(len(traces), count, 2)
            places, levels = (
                (np.arange(len(traces))[:, None], draws[..., 0] % length),
                draws[..., 1] % 100 / 100,
            )
            spikes = size * (levels if allpos else 2 * levels - 1)
            out = np.zeros_like(traces) if noise else traces.copy()
            if noise or rep:
                out[places] = spikes
            else:
                np.add.at(out, places, spikes)
            yield out

    return data.derive(produce)
