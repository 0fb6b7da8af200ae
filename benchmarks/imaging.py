"""Modelling and migration beside Madagascar, whose wave-equation programs use OpenMP."""

import numpy as np
from side_by_side import TIME, compare, ricker, save

from rsfpy import Axis


def section(line: Axis) -> np.ndarray:
    """Folded reflections at zero offset."""
    x = line.values[:, None]
    events = (ricker(TIME.values - t - 0.03 * t * np.sin(x + t), 20) for t in np.arange(0.5, 5.5, 0.5))
    return sum(events, np.zeros((line.n, TIME.n)))


def kirmod(scale: float) -> tuple[str, str]:
    line, shots = Axis(2001, 0, 0.005), max(1, round(100 * scale))
    x, layer = line.values, np.arange(1, 6)[:, None]
    save("in.rsf", 0.5 * layer + 0.1 * np.sin(2 * x + layer), line)
    save("dip.rsf", 0.2 * np.cos(2 * x + layer), line)
    survey = f"nt={TIME.n} nh=120 dh=0.025 ns={shots} s0=1 ds=0.025"
    return f"{TIME.n} x 120 x {shots} from 5 x {line.n}", f"{survey} dip=dip.rsf vel=1.5 gradz=0.5 freq=20"


def kirchnew(scale: float) -> tuple[str, str]:
    line = Axis(max(16, round(1000 * scale**0.5)), 0, 0.005)
    save("in.rsf", section(line), TIME, line)
    save("velocity.rsf", 1.5 + 0.25 * TIME.values, TIME)
    return f"{TIME.n} x {line.n}", "velocity=velocity.rsf"


def gazdag(scale: float) -> tuple[str, str]:
    from scipy.fft import dct

    line = Axis(max(16, round(80 * scale)), 0, 0.0125)
    wavenumber = Axis(line.n, 0, 0.5 / (line.d * (line.n - 1)))
    save("in.rsf", dct(section(line), type=1, axis=0), TIME, wavenumber)
    save("velocity.rsf", 1.5 + 0.25 * TIME.values, TIME)
    return f"{TIME.n} x {line.n}", "velocity=velocity.rsf"


def awefd2d(scale: float) -> tuple[str, str]:
    depth, line, time = (
        Axis(800, 0, 0.005),
        Axis(1600, 0, 0.005),
        Axis(max(200, round(2400 * scale)), 0, 0.0005),
    )
    z, x = depth.values, line.values[:, None]
    save("velocity.rsf", 1.5 + 0.4 * np.floor(1.5 * z + 0.4 * np.sin(x) + 0.4), depth, line)
    save("in.rsf", ricker(time.values - 0.08, 15)[:, None], Axis(1), time)
    save("source.rsf", np.array([[4.0, 0.05]]))
    save("receivers.rsf", np.stack([line.values[::4], np.full(line.n // 4, 0.05)], axis=1))
    files = "vel=velocity.rsf sou=source.rsf rec=receivers.rsf"
    return f"{depth.n} x {line.n}, {time.n} steps", f"{files} cden=y dabc=y nb=40"


def ewefd2d(scale: float) -> tuple[str, str]:
    side = min(1.0, max(0.3, scale**0.5))
    depth, line = Axis(round(400 * side), 0, 0.005), Axis(round(600 * side), 0, 0.005)
    time = Axis(max(200, round(1800 * scale)), 0, 0.0006)
    z, x = depth.values, line.values[:, None]
    speed = 2 + 0.4 * np.floor(1.5 * z + 0.4 * np.sin(x) + 0.4)
    density = 1.6 + 0.2 * speed
    save("density.rsf", density, depth, line)
    save("stiffness.rsf", np.multiply.outer([1.2, 1, 0.3, 0.45], density * speed**2), depth, line, Axis(4))
    force = np.outer(ricker(time.values - 0.08, 15), [1, 0])
    save("in.rsf", force[:, :, None], Axis(1), Axis(2), time)
    save("source.rsf", np.array([[line.last / 2, 0.05]]))
    save("receivers.rsf", np.stack([line.values[::4], np.full(len(line.values[::4]), 0.05)], axis=1))
    files = "ccc=stiffness.rsf den=density.rsf sou=source.rsf rec=receivers.rsf"
    return f"{depth.n} x {line.n}, {time.n} steps", f"{files} dabc=y nb=40"


def mig2(scale: float) -> tuple[str, str]:
    line = Axis(max(16, round(280 * min(scale, 1) ** 0.5)), 0, 0.0125)
    offset = Axis(max(1, round(3 * max(scale, 1))), 0, 0.1)
    save("in.rsf", np.tile(section(line), (offset.n, 1, 1)), TIME, line, offset)
    save("vel.rsf", 1.5 + 0.25 * TIME.values + 0.05 * line.values[:, None], TIME, line)
    return f"{TIME.n} x {line.n} x {offset.n}", "vel=vel.rsf"


def one_way_model(line: Axis) -> str:
    """Folded layers, as the slowness of the one-way migrations."""
    depth = Axis(400, 0, 0.01)
    z, x = depth.values[:, None, None], line.values
    save(
        "slowness.rsf",
        1 / (1.5 + 0.3 * np.floor(2 * z + 0.8 * np.sin(x) + 0.8) + 0.02 * x),
        line,
        Axis(1),
        depth,
    )
    return "slo=slowness.rsf nrmax=4 dtmax=0.0001 tmx=16 verb=n"


def one_way_spectra(band: Axis, times: np.ndarray) -> np.ndarray:
    """Ricker wavelets at `times` [..., x], as [..., frequency, 1, x]."""
    f = band.values[:, None, None]
    return (f / 20) ** 2 * np.exp(-((f / 20) ** 2) - 2j * np.pi * f * times[..., None, None, :])


def zomig3(scale: float) -> tuple[str, str]:
    line, band = Axis(1000, 0, 0.01), Axis(max(1, round(60 * scale)), 1, 0.8)
    events = (one_way_spectra(band, t + 0.03 * t * np.sin(line.values + t)) for t in np.arange(0.5, 3.5, 0.5))
    save("in.rsf", sum(events), line, Axis(1), band)
    return f"{line.n} x 400, {band.n} frequencies", one_way_model(line)


def srmig3(scale: float) -> tuple[str, str]:
    line, shots = Axis(500, 0, 0.02), Axis(max(1, round(2 * scale)))
    band = Axis(min(32, max(1, round(64 * scale))), 1, 1.25)
    offsets = line.values - np.linspace(0, 10, shots.n + 2)[1:-1, None]
    at_shot = (abs(offsets) == abs(offsets).min(axis=1, keepdims=True))[:, None, None]
    save("in.rsf", one_way_spectra(band, 0 * offsets) * at_shot, line, Axis(1), band, shots)
    events = (one_way_spectra(band, np.hypot(t, offsets / (1.4 + 0.3 * t))) for t in np.arange(0.5, 2.5, 0.5))
    save("receivers.rsf", sum(events), line, Axis(1), band, shots)
    size = f"{line.n} x 400, {band.n} frequencies, {shots.n} shots"
    return size, f"rwf=receivers.rsf cig=gathers.rsf {one_way_model(line)}"


if __name__ == "__main__":
    compare(__doc__, kirmod, kirchnew, gazdag, awefd2d, ewefd2d, mig2, zomig3, srmig3)
