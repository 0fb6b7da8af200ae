"""Shot-profile migration: the correlation of source and receiver wavefields (Claerbout, 1971)."""

from typing import NamedTuple

import numpy as np

from rsfpy.data.axis import Axis
from rsfpy.data.dataset import Dataset
from rsfpy.imaging.oneway.lags import Correlator, Gathers
from rsfpy.imaging.oneway.medium import Layer, Medium
from rsfpy.imaging.oneway.wavefield import Route, Wavefield, batches, in_teams, recorded, sweep

_PARTS = 1 << 18  # samples of the gathers that a batch holds until they are added up


class _Batch(NamedTuple):
    source: Wavefield
    receiver: Wavefield
    correlator: Correlator | None


def migrate(
    sources: Dataset,
    receivers: Dataset,
    frequency: Axis,
    media: tuple[Medium, Medium],
    gathers: Gathers | None,
) -> np.ndarray:
    """The image Σ Re(S* R) over frequencies and shots, as [z, y, x]. `gathers` get the same at lags."""
    down, up = media
    rows, image = batches(down, sources.count(2)), down.volume()
    pairs = zip(
        recorded(down, frequency, Route(causal=True, upward=False), sources, rows),
        recorded(up, frequency, Route(causal=False, upward=False), receivers, rows),
        strict=True,
    )
    waves = (_Batch(s, r, Correlator(gathers, s.omega) if gathers else None) for s, r in pairs)
    most = _PARTS // gathers.values[:, :, 0].size if gathers else down.z.n
    for team in in_teams(waves, len(rows)):
        slabs = (
            list(zip(a, b, strict=True))
            for a, b in zip(down.slabs(most=most), up.slabs(most=most), strict=True)
        )
        for level, plain, lagged in sweep(team, slabs, _visit):
            image[level] += plain
            for depth, part in lagged:
                assert gathers
                gathers.values[:, :, depth] += part
    return image


def _visit(
    batch: _Batch, layers: tuple[Layer, Layer]
) -> tuple[int, np.ndarray, list[tuple[int, np.ndarray]]]:
    source, receiver, correlator = batch
    source.step(layers[0])
    receiver.step(layers[1])
    level, s, r = layers[0].level, source.values, receiver.values
    products = np.einsum("wyx,wyx->yx", s.view(np.float32), r.view(np.float32))
    return (
        level,
        products[:, ::2] + products[:, 1::2],
        list(correlator.take(level, s, r)) if correlator else [],
    )
