"""Usuls played on real recorded strokes, in a room, beside the box's speaker or with headphones."""

import random
from dataclasses import replace
from functools import cache

import numpy as np
import soundfile
from scipy import signal

from akort.drivers.audio.ports import Block
from akort.modes.usul.delay import Delay
from akort.modes.usul.lesson import LEAD_S, Lesson
from akort.modes.usul.practice import Practice
from akort.modes.usul.records import UsulRecords
from akort.music.usuls import find_usul
from tests.rooms import Room
from tests.sounds import DATA, RATE
from tests.stage import laid

DRUMS = ("bendir", "deep_bendir", "darbuka", "kudum")
_PHRASES = {
    "deep_bendir": ("bendir.wav", {True: [(0.05, 1.05)], False: [(1.87, 3.1)]}),
    "kudum": ("kudum.mp3", {True: [(0.34, 0.9), (2.67, 3.0)], False: [(0.92, 1.2), (1.52, 2.08), (2.1, 2.65)]}),
}
"""From when to when a recorded phrase has a düm, and a tek. Model-labelled."""
_STROKE_PEAK = 0.3


@cache
def real_strokes(drum, low):
    """A drum's recorded düms or teks, each from its attack. A clap serves as both."""
    if drum in _PHRASES:
        name, spans_s = _PHRASES[drum]
        phrase = _read(DATA / "rhythm" / name)
        sounds = [phrase[round((start_s - 0.02) * RATE) : round(end_s * RATE)] for start_s, end_s in spans_s[low]]
    else:
        pattern = "*" if drum == "clap" else "dum*" if low else "tek*"
        sounds = [_read(path) for path in sorted((DATA / "strokes" / drum).glob(pattern))]
    return [_from_attack(sound / np.abs(sound).max()) for sound in sounds]


def _read(path):
    samples, rate = soundfile.read(path, always_2d=True)
    return signal.resample_poly(samples[:, 0], RATE, rate)


def _from_attack(sound):
    sound = sound[max(0, np.argmax(np.abs(sound) > 0.2) - RATE // 1000) :]
    return sound * np.minimum(1, np.arange(len(sound))[::-1] / (0.05 * RATE))


def drumming(drum, lows, times_s, seed=0, gains=1):
    """Each stroke is any recording of its kind, and they differ in level by up to 6 dB."""
    rng = np.random.default_rng(seed)
    kinds = [real_strokes(drum, bool(low)) for low in lows]
    peaks = _STROKE_PEAK * rng.uniform(0.5, 1, len(kinds)) * gains
    return laid([peak * kind[rng.integers(len(kind))] for peak, kind in zip(peaks, kinds, strict=True)], times_s)


def lows_of(lesson, timeline):
    """As on a bendir, where te is a tek."""
    return np.array([lesson.strokes[place].is_low or False for place in timeline.places])


def in_room(sound, room):
    """Of a drum near the mic, so with 10 dB less echo than a speaker across the room has."""
    return signal.oaconvolve(sound, replace(room, echo_db=room.echo_db - 10, lowest_hz=0).response(room.seed + 1))


def beside_speaker(player, box_sound, now_s, room, speaker_db, wakes_s=0.0):
    """What the mic hears from `now_s` on. At 0 dB the box's strokes are about as loud as the player's.

    The speaker distorts a little, and is silent until `wakes_s`. With no `speaker_db`, headphones are worn.
    """
    heard = in_room(player, room)
    if speaker_db is not None:
        source, places = box_sound.player(RATE), np.arange(len(heard))
        source.begin(now_s)
        given = (np.tanh(2 * source.render(len(heard)) + 0.1) - np.tanh(0.1)) * (places >= wakes_s * RATE)
        late = np.interp(places * (1 - room.clock_ppm / 1e6) - room.delay_s * RATE, places, given, left=0)
        heard += signal.oaconvolve(late, room.response(room.seed))[: len(heard)] * 10 ** (speaker_db / 20) / 4
    return np.clip(heard + np.random.default_rng(room.seed).normal(0, room.noise_rms, len(heard)), -1, 1)


def voice(count, room):
    """Real talk or singing in the room, with a peak of 1."""
    name = random.Random(room.seed).choice(["noise/speech.wav", "recordings/voice_ussak_2.wav"])
    sound = in_room(np.roll(np.resize(_read(DATA / name), count), 9000 * room.seed), room)[:count]
    return sound / np.abs(sound).max()


def any_room(seed):
    """From a dry one to a hall, with any speaker, delay and noise."""
    pick = random.Random(seed).choice
    echo = pick([(0, 0), (0.3, -6), (0.6, 0), (0.9, 4), (1.4, 8)])
    speaker = (pick([0, 150, 400]), pick([0, 0, 5000]), pick([0, 80, -120]))
    return Room(pick([0.03, 0.08, 0.14, 0.25, 0.4]), *echo, *speaker, pick([1e-4, 1e-3, 3e-3]), seed)


def played_along(box, usul, drum, room, speaker_db, *, left_out=(), taps_along=False, wakes_s=0.0, voice_db=None):
    """The result of a take that is right and on the beat, but for the strokes that are left out."""
    lesson, now_s = Lesson.of_usul(find_usul(usul)), 0.0
    records, delay = UsulRecords(box.folder, box.system.today), Delay(box.output, box.mic, box.settings)
    practice = Practice(lesson, "along", box.settings, records, delay, lambda: now_s)
    timeline, rng = practice.timeline, np.random.default_rng(room.seed)
    ticks_s = timeline.ticks_s * taps_along
    times_s = np.r_[ticks_s, timeline.due_s] + LEAD_S + room.delay_s
    times_s += rng.normal(0, rng.choice([0, 0.01]), len(times_s))
    gains = np.ones(len(times_s))
    gains[len(ticks_s) :][list(left_out)] = 0
    player = drumming(drum, np.r_[[False] * len(ticks_s), lows_of(lesson, timeline)], times_s, room.seed, gains)
    heard = beside_speaker(player, *practice.sounds(), 0.0, room, speaker_db, wakes_s)
    if voice_db is not None:
        heard += np.abs(heard).max() * 10 ** (voice_db / 20) * voice(len(heard), room)
    for start in range(0, len(heard), RATE // 5):
        practice.hear_sound(Block(heard[start : start + RATE // 5], RATE, now_s), start / RATE)
    practice.finish()
    return practice.result
