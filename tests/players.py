"""Taksims played on real recorded notes, so that they sound like instruments and yet their tuning is known."""

from functools import cache
from typing import NamedTuple

import numpy as np
import soundfile
from scipy import signal

from tests.partials import from_onset, true_hz
from tests.sounds import DATA, above, cents, labels, real_note

RATE = 44_100
SCENES = ("oud", "kanun", "baglama", "ensemble", "record")
SCALES = {
    "ussak": {"rast": -204, "dugah": 0, "segah": 140, "cargah": 294, "neva": 498, "huseyni": 702, "acem": 792},
    "hicaz": {"rast": -204, "dugah": 0, "dik_kurdi": 125, "nim_hicaz": 378, "neva": 498, "huseyni": 702, "evic": 868},
}
_KARARS_HZ = {"oud": 147, "record": 156, "baglama": 233, "kanun": 440, "ensemble": 415}


class Taksim(NamedTuple):
    sound: np.ndarray
    perdes_hz: dict
    """Those that are played six times or more."""
    sounding_hz: np.ndarray
    melody: np.ndarray
    """A row of start, end and Hz for each note."""


def _at_rate(samples, rate):
    return signal.resample_poly(samples, RATE, rate)


@cache
def _recorded(family):
    """Each note with the pitch that its partials agree on."""
    notes = []
    for row in (row for row in labels("notes") if row["file"].startswith(family)):
        samples = _at_rate(*real_note(row["path"], 1.6))
        notes.append((true_hz(from_onset(samples, RATE), RATE, float(row["nominal_hz"])), samples))
    return notes


@cache
def _note(family, hz):
    own_hz, samples = min(_recorded(family), key=lambda note: abs(cents(note[0], hz)))
    return signal.resample(samples, round(len(samples) * own_hz / hz))


def _tune(rng, seconds, top):
    """Start, length and degree of each note: quick runs by step, each to a long note, and at last to the karar."""
    notes, at_s, degree = [], 0.2, 1
    while True:
        last = at_s > seconds - 6
        goal = 1 if last else rng.choice([1, 2, 4, 4, 5])
        run = []
        for aim in (rng.choice([0, top, rng.integers(top)]), goal):
            while degree != aim:
                degree += np.sign(aim - degree)
                run.append(degree)
        for degree, length_s in (*zip(run, rng.choice([0.11, 0.15, 0.22, 0.35], len(run)), strict=True), (goal, 0.9)):
            notes.append((at_s, length_s, degree))
            at_s += length_s
        at_s += 0.15
        if last:
            return notes


def _played(rng, family, notes, pitches_hz, seconds, ring_s=0.03, late_s=0.005):
    """Every other long note is a tremolo."""
    sound = np.zeros((seconds + 3) * RATE)
    for number, (start_s, length_s, degree) in enumerate(notes):
        strokes = round(length_s / 0.09) if length_s > 0.8 and number % 2 else 1
        for at_s in start_s + np.arange(strokes) * length_s / strokes + rng.uniform(0, late_s, strokes):
            sounds_s = length_s / strokes + (ring_s if strokes == 1 else 0.03)
            pluck = _note(family, pitches_hz[degree])[: round(sounds_s * RATE)]
            damping = np.minimum(np.arange(len(pluck), 0, -1) / (0.03 * RATE), 1)
            sound[round(at_s * RATE) :][: len(pluck)] += rng.uniform(0.6, 1) * pluck * damping
    return sound


def _drum(count):
    sound = np.zeros(count)
    strokes = [
        soundfile.read(min((DATA / "strokes/darbuka").glob(f"{kind}_*")), always_2d=True) for kind in ("dum", "tek")
    ]
    strokes = [_at_rate(samples[:, 0], rate)[:RATE] for samples, rate in strokes]
    for beat, start in enumerate(range(0, count - RATE, round(0.4 * RATE))):
        stroke = strokes[beat % 3 > 0]
        sound[start : start + len(stroke)] += stroke
    return sound


def _under(sound, other, db):
    return sound + other * sound.std() / other.std() * 10 ** (-db / 20)


def taksim(scene, makam, seconds=45, seed=0):
    rng, scale = np.random.default_rng(seed), SCALES[makam]
    pitches_hz = above(_KARARS_HZ[scene], np.array([*scale.values()]) + rng.uniform(-6, 6, len(scale)))
    notes, sounding_hz = _tune(rng, seconds, len(scale) - 1), pitches_hz
    family = {"record": "oud", "baglama": "dantranh", "ensemble": "kanun"}.get(scene, scene)
    sound = _played(rng, family, notes, pitches_hz, seconds, ring_s=0.8 if family == "kanun" else 0.03)
    if scene == "baglama":
        for drone_hz in pitches_hz[[1, 4]] / 2:
            sound = _under(sound, _played(rng, family, notes, np.full(len(scale), drone_hz), seconds), 9)
        sounding_hz = np.r_[pitches_hz, pitches_hz[[1, 4]] / 2]
    if scene == "ensemble":
        sound = _under(sound, _played(rng, "oud", notes, pitches_hz / 2, seconds, late_s=0.06), 3)
        sound, sounding_hz = _under(sound, _drum(len(sound)), 7), np.r_[pitches_hz, pitches_hz / 2]
    echo = rng.normal(size=RATE // 2) * np.logspace(0, -2.5, RATE // 2)
    sound = _under(sound, signal.fftconvolve(sound, echo)[: len(sound)], 10)
    if scene == "record":
        sound = signal.sosfilt(signal.butter(4, (220, 3500), "band", fs=RATE, output="sos"), sound)
        sound = _under(sound, np.sin(2 * np.pi * 100 * np.arange(len(sound)) / RATE), 20)
    sound = _under(sound, rng.normal(size=len(sound)), 18 if scene == "record" else 45)
    counts = np.bincount([degree for *_, degree in notes], minlength=len(scale))
    perdes_hz = {perde: hz for perde, hz, count in zip(scale, pitches_hz, counts, strict=True) if count >= 6}
    melody = np.array([(start_s, start_s + length_s, pitches_hz[degree]) for start_s, length_s, degree in notes])
    return Taksim(0.8 * sound / np.abs(sound).max(), perdes_hz, sounding_hz, melody)


def halves(samples, rate):
    """Alternate stretches of five seconds, so that each half spans the whole performance."""
    pieces = [
        piece * signal.windows.tukey(len(piece), 0.004)
        for piece in np.split(samples, range(5 * rate, len(samples), 5 * rate))
    ]
    return np.concatenate(pieces[::2]), np.concatenate(pieces[1::2])


def gaps_cents(first, second):
    """From each measured frame of either pack to the nearest of the other."""
    one, other = ([frame.hz for frame in pack.frames if not frame.filled] for pack in (first, second))
    apart = np.abs(cents(np.array(one)[:, None], other))
    return np.r_[apart.min(axis=0), apart.min(axis=1)]
