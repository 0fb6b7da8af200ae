"""Picks along a line, and the text files that hold them. docs/formats.md describes the format."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from rsfpy.data.axis import Axis
from rsfpy.data.delimited import Delimited
from rsfpy.data.files import replacing
from rsfpy.data.units import KM_PER_S_BELOW, METRES, SECONDS, canonical
from rsfpy.errors import RsfError, require, warn
from rsfpy.survey.sheet import Sheet, read_sheet

VERSION = 1
_SPELLINGS = {
    "cdp": "cdp cmp cdps cmps bin gather",
    "time": "time times t t0 tnmo twt twtt twowaytime tmute",
    "velocity": "velocity velocities v vel vrms vnmo vstack speed",
    "offset": "offset offsets x xmute",
}
_HORIZON_SPELLINGS = {
    "line": "line inline iline frame",
    "position": "position x cdp cmp midpoint distance trace crossline xline",
    "time": "time times t twt twtt twowaytime depth z",
}
_NAMES, _HORIZON_NAMES = (
    {word: column for column, words in spellings.items() for word in words.split()}
    for spellings in (_SPELLINGS, _HORIZON_SPELLINGS)
)
_FILLERS = {"no", "nr", "number", "in", "per", "rms", "nmo", "stacking", "mute"}
_UNITS = {"m", "km", "ft", "kft", "s", "ms", "m/s", "ft/s"}
_COMMENT = re.compile(r"""(^|(?<=[\s,;"]))(#(?!N/A|[A-Z/0]+[!?])|//|%|!).*""")
_SPEED_UNIT = re.compile(r"(?<![a-z])(km|kft|ft|m)\s*/\s*s(?:ec)?\b")
_TITLES = 200  # lines that may stand above the names of the columns
_SLOWEST, _FASTEST = 100.0, 9000.0  # m/s


@dataclass(frozen=True)
class Picks:
    """Values y at some x of some cdps: velocities at times, or the times of a mute at offsets.

    A horizon has times at positions, and its `cdp` is the line.
    """

    cdp: np.ndarray
    x: np.ndarray
    y: np.ndarray

    def curves(self, x: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The cdps that have picks, and y[cdp, x]: linear between picks, and constant beyond the last."""
        order = np.lexsort((self.x, self.cdp))
        cdps, starts = np.unique(self.cdp[order], return_index=True)
        return cdps, np.array([np.interp(x, self.x[k], self.y[k]) for k in np.split(order, starts[1:])])

    def at(self, cdp: np.ndarray, x: np.ndarray) -> np.ndarray:
        """y at each pair of cdp and x, between the curves of the cdps on either side."""
        knots = np.unique(self.x)
        cdps, curves = self.curves(knots)
        (left, right, along), (near, far, out) = between(cdps, cdp), between(knots, x)
        one, other = ((1 - out) * curves[side, near] + out * curves[side, far] for side in (left, right))
        return (1 - along) * one + along * other

    def edge(self, cdp: np.ndarray, offset: np.ndarray) -> np.ndarray:
        """The times of a mute. If no pick has a negative offset, both sides of the spread are alike."""
        return self.at(cdp, offset if self.x.min() < 0 else np.abs(offset))


def between(cdps: np.ndarray, wanted: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """For each cdp that is wanted, its two neighbours among `cdps` and the weight of the second."""
    position = np.interp(wanted, cdps, np.arange(len(cdps)))
    before = position.astype(int)
    return before, np.minimum(before + 1, len(cdps) - 1), position - before


def as_text(picks: Picks, headings: Sequence[str], notes: Sequence[str] = ()) -> str:
    """`headings` name the three columns, with their units. `notes` are comments."""
    lines = [f"# rsfpy picks {VERSION}", ", ".join(headings), *notes]
    for k, row in enumerate(zip(picks.cdp, picks.x, picks.y, strict=True)):
        lines += [""] * bool(k and row[0] != picks.cdp[k - 1])
        lines.append(", ".join(f"{value:.10g}" for value in row))
    return "\n".join([*lines, ""])


def write_picks(path: Path, picks: Picks, x: str, y: str) -> None:
    """`x` and `y` are the headings of those columns, with their units."""
    with replacing(path) as stream:
        stream.write(as_text(picks, ["cdp", x, y]).encode())


def notes_in(text: Delimited) -> list[str]:
    """As comments, the lines that hold more than picks and the names of columns."""
    notes = []
    for line in map(str.strip, text.content.split("\n")):
        comment = bool(_COMMENT.match(line))
        heading = any(_names(line, comment, names) for names in (_NAMES, _HORIZON_NAMES))
        if line.strip(" \t\"',;`") and _numbers(line) < 1 and not heading and "rsfpy picks" not in line:
            notes.append(line if comment else f"# {line}")
    return notes


def read_velocities(text: Delimited, time: Axis, unit: str) -> Picks:
    """Times in s and velocities in `unit` per second, which they are taken to be if nothing else shows.

    Here and below, data without a unit take the numbers as they stand.
    """
    sheet, preamble = _sheet(text, _NAMES, "cdp", "time", "velocity")
    speeds, stated = sheet["velocity"], sheet.units.get("velocity")
    if not unit:
        _refuse(sheet, speeds <= 0, "velocity", "where it must be positive")
        return _distinct(sheet, "cdp", "time", _seconds(sheet, time), speeds)
    noted = set(_SPEED_UNIT.findall(preamble.lower()))
    stated = {"ms": "m", "s": None}.get(stated or "", stated) or (noted.pop() if len(noted) == 1 else None)
    if not stated and unit == "ft":
        doubtful = 1.4 < speeds.max() < 4.5 or 1400 < speeds.max() < 4500
        require(
            not doubtful,
            f"{text.name} seems metric, but the survey is in feet; write velocity (m/s) or (ft/s)",
        )
    own = stated or "k" * bool(np.median(speeds) < KM_PER_S_BELOW) + unit.removeprefix("k")
    require(own in METRES, f"{text.name}: {own} is no unit of velocity")
    speeds = speeds * METRES[own]
    wrong = (speeds < _SLOWEST) | (speeds > _FASTEST)
    _refuse(sheet, wrong, "velocity", f"{own}/s, which no rock has; name the unit above its column")
    return _distinct(sheet, "cdp", "time", _seconds(sheet, time), speeds / METRES[unit])


def read_mute(text: Delimited, time: Axis, unit: str) -> Picks:
    """Offsets in `unit` and times in s."""
    sheet, _ = _sheet(text, _NAMES, "cdp", "offset", "time")
    offsets = sheet["offset"]
    if unit:
        farthest = np.abs(offsets).max()
        small = 0 < farthest < 20 and (offsets % 1).any()
        likely = "km" if small and unit == "m" else unit.removeprefix("k") if farthest >= 100 else unit
        own = sheet.units.get("offset", likely)
        require(own in METRES, f"{text.name}: {own} is no unit of offset")
        offsets = offsets * METRES[own] / METRES[unit]
    return _distinct(sheet, "cdp", "offset", offsets, _seconds(sheet, time))


def read_horizon(text: Delimited, down: Axis, unit: str) -> Picks:
    """Positions in `unit`, and times or depths in the unit of the axis `down`."""
    sheet, _ = _sheet(text, _HORIZON_NAMES, "line", "position", "time")

    def converted(column: str, wanted: str) -> np.ndarray:
        own = sheet.units.get(column)
        sizes = next((sizes for sizes in (METRES, SECONDS) if wanted in sizes), None)
        if not (own and sizes):
            return sheet[column]
        require(own in sizes, f"{text.name} has a column in {own}, but the data have {wanted} there")
        return sheet[column] * sizes[own] / sizes[wanted]

    x, y = converted("position", unit), converted("time", canonical(down.unit))
    in_ms = (
        canonical(down.unit) == "s" and "time" not in sheet.units and np.median(y) > max(20, 2 * down.last)
    )
    return _distinct(sheet, "line", "position", x, y / 1000 if in_ms else y)


def check_cdps(picks: Picks, cdps: np.ndarray, name: str) -> None:
    """Warn of picks that seem to be of another line."""
    low, high = cdps.min(), cdps.max()
    if np.ptp(picks.cdp) and (picks.cdp.max() < low or picks.cdp.min() > high):
        own = f"{picks.cdp.min():g} to {picks.cdp.max():g}"
        warn(f"{name} has cdps {own}, but the data have {low:g} to {high:g}")


def _sheet(text: Delimited, known: Mapping[str, str], key: str, *columns: str) -> tuple[Sheet, str]:
    """The table, and the text above it. Unnamed columns are `key`, if there are three, and these."""
    if stated := re.search(r"rsfpy picks (\d{1,9})", text.content):
        require(int(stated[1]) <= VERSION, f"{text.name} has version {stated[1]}; need a newer rsfpy")
    lines, wanted = text.content.split("\n"), f"{key}, {' and '.join(columns)}"
    rows = [row if (row := _COMMENT.sub("", line)).strip(" \t\"',;`") else "" for line in lines]
    if broken := next((k for k, row in enumerate(rows, 1) if re.match(r'[\s"]*#', row)), None):
        raise RsfError(f"{text.name}: line {broken} starts with a spreadsheet's error, not a number")
    headed = next((k for k, line in enumerate(lines[:_TITLES]) if _names(line, not rows[k], known)), -1)
    headed = -1 if any(_numbers(row) == 1 for row in rows[: max(headed, 0)]) else headed
    names = _names(lines[headed], not rows[headed], known) if headed >= 0 else []
    least = 0 if names else 0.5  # a title may hold a number, but not mostly numbers
    first = next((k for k in range(headed + 1, len(rows)) if _numbers(rows[k]) > least), None)
    if first is None:
        raise RsfError(f"{text.name} has no picks; need rows of {wanted}")
    delimiter = next((mark for mark in ";|\t," if mark in rows[first].strip()), " ")
    if delimiter in "\t," and re.fullmatch(r"[-+.,\deE\s]*\d +[-+.]?\d[-+.,\deE\s]*", rows[first]):
        delimiter = " "  # tabs only line the columns up, and a comma is a decimal mark
    cells = rows[first].rstrip(delimiter + " \t").split(delimiter.strip(" ") or None)
    if not names:
        require(len(cells) in (2, 3), f"{text.name}: line {first + 1} needs {wanted}, or names above it")
        names = [key, *columns][-len(cells) :]
    meanings = {name: _column(name, known) for name in names}
    if key not in meanings.values():
        strays = [n for n, cell in zip(names, cells, strict=False) if not meanings[n] and _is_number(cell)]
        require(not strays, f"{text.name} has the column {''.join(strays[:1])!r}, but none named {key}")
    heading = delimiter.join(f'"{meanings[name] or "other"} {_unit(name)}'.strip() + '"' for name in names)
    try:  # the names stand on a line 0
        table = "\n".join([heading, *[""] * first, *rows[first:]])
        sheet = read_sheet(Delimited(table, text.name), known)
    except RsfError as error:
        raise RsfError(
            re.sub(r"(?<=\bline )\d+(?=[ :)])", lambda n: str(int(n[0]) - 1), str(error))
        ) from None
    return replace(sheet, lines=sheet.lines - 1), "\n".join(lines[:first])


def _is_number(cell: str) -> bool:
    return bool(re.fullmatch(r"""[\s"']*[-+]?[.,]?\d[-+.,\deE]*[\s"']*""", cell))


def _numbers(line: str) -> float:
    """The share of its words that are numbers."""
    words = re.findall(r"""[^\s;|,"']+""", line)
    return sum(map(_is_number, words)) / max(len(words), 1)


def _names(line: str, comment: bool, names: Mapping[str, str]) -> list[str]:
    """The names of the columns, if the line gives them. A comment does only if it says nothing else."""
    line = re.sub(r" +(?=[(\[])", "", line.lstrip("#%!/ "))
    cells = [
        cell.strip(" \"'") for cell in line.split(next((mark for mark in ";|\t," if mark in line), None))
    ]
    known = [bool(_column(cell, names)) for cell in cells]
    prose = (comment or not re.search("[;|,\t]", line)) and sum(known) < (
        len(cells) if comment else 0.6 * len(cells)
    )
    return cells if sum(known) >= 2 and not prose else []


def _words(name: str) -> list[str]:
    return re.findall(r"[^\W_]+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name).lower())


def _column(name: str, names: Mapping[str, str]) -> str:
    """Which column a heading such as "RMS velocity (km/s)" names, if any."""
    words = [word for word in _words(name) if word not in _FILLERS and canonical(word) not in _UNITS]
    return names.get("".join(words), "")


def _unit(name: str) -> str:
    units = (canonical(word).partition("/")[0] for word in _words(name)[1:])
    return next((unit for unit in units if unit in _UNITS), "")


def _seconds(sheet: Sheet, record: Axis) -> np.ndarray:
    times = sheet["time"]
    own = sheet.units.get("time") or (
        "ms" if np.median(times[times != 0].tolist() or 0) > max(20, 2 * record.last) else "s"
    )
    require(own in SECONDS, f"{sheet.name}: {own} is no unit of time")
    _refuse(sheet, times * SECONDS[own] < min(record.o, 0) - 1, "time", f"{own}, which is before the shot")
    _refuse(
        sheet, times * SECONDS[own] > max(20, 2 * record.last), "time", f"{own}, long after the record ends"
    )
    if own == "ms":
        _refuse(sheet, (np.abs(times) < 10) & (times % 1 != 0), "time", "among times in ms; is it in s?")
    return times * SECONDS[own]


def _refuse(sheet: Sheet, wrong: np.ndarray, column: str, why: str) -> None:
    if wrong.any():
        row = wrong.argmax()
        raise RsfError(f"{sheet.name}: line {sheet.lines[row]} has the {column} {sheet[column][row]:g} {why}")


def _distinct(sheet: Sheet, key: str, column: str, x: np.ndarray, y: np.ndarray) -> Picks:
    cdp = sheet[key] if key in sheet else np.zeros(len(x))
    order = np.lexsort((x, cdp))
    again = (np.diff(cdp[order]) == 0) & (np.diff(x[order]) == 0)
    clash = again & (np.diff(y[order]) != 0)
    if clash.any():
        one, other = sheet.lines[order[clash.argmax() :][:2]]
        raise RsfError(f"{sheet.name}: lines {one} and {other} give two picks for one {key} and {column}")
    order = order[np.append(True, ~again)]
    return Picks(cdp[order], x[order], y[order])
