"""A generated saz with 17 frets to the octave, and scoring of the notes that are heard from it."""

import numpy as np

from akort.displays.notes import detect_notes
from akort.drivers.audio.ports import Block
from akort.packs import Frame, Pack
from tests.sounds import RATE, above, held, noise, string, times

FRET_CENTS = [0, 90, 150, 204, 294, 355, 408, 498, 588, 650, 702, 792, 853, 906, 996, 1057, 1110]
PITCHES_HZ = above(147, [*FRET_CENTS, *(1200 + c for c in FRET_CENTS)])
PACK = Pack(name="saz", frames=tuple(Frame(name=str(i), hz=hz) for i, hz in enumerate(PITCHES_HZ.tolist())))


def pluck(hz, rng, seconds):
    """No two alike: the plucking point, the first partial's strength, the stiffness and the pitch all vary."""
    n = np.arange(1, 15)
    levels = (np.abs(np.sin(np.pi * n * rng.uniform(0.08, 0.25))) + 0.05) / n * rng.uniform(0.5, 1, len(n))
    levels[0] *= 10 ** rng.uniform(-1.3, 0)
    bend = rng.uniform(-6, 6) + rng.uniform(0, 8) * np.exp(-times(seconds) / 0.1)
    traits = {"stiffness": rng.uniform(2e-5, 2e-4), "ring_s": rng.uniform(0.4, 1), "seed": rng.integers(1 << 30)}
    sound = string(hz, seconds, bend=bend, levels=levels, peak=rng.uniform(0.2, 0.35), **traits)
    sound[:300] += rng.normal(0, 0.04, 300) * np.linspace(1, 0, 300)
    return sound * np.minimum(times(seconds)[::-1] / 0.01, 1)


def performance(indices, seed, pitches_hz=PITCHES_HZ):
    """The sound of these frets, and when each was plucked."""
    rng = np.random.default_rng(seed)
    notes = [np.zeros(RATE // 4), *(pluck(pitches_hz[i], rng, rng.uniform(0.3, 0.6)) for i in indices)]
    sound = np.concatenate(notes)
    return sound + noise(len(sound) / RATE, 3e-4), np.cumsum([len(note) for note in notes])[:-1] / RATE


def band(seconds, seed):
    """Music to put behind: a plucked line, a bowed one and a drum, each in its own time."""
    rng, count = np.random.default_rng(seed), round(seconds * RATE)

    def line(note):
        return np.concatenate([note(above(110, 100 * rng.integers(24))) for _ in range(int(seconds / 0.2) + 1)])[:count]

    plucked = line(lambda hz: pluck(hz, rng, rng.uniform(0.2, 0.5)))
    bowed = line(lambda hz: held(hz, 0.7, peak=0.15) * np.hanning(round(0.7 * RATE)) ** 0.3)
    return plucked + bowed + noise(seconds, 0.1, seed) * np.exp(-(times(seconds) % 0.43) / 0.02)


def behind(sound, music, down_db=10):
    music = np.resize(music, len(sound))
    return sound + music * sound.std() / music.std() * 10 ** (-down_db / 20)


def notes_in(sound, pack=PACK, taught=None):
    blocks = (Block(sound[i : i + 1024], RATE) for i in range(0, len(sound), 1024))
    return list(detect_notes(blocks, pack, taught or {}))


def teach(seed, pitches_hz=PITCHES_HZ):
    """Three other plucks of each fret."""
    indices = np.repeat(np.arange(len(PITCHES_HZ)), 3)
    sound, starts_s = performance(indices, seed, pitches_hz)
    taught = {}
    for note in notes_in(sound):
        taught.setdefault(int(indices[np.abs(starts_s - note.start_s).argmin()]), []).append(note.feature)
    return taught


def score(notes, indices, starts_s):
    """The share of played notes that were found within 60 ms and named rightly, and the count of extra notes."""
    right = sum(
        any(abs(note.start_s - start_s) < 0.06 and note.target.number == index for note in notes)
        for index, start_s in zip(indices, starts_s, strict=True)
    )
    return right / len(indices), sum(np.abs(starts_s - note.start_s).min() >= 0.06 for note in notes)
