"""Real notes as a player plucks them while tuning: in courses, in a room, and among other people's playing."""

from functools import cache
from typing import NamedTuple

import numpy as np
import soundfile
from scipy import signal

from akort.box.listener import Listener
from akort.box.unisons import UnisonListener
from akort.drivers.audio.cleaning import Cleaner
from akort.drivers.audio.ports import Block
from akort.dsp.pitch.beats import Spread
from tests.partials import from_onset, true_hz
from tests.sounds import RATE, above, cents, labels, noise, real_note


class Judged(NamedTuple):
    start_s: float
    hz: float
    error_cents: float
    spread: Spread | None


def heard(sound, listener, rate=RATE):
    """Each estimate with its note events, from blocks such as a mic gives."""
    cleaner = Cleaner()
    for start in range(0, len(sound), 1024):
        yield from listener.hear(cleaner.clean(Block(sound[start : start + 1024], rate)))


def judged(sound, rate=RATE, expected_hz=()):
    listener, rung = Listener(lambda: expected_hz), []
    unisons = UnisonListener(listener, rung.append)
    for estimate, _ in heard(sound, listener, rate):
        if estimate.pluck:
            unisons.add(estimate.pluck)
        unisons.update(estimate)
    unisons.finish()
    return [Judged(pluck.start_s, *pluck.pitch, spread) for pluck, spread in rung]


@cache
def recorded(family, folder="notes"):
    """Each note from its pluck on, with the pitch that its partials agree on."""
    notes = []
    for row in (row for row in labels(folder) if row["file"].startswith(family)):
        samples, rate = real_note(row["path"], 1.7)
        samples = from_onset(signal.resample_poly(samples, RATE, rate), RATE)[: round(1.6 * RATE)]
        faded = samples * np.minimum(1, np.arange(len(samples))[::-1] / 4000)
        notes.append((true_hz(samples, RATE, float(row["nominal_hz"])), faded))
    return notes


def real_string(family, hz, like_hz=None):
    """The recording that is nearest to it, or to `like_hz`, played faster or slower."""
    own_hz, samples = min(recorded(family), key=lambda note: abs(cents(note[0], like_hz or hz)))
    places = np.arange(0, len(samples) - 1, hz / own_hz)
    return np.interp(4 * places, np.arange(4 * len(samples)), _oversampled(family, own_hz))


@cache
def _oversampled(family, own_hz):
    return signal.resample_poly(dict(recorded(family))[own_hz], 4, 1)


def laid(sounds, starts_s, tail_s=1.5):
    track = np.zeros(round((max(starts_s) + tail_s) * RATE))
    for sound, start_s in zip(sounds, starts_s, strict=True):
        room = track[round(start_s * RATE) :][: len(sound)]
        room += sound[: len(room)]
    return track


def real_course(family, hz, offsets_cents, seed=0):
    """Copies of one recorded string, which a plectrum crosses in a few milliseconds at 0.3 s."""
    rng = np.random.default_rng(seed)
    strings = [rng.uniform(0.4, 0.7) * real_string(family, above(hz, offset), hz) for offset in offsets_cents]
    sound = laid(strings, 0.3 + np.cumsum(rng.uniform(0.001, 0.005, len(strings))))
    return sound + noise(len(sound) / RATE, 2e-4, seed)[: len(sound)]


def echoing(sound, wet_db, seed):
    tail = noise(0.7, 1, seed) * np.logspace(0, -3, round(0.7 * RATE)) * (np.arange(round(0.7 * RATE)) > 400)
    return sound + signal.fftconvolve(sound, tail / np.linalg.norm(tail))[: len(sound)] * 10 ** (wet_db / 20)


def performance(count, seed):
    """That many samples of a real performance, from across a room."""
    clips = [row["path"] for row in labels("records") if row["file"].startswith("clip")]
    path = clips[seed % len(clips)]
    rate = soundfile.info(path).samplerate
    samples, _ = soundfile.read(path, start=35 * rate, frames=count * rate // RATE + 2, always_2d=True)
    return echoing(signal.resample_poly(samples[:, 0], RATE, rate)[:count], 0, seed + 1)


def on_stage(family, pitches_hz, gap_s, others_db=None, seed=0):
    """Each pitch is plucked and left ringing. Gives the sound, and the plucks' times.

    `others_db` is a performance's level against that of the plucks' first third of a second.
    """
    rng = np.random.default_rng(seed)
    starts_s = 0.7 + gap_s * (np.arange(len(pitches_hz)) + rng.uniform(-0.08, 0.08, len(pitches_hz)))
    sound = laid([rng.uniform(0.6, 1) * real_string(family, hz) for hz in pitches_hz], starts_s)
    level = np.std([sound[round(start_s * RATE) :][: RATE // 3] for start_s in starts_s])
    others = rng.normal(size=len(sound)) if others_db is None else performance(len(sound), seed)
    others *= level / others.std() * 10 ** ((-45 if others_db is None else others_db) / 20)
    return echoing(sound, -15, seed) + others, starts_s


def glissando(family, pitches_hz, a_second, *, downward=False, others_db=None, seed=0):
    """Over rising pitches, of which NaN is one that the plectrum misses. It ends 1.2 s after its last pluck."""
    order = np.arange(len(pitches_hz))[:: -1 if downward else 1]
    rng, is_plucked = np.random.default_rng(seed), np.isfinite(pitches_hz)[order]
    starts_s = (0.5 + np.cumsum(rng.uniform(0.75, 1.25, len(order))) / a_second)[is_plucked]
    strings = [rng.uniform(0.15, 0.3) * real_string(family, pitches_hz[index]) for index in order[is_plucked]]
    sound = laid(strings, starts_s, 1.2)
    others = rng.normal(size=len(sound)) if others_db is None else performance(len(sound), seed)
    level = sound[RATE // 2 : round(starts_s[-1] * RATE)].std() * 10 ** ((others_db or -45) / 20)
    return echoing(sound, -15, seed) + others * level / others.std()


def run_up(family, lowest_hz, gap_s, others_db, seed):
    """Eighteen courses, each out of tune: each verdict's error in cents, NaN for none; and the count of others."""
    courses_hz = above(lowest_hz, np.cumsum(np.resize([204, 204, 90, 204, 204, 181, 113], 18)) - 204)
    pitches_hz = above(courses_hz, np.random.default_rng(seed).uniform(-30, 30, 18))
    sound, starts_s = on_stage(family, pitches_hz, gap_s, others_db, seed)
    errors, extra = np.full(18, np.nan), 0
    for pluck in judged(sound, expected_hz=courses_hz):
        index = np.abs(starts_s - pluck.start_s).argmin()
        if abs(starts_s[index] - pluck.start_s) < 0.1:
            errors[index] = abs(cents(pluck.hz, pitches_hz[index]))
        else:
            extra += 1
    return errors, extra
