"""Generated playing for the tour."""

from collections.abc import Iterator, Sequence

import numpy as np

from akort.app.rig import RIG_RATE_HZ, Rig
from akort.dsp.arrays import Floats
from akort.dsp.mixer import Mixer
from akort.dsp.synth import plucked_string
from akort.music.pitch import transpose


def pluck(hz: float, cents: float = 0.0, seconds: float = 0.7) -> Floats:
    times_s = np.arange(round(seconds * RIG_RATE_HZ)) / RIG_RATE_HZ
    return plucked_string(hz, times_s, transpose(hz, cents) * times_s)


def course(hz: float, *strings_cents: float) -> Floats:
    """Left to ring until its beats are known."""
    sound: Floats = np.sum([pluck(hz, cents, 1.5) for cents in strings_cents], axis=0) / 2
    return sound


def glissando(pitches_hz: Sequence[float | None]) -> Floats:
    """Ten courses a second, each left to ring. None is a course that the plectrum misses."""
    gap = RIG_RATE_HZ // 10
    sound: Floats = np.zeros((len(pitches_hz) + 15) * gap)
    for place, hz in enumerate(pitches_hz):
        if hz:
            ringing = pluck(hz, 0, 1.5)
            sound[place * gap :][: len(ringing)] += ringing * np.logspace(-0.4, -3, len(ringing))
    return sound


def speaker(rig: Rig) -> Iterator[Floats]:
    """What the box plays, as its own mic would hear it."""
    mixer = Mixer(RIG_RATE_HZ)
    while True:
        mixer.set(rig.output.mix)
        yield 0.2 * mixer.render(RIG_RATE_HZ // 50)


def phrase(rig: Rig, *steps: int) -> Floats:
    """Notes of the pack, none of them quite in tune."""
    frames = rig.box.tuner.pack.frames
    return np.concatenate([pluck(frames[step].hz, 9 * np.sin(2.4 * i), 0.45) for i, step in enumerate(steps)])
