"""The power at, and beside, the partials of one pitch."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from akort.dsp.arrays import Floats, History

TINY = 1e-18
"""A power far below any mic's noise, which keeps digital silence out of divisors."""

_HIGHEST_HZ = 4000.0  # with room for the lines beside a partial, below where the engine's rate has aliases
_MOST_PARTIALS = 24  # a small speaker gives out only the upper ones of a low note


class Streams(NamedTuple):
    """The mic's recent sound, at the engine's rate and as the mic gave it."""

    history: History
    rate_hz: float
    full_history: History
    full_rate_hz: int

    def last(self, seconds: float) -> Floats:
        return self.history.last(round(seconds * self.rate_hz))


def partials_hz(hz: float) -> Floats:
    return hz * np.arange(1, min(max(int(_HIGHEST_HZ / hz), 1), _MOST_PARTIALS) + 1)


@lru_cache(maxsize=16)
def taper(count: int) -> Floats:
    """A Hann window under which a sine's power reads as the square of its amplitude."""
    window: Floats = (1 - np.cos(2 * np.pi * (np.arange(count) + 0.5) / count)) * (2 / count)
    return window


def power_at(samples: Floats, rate_hz: float, places_hz: Floats, size: int) -> Floats:
    """For each row of `samples`, the power at each of `places_hz`, from a transform of `size` points."""
    spectrum = np.fft.rfft(samples * taper(samples.shape[-1]), size)
    bins = np.rint(np.abs(places_hz) * (size / rate_hz)).astype(int)
    power: Floats = np.abs(spectrum.take(bins, axis=-1, mode="clip")) ** 2
    return power


def frames_of(samples: Floats, count: int, step: int) -> Floats:
    """A view of overlapping frames, oldest first, of which the last ends with the samples."""
    return np.lib.stride_tricks.sliding_window_view(samples, count)[(len(samples) - count) % step :: step]
