"""The numbers behind a figure, reduced to a few from which their change can be measured.

A large array is kept as a count sketch: each sample is added, with a fixed random sign, to one of a few
sums. The distance between two sketches estimates that between the arrays, to about a tenth of itself,
wherever in them the difference lies.
"""

import json
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from rsfpy.errors import RsfError, require
from rsfpy.figures.figure import Figure
from rsfpy.figures.model import Contours, Curve, Layer, Panel, Raster, panels

VERSION = 1
_SUMS = 64


class Difference(NamedTuple):
    size: float  # relative to the locked numbers; infinite if the two cannot be compared
    text: str


def fingerprint(figure: Figure) -> str:
    return (
        json.dumps({"rsfpy_lock": VERSION, "panels": _describe(figure)}, indent=1, ensure_ascii=False) + "\n"
    )


def differences(figure: Figure, lock: bytes, name: str) -> list[Difference]:
    """The largest difference from the lock in each panel."""
    found = _describe(figure)
    try:
        content = json.loads(lock)
        require(
            content["rsfpy_lock"] == VERSION,
            f"{name}: lock format {content['rsfpy_lock']} needs a newer rsfpy",
        )
        if len(found) != len(locked := content["panels"]):
            return [Difference(np.inf, f"there are {len(found)} panels, and {len(locked)} in the lock")]
        return [_compare(*pair) for pair in zip(found, locked, strict=True)]
    except (ValueError, TypeError, LookupError, AttributeError):
        raise RsfError(f"{name}: not a lock, or a damaged one") from None


def _describe(figure: Figure) -> list[dict[str, Any]]:
    described = []
    for frame, scene in enumerate(figure.frames, 1):
        for number, panel in enumerate(panels(scene), 1):
            name = f"frame {frame}, " * (len(figure.frames) > 1) + f"panel {number}"
            name += f' "{panel.title}"' * bool(panel.title)
            described.append({"panel": name, "numbers": {key: _reduce(v) for key, v in _numbers(panel)}})
    return described


def _numbers(panel: Panel) -> Iterator[tuple[str, Any]]:
    """Neither text nor style: those may change without changing the result."""
    yield "horizontal range", (panel.x.start, panel.x.end)
    yield "vertical range", (panel.y.start, panel.y.end)
    faces = (panel.cube.top, panel.cube.side) if panel.cube else ()
    for number, layer in enumerate((*panel.layers, *faces), 1):
        yield from ((f"layer {number} {key}", values) for key, values in _of_layer(layer).items())


def _of_layer(layer: Layer) -> dict[str, Any]:
    if isinstance(layer, Curve):
        return {"x": layer.x, "y": layer.y}
    if isinstance(layer, Contours):
        return {"values": layer.values, "x axis": layer.x, "y axis": layer.y, "heights": layer.heights}
    if not isinstance(layer, Raster):
        return {
            "values": layer.values,
            "axis": layer.along,
            "positions": layer.positions,
            "gains": layer.gains,
        }
    numbers = {"values": layer.values, "x axis": layer.x, "y axis": layer.y}
    if gain := layer.gain:
        return numbers | {"clip": (gain.clip, gain.bias), "gain": (gain.gpow, gain.allpos, gain.polarity)}
    # Bytes lie around the middle of the colour table, which would hide their changes.
    return numbers | {"values": layer.values - layer.values.mean(), "mean": [layer.values.mean()]}


def _reduce(given: Any) -> dict[str, Any]:
    values = np.asarray(given, float).ravel()
    finite = np.isfinite(values)
    values = np.where(finite, values, 0)
    norm = float(np.linalg.norm(values))
    if len(values) > _SUMS:
        mixed = _scrambled(np.arange(1, len(values) + 1, dtype=np.uint64))
        values = np.bincount((mixed % _SUMS).astype(int), np.where(mixed >> 63, -values, values), _SUMS)
    shape = " x ".join(map(str, np.shape(given))) + f", {np.count_nonzero(~finite)} blank" * (
        not finite.all()
    )
    return {
        "shape": shape,
        "norm": float(f"{norm:.7g}"),
        "sums": " ".join(f"{value:.7g}" for value in values),
    }


def _scrambled(numbers: np.ndarray) -> np.ndarray:
    """SplitMix64. A library's generator might change its sequence from one version to the next."""
    mixed = numbers * np.uint64(0x9E3779B97F4A7C15)
    mixed = (mixed ^ (mixed >> 30)) * np.uint64(0xBF58476D1CE4E5B9)
    mixed = (mixed ^ (mixed >> 27)) * np.uint64(0x94D049BB133111EB)
    return mixed ^ (mixed >> 31)


def _compare(found: dict[str, Any], locked: dict[str, Any]) -> Difference:
    panel, ours, theirs = found["panel"], found["numbers"], locked["numbers"]
    if ours.keys() != theirs.keys():
        return Difference(np.inf, f"{panel}: its layers are not those of the lock")
    every = []
    for key, own in ours.items():
        if own["shape"] != theirs[key]["shape"]:
            return Difference(
                np.inf, f"{panel}: {key} of size {own['shape']}, and {theirs[key]['shape']} in the lock"
            )
        now, before = (np.array(each["sums"].split(), float) for each in (own, theirs[key]))
        size = float(np.linalg.norm(now - before)) / (theirs[key]["norm"] or own["norm"] or 1)
        require(not np.isnan(size), "the lock holds NaN")
        strictness = 100 if key.endswith("axis") else 1  # axes come from headers, and suffer no rounding
        every.append(Difference(size * strictness, f"{panel}: {key} off by {100 * size:.3g}%"))
    return max(every)
