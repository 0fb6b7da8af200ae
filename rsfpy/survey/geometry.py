"""What trace headers mean: positions, offsets, shots and stations, in metres and seconds."""

from functools import cached_property

import numpy as np

from rsfpy.data.dataset import Dataset
from rsfpy.data.traces import DEAD, TraceHeaders, scaled
from rsfpy.data.units import KM_PER_S_BELOW, METRES
from rsfpy.segy.tables import headers_of
from rsfpy.survey import stations

FOOT = METRES["ft"]
_DUMMY, _HYDROPHONE = 3, 11
_AUXILIARY = (*range(4, 11), *range(18, 25))  # time breaks, upholes, sweeps, gun signatures, vibrators' own
_DEGREE = 111_195.0  # metres, on a sphere of the Earth's mean radius


class Geometry:
    """The one reading of a line's headers. Arrays have a double for each trace, unless they say otherwise.

    Lengths are in metres whatever the survey's `unit`, and times in seconds.

    Examples
    --------
    >>> headers = TraceHeaders(2, {"sx": 1000, "gx": [2000, 3000], "scalco": -10}, {"unit": "ft"})
    >>> Geometry(headers).offset.round(2).tolist()
    [30.48, 60.96]
    """

    def __init__(self, headers: TraceHeaders, name: str = "the input") -> None:
        self.headers, self.name = headers, name
        self.unit = "ft" if headers.attrs.get("unit") == "ft" else "m"
        self.metres = FOOT if self.unit == "ft" else 1.0

    def speed(self, value: float) -> float:
        """In m/s, a speed in the survey's unit per second; or in km/s, if it is too small for that."""
        return value * (1000 if abs(value) < KM_PER_S_BELOW else self.metres)

    @cached_property
    def auxiliary(self) -> np.ndarray:
        """Whether the trace records something other than the earth."""
        kinds = self.headers["trid"]
        return np.isin(kinds, _AUXILIARY) | ((kinds == -1) & (kinds == 1).any())

    @cached_property
    def dead(self) -> np.ndarray:
        return np.isin(self.headers["trid"], (DEAD, _DUMMY))

    @cached_property
    def live(self) -> np.ndarray:
        return ~(self.dead | self.auxiliary)

    @cached_property
    def placed(self) -> np.ndarray:
        """Whether the trace has a place in the survey: a killed one does, and the padding of a gather not."""
        varying = [v for v in (self.headers[k] for k in ("sx", "sy", "gx", "gy", "fldr")) if np.ptp(v)]
        return self.live | (self.dead & np.any([np.zeros_like(self.dead), *varying], axis=0))

    @cached_property
    def has_coordinates(self) -> bool:
        """Whether the headers say where both ends of the traces are."""
        source, receiver = (
            bool((self.headers[f"{end}x"] | self.headers[f"{end}y"])[self.placed].any()) for end in "sg"
        )
        # A lone shot may stand at the origin.
        return receiver and (source or not self.placed.any() or not np.ptp(self.headers["fldr"][self.placed]))

    def _degrees(self, key: str) -> np.ndarray:
        values = scaled(self.headers[key], self.headers["scalco"])
        if self._angles == 4:  # DDDMMSS.ss
            size = np.abs(values)
            return np.sign(values) * (size // 10000 + size // 100 % 100 / 60 + size % 100 / 3600)
        return values / (3600 if self._angles == 2 else 1)

    @cached_property
    def _angles(self) -> int:
        """SEG-Y's code for coordinates that are angles, or 0. Many files with lengths state one wrongly."""
        kinds = self.headers["counit"][self.placed]
        kind = int(kinds[0]) if len(kinds) else 0
        if kind not in (2, 3, 4):
            return 0
        sx, sy, gx, gy = (
            scaled(self.headers[key], self.headers["scalco"])[self.placed] for key in ("sx", "sy", "gx", "gy")
        )
        stated, apart = np.abs(self.headers["offset"][self.placed]).sum(), np.hypot(gx - sx, gy - sy).sum()
        lengths = abs(stated - apart) < 0.1 * stated or np.abs(gy).max() > 90 * {2: 3600, 3: 1, 4: 1e4}[kind]
        return 0 if lengths else kind

    @cached_property
    def _metres_per_degree(self) -> np.ndarray:
        latitude = np.median(self._degrees("gy")[self.placed])
        return _DEGREE * np.array([np.cos(np.radians(latitude)), 1])

    def position(self, x: str, y: str) -> np.ndarray:
        """[trace, 2] from two keys. Longitude and latitude go onto a plane that touches the survey."""
        if self._angles:
            return np.stack([self._degrees(x), self._degrees(y)], axis=1) * self._metres_per_degree
        return self.metres * np.stack([scaled(self.headers[k], self.headers["scalco"]) for k in (x, y)], 1)

    def stored(self, positions: np.ndarray) -> np.ndarray:
        """The reverse of `position`: the values of the two keys, as [trace, 2]."""
        values = positions / (self._metres_per_degree if self._angles else self.metres)
        if self._angles == 4:
            size = np.abs(values)
            values = np.sign(values) * (size // 1 * 10000 + size * 60 % 60 // 1 * 100 + size * 3600 % 60)
        return np.rint(scaled(values * (3600 if self._angles == 2 else 1), -self.headers["scalco"][:, None]))

    @cached_property
    def source(self) -> np.ndarray:
        return self.position("sx", "sy")

    @cached_property
    def receiver(self) -> np.ndarray:
        return self.position("gx", "gy")

    @cached_property
    def midpoint(self) -> np.ndarray:
        return (self.source + self.receiver) / 2

    @cached_property
    def offset(self) -> np.ndarray:
        """From source to receiver, and negative behind the shot.

        Coordinates give it where the key is empty, and on a short spread the fraction that it cannot hold.
        """
        stated = self.metres * self.headers["offset"]
        if not self.has_coordinates:
            return stated
        apart = np.hypot(*(self.receiver - self.source).T) * self.placed
        exact = np.copysign(apart, np.where(stated, stated, self.receiver_distance - self.source_distance))
        if not (known := np.unique(self.headers["offset"][self.placed])).any():
            return exact
        coarse = np.ptp(known) < 10 * len(known)
        return np.where(coarse & (np.abs(exact - stated) <= 0.501 * self.metres), exact, stated)

    def _height(self, key: str) -> np.ndarray:
        return self.metres * scaled(self.headers[key], self.headers["scalel"])

    def _time(self, key: str) -> np.ndarray:
        return scaled(self.headers[key], self.headers["tscalar"]) / 1000

    @cached_property
    def source_elevation(self) -> np.ndarray:
        """Of the surface at the shot."""
        return self._height("selev")

    @cached_property
    def receiver_elevation(self) -> np.ndarray:
        return self._height("gelev")

    @cached_property
    def source_depth(self) -> np.ndarray:
        return self._height("sdepth")

    @cached_property
    def water_depth(self) -> np.ndarray:
        """The mean of the depths at source and receiver, or the one that is given."""
        ends = np.abs([self._height("swdep"), self._height("gwdep")])
        return ends.sum(axis=0) / np.maximum(np.count_nonzero(ends, axis=0), 1)

    @cached_property
    def uphole(self) -> np.ndarray:
        return self._time("sut")

    @cached_property
    def delay(self) -> np.ndarray:
        """When the trace's first sample was recorded."""
        return self._time("delrt")

    @cached_property
    def lateness(self) -> np.ndarray:
        """How much later than axis 1 says the samples of the trace were recorded."""
        return (
            self.delay - float(self.headers.attrs.get("delay", self.delay[self.placed.argmax()]))
        ) * self.placed

    @property
    def cdp(self) -> np.ndarray:
        return self.headers["cdp"]

    @cached_property
    def _line(self) -> tuple[np.ndarray, float]:
        """The direction of the line, in which cdps or else shots count up; and where along it it starts."""
        if not self.placed.any():
            return np.array([1.0, 0.0]), 0.0
        ends = np.concatenate([self.source[self.placed], self.receiver[self.placed]])
        forward = stations.direction(ends)
        for key, places in (("cdp", self.midpoint), ("ep", self.source), ("fldr", self.source)):
            numbers, along = self.headers[key][self.placed], _along(places[self.placed], forward)
            if np.ptp(numbers) and np.ptp(along) and abs(trend := np.corrcoef(numbers, along)[0, 1]) > 0.5:
                forward = forward * np.sign(trend)
                break
        return forward, float(_along(ends, forward).min())

    def distance(self, positions: np.ndarray) -> np.ndarray:
        """How far from the start of the line these positions [..., 2] are, in its main direction."""
        return _along(positions, self._line[0]) - self._line[1]

    @cached_property
    def source_distance(self) -> np.ndarray:
        return self.distance(self.source)

    @cached_property
    def receiver_distance(self) -> np.ndarray:
        return self.distance(self.receiver)

    @cached_property
    def midpoint_distance(self) -> np.ndarray:
        return self.distance(self.midpoint)

    def _numbered(self, numbers: np.ndarray) -> np.ndarray:
        result = np.full(self.headers.count, -1)
        result[self.placed] = numbers
        return result

    @cached_property
    def shot(self) -> np.ndarray:
        """Shot positions, counted along the line from 0; records, if there are no coordinates."""
        if not self.has_coordinates:
            return self._numbered(np.unique(self.headers["fldr"][self.placed], return_inverse=True)[1])
        return self._numbered(stations.distinct(self.source_distance[self.placed], self.source[self.placed]))

    @cached_property
    def station(self) -> np.ndarray:
        """Receiver stations, counted along the line from 0; channels, if there are no coordinates."""
        if not self.has_coordinates:
            return self._numbered(np.unique(self.headers["tracf"][self.placed], return_inverse=True)[1])
        distances, places = self.receiver_distance[self.placed], self.receiver[self.placed]
        return self._numbered(stations.stations(distances, places, self.station_spacing))

    @cached_property
    def shots(self) -> np.ndarray:
        """The position of each `shot`, as [shot, 2]."""
        return stations.centres(self.shot, self.source)

    @cached_property
    def stations(self) -> np.ndarray:
        """The position of each `station`, as [station, 2]."""
        return stations.centres(self.station, self.receiver)

    @cached_property
    def station_spacing(self) -> float:
        """The usual distance between neighbouring receivers of a shot, or 0 if nothing tells."""
        along = self.receiver_distance if self.has_coordinates else self.offset
        places = self.receiver if self.has_coordinates else np.stack([along, 0 * along], axis=1)
        return stations.spacing(along[self.placed], places[self.placed], self.shot[self.placed])

    @cached_property
    def marine(self) -> bool:
        """Whether the line was shot at sea.

        Headers with no water depth and no hydrophones show it by a towed spread: the same offsets, all to
        one side, for every shot, with no upholes and nothing above sea level.
        """
        if (stated := self.headers.attrs.get("marine")) or not self.live.any():
            return stated in ("y", "True")
        if np.mean(((self.water_depth > 0) | (self.headers["trid"] == _HYDROPHONE))[self.live]) > 0.5:
            return True
        heights = np.concatenate([self.source_elevation[self.live], self.receiver_elevation[self.live]])
        offset, shot = self.offset[self.placed], self.shot[self.placed]
        if self.uphole.any() or heights.max() > 0 or offset.min() * offset.max() <= 0 or not shot.any():
            return False
        return bool(np.std(stations.centres(shot, offset)) < 2 * self.station_spacing)


def _along(positions: np.ndarray, direction: np.ndarray) -> np.ndarray:
    return positions[..., 0] * direction[0] + positions[..., 1] * direction[1]  # equal places, equal results


def geometry_of(data: Dataset, head: Dataset | None = None) -> Geometry:
    """The geometry in the file `head`, or else in the headers that the data carry."""
    return Geometry(headers_of(data, head), data.name)
