"""A pretend player who plucks a string that is out, turns its peg until it is in, and goes to the next."""

import itertools
from collections.abc import Iterator

import numpy as np

from akort.box.tuner import Tuner
from akort.dsp.arrays import Floats
from akort.dsp.synth import plucked_string

SIMULATED_RATE_HZ = 24_000
_BLOCK_COUNT = 480
_PLUCK_S = 1.6
_OFFSETS_CENTS = (-18.0, 11.0, -7.0, 21.0, -13.0)
_LEFT_AFTER_EACH_PLUCK = (1.0, 0.4, 0.0, 0.0)


def simulated_player(tuner: Tuner) -> Iterator[Floats]:
    """Endless blocks of sound, on the frames of whichever pack is open, or on the locked one."""
    noise = np.random.default_rng(0)
    index = tuner.index
    while True:
        for offset_cents in _OFFSETS_CENTS:
            for before, after in itertools.pairwise(_LEFT_AFTER_EACH_PLUCK):
                frames = tuner.pack.frames
                hz = (tuner.frame if tuner.locked else frames[index % len(frames)]).hz
                for block in _pluck(hz, offset_cents * before, offset_cents * after):
                    yield block + noise.normal(0, 2e-4, len(block))
            index += 1


def _pluck(hz: float, from_cents: float, to_cents: float) -> Iterator[Floats]:
    times_s = np.arange(round(_PLUCK_S * SIMULATED_RATE_HZ)) / SIMULATED_RATE_HZ
    cents = np.interp(times_s, (0.6, 1.3), (from_cents, to_cents))
    turns = np.cumsum(hz * 2 ** (cents / 1200)) / SIMULATED_RATE_HZ
    for start in range(0, len(times_s), _BLOCK_COUNT):
        block = slice(start, start + _BLOCK_COUNT)
        yield plucked_string(hz, times_s[block], turns[block], ring_s=1.0)
