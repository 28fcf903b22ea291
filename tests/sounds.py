"""Generated sounds whose pitch is known exactly, and ways to measure sound."""

import csv
from pathlib import Path

import numpy as np
import pytest
import soundfile

from akort.dsp.pitch import Engine

RATE = 48_000
DATA = Path(__file__).resolve().parents[2] / "shared" / "data"
needs_data = pytest.mark.skipif(not DATA.is_dir(), reason="the public test recordings are not beside the checkout")


def cents(hz, reference_hz):
    return 1200 * np.log2(np.asarray(hz, dtype=float) / reference_hz)


def above(hz, by_cents):
    return hz * 2 ** (np.asarray(by_cents) / 1200)


def times(seconds, rate=RATE):
    return np.arange(round(seconds * rate)) / rate


def string(hz, seconds=1.0, *, rate=RATE, bend=0.0, stiffness=1e-4, ring_s=1.0, levels=None, peak=0.3, seed=0):
    """A plucked stiff string. `bend` is in cents, one value or one a sample; `ring_s` one or one a partial."""
    t, rng = times(seconds, rate), np.random.default_rng(seed)
    n = np.arange(1, 11) if levels is None else np.arange(1, len(levels) + 1)
    levels = rng.uniform(0.5, 1, len(n)) / n if levels is None else np.array(levels)
    ring_s = np.array(ring_s) if np.ndim(ring_s) else ring_s / (0.7 + 0.3 * n)
    ratios = n * np.sqrt((1 + stiffness * n**2) / (1 + stiffness))
    angle = 2 * np.pi * np.cumsum(above(hz, bend + 0 * t)) / rate
    sound = sum(
        level * np.exp(-t / ring) * np.sin(ratio * angle + rng.uniform(0, 7))
        for level, ring, ratio in zip(levels, ring_s, ratios, strict=True)
        if ratio * hz < 0.45 * rate
    )
    return peak * sound / np.abs(sound).max()


def held(hz, seconds=1.0, **more):
    """A bowed or sung note."""
    return string(hz, seconds, stiffness=0, ring_s=1e9, **more)


def noise(seconds, rms, seed=1, rate=RATE):
    return np.random.default_rng(seed).normal(0, rms, round(seconds * rate))


def in_a_room(*parts, rms=2e-4, lead_s=0.2):
    """Sounds one after another, after a moment of quiet, with a little noise throughout."""
    sound = np.concatenate([np.zeros(round(lead_s * RATE)), *parts])
    return sound + noise(len(sound) / RATE, rms)


def readings(sound, rate=RATE):
    """The engine's times and readings in Hz, NaN for none."""
    estimates = Engine(rate).feed(sound)
    return np.array([each.t_s for each in estimates]), np.array([each.hz for each in estimates], dtype=float)


def tone_hz(samples, rate, near_hz):
    """The frequency of the partial near `near_hz`, from the drift of its phase between two halves."""
    half = len(samples) // 2
    spectrum = np.abs(np.fft.rfft(samples * np.hanning(len(samples)), 8 * len(samples)))
    grid_hz = np.fft.rfftfreq(8 * len(samples), 1 / rate)
    rough_hz = grid_hz[np.argmax(spectrum * (np.abs(grid_hz / near_hz - 1) < 0.1))]
    turned = samples[: 2 * half] * np.exp(-2j * np.pi * rough_hz * np.arange(2 * half) / rate)
    first, second = turned.reshape(2, half) @ np.blackman(half)
    return rough_hz + np.angle(second / first) * rate / (2 * np.pi * half)


def save(path, samples, rate=RATE, **options):
    soundfile.write(path, samples, rate, **options)
    return path


def labels(folder):
    with (DATA / folder / "labels.tsv").open(encoding="utf-8") as file:
        return [row | {"path": DATA / folder / row["file"]} for row in csv.DictReader(file, delimiter="\t")]


def real_note(path, seconds=1.0):
    """A recorded note from just before it gets loud, and its rate."""
    samples, rate = soundfile.read(path, always_2d=True)
    samples = samples[:, samples.std(axis=0).argmax()]
    start = max(0, int(np.argmax(np.abs(samples) > 0.25 * np.abs(samples).max())) - rate // 50)
    samples = samples[start : start + round(seconds * rate)]
    return 0.4 * samples / np.abs(samples).max(), rate
