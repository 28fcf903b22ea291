"""Ensembles made of real recorded notes and voices, whose drift and disagreement are known."""

from functools import cache

import numpy as np
import soundfile
from scipy import signal

from akort.app.rig import Rig
from akort.drivers.audio.ports import Block
from akort.modes.ensemble.passage import Passage
from tests.players import RATE as NOTES_RATE
from tests.players import SCALES, _played, _tune
from tests.sounds import DATA, RATE, above, noise
from tests.stage import echoing


def listened(home, sound):
    """The passage, without the screen."""
    box = Rig(home).box
    passage = Passage(box.open_pack, box.folder, box.listener)
    passage.toggle()
    for samples in np.array_split(np.r_[sound, np.zeros(RATE // 4)], len(sound) // 4800):
        for estimate, events in box.listener.hear(Block(samples, RATE)):
            for event in events:
                passage.hear_note(event)
            passage.hear(estimate)
    passage.toggle()
    return passage


@cache
def recording(name):
    """A file of the public data, such as `records/clip_rast_1.mp3`, at the mic's rate."""
    samples, rate = soundfile.read(DATA / name, always_2d=True)
    samples = signal.resample_poly(samples[:, 0], RATE, rate)
    return 0.5 * samples / np.abs(samples).max()


def drifting(sound, by_cents):
    """Played ever faster or slower, so that it ends that much higher than it began."""
    places = np.cumsum(above(1.0, np.linspace(0, by_cents, len(sound))))
    return np.interp(places[places < len(sound) - 1], np.arange(len(sound)), sound)


def doubled(sound, apart_cents):
    """With a second performer: itself, that much higher and a little late. It catches up every two seconds."""
    piece, other = 2 * RATE, np.zeros(len(sound))
    for start in range(0, len(sound), piece):
        count = min(piece, len(sound) - start)
        places = start + piece / 2 - 0.05 * RATE + (np.arange(count) - piece / 2) * above(1.0, apart_cents)
        other[start : start + count] = np.interp(places, np.arange(len(sound)), sound) * signal.windows.tukey(
            count, 0.01
        )
    return 0.6 * sound + 0.5 * other


def together(players, seconds, seed=0, makam="ussak"):
    """One tune in a room. Each player is an instrument and its karar in Hz, or the pitch of each of its perdes.

    They are up to 60 ms apart and 4 dB unequal.
    """
    rng, scale = np.random.default_rng(seed), np.array([*SCALES[makam].values()])
    notes, sound = _tune(rng, seconds, len(scale) - 1), 0
    for family, hz in players:
        pitches_hz = hz if np.ndim(hz) else above(hz, scale)
        part = _played(rng, family, notes, pitches_hz, seconds, 0.8 if family == "kanun" else 0.03, late_s=0.06)
        sound = sound + part / part.std() * 10 ** rng.uniform(-0.2, 0)
    sound = echoing(
        signal.resample_poly(sound[: round((sum(notes[-1][:2]) + 0.6) * NOTES_RATE)], RATE, NOTES_RATE), -10, seed
    )
    return 0.6 * sound / np.abs(sound).max() + noise(len(sound) / RATE, 3e-4, seed)
