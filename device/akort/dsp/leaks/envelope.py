"""How the level of a sound's partials has moved over the last half second."""

import numpy as np

from akort.dsp.arrays import Floats
from akort.dsp.leaks.noise import RoomNoise
from akort.dsp.leaks.spectra import Streams, frames_of, power_at

_FRAME_S = 0.06  # four periods of a low note
_STEP_S = 0.04
_FRAMES = 11  # long enough for a room's echo to have built up or died down
_LATEST_FRAMES = 5  # more than lie between two looks
_SIZE = 1024

SWELL = 3.0
"""A leak that arrives and outweighs the player gains this much power; a held note wavers by less."""

_STRONG = 1e-3  # a partial within 30 dB of the strongest is the note's own, and not the splash of its onset
_CLEAR = 100.0  # and 20 dB above the room, its level is its own too
_FEWEST_STRONG = 3  # a room's echo can take one partial of a new tone down again, but seldom most of several
_FADED, _FADED_TOTAL = 0.6, 0.8  # 2 dB for the middling partial, and 1 dB in all


class Envelope:
    def __init__(self, streams: Streams, partials_hz: Floats) -> None:
        self._count, step = round(_FRAME_S * streams.rate_hz), round(_STEP_S * streams.rate_hz)
        frames = frames_of(streams.history.last(self._count + (_FRAMES - 1) * step), self._count, step)
        self._cycles_per_sample = partials_hz / streams.rate_hz
        self._powers = power_at(frames, streams.rate_hz, partials_hz, _SIZE)
        self._totals = self._powers.sum(axis=1)
        self.partials: Floats = self._powers[-1]
        """The power of each, now."""
        self.power = float(self._totals[-1])

    @property
    def peak_power(self) -> float:
        """Of the last fifth of a second."""
        return float(self._totals[-_LATEST_FRAMES:].max())

    @property
    def is_held(self) -> bool:
        """Nothing has begun or ended."""
        return bool(self._totals.max() < SWELL * self._totals.min())

    def is_dying(self, noise: RoomNoise) -> bool:
        """Its partials are fading together, as a plucked string's do."""
        peak = int(self._totals.argmax())
        at_peak = self._powers[peak]
        least = np.maximum(_STRONG * at_peak.max(), _CLEAR * noise.power(self._cycles_per_sample, self._count))
        strong = at_peak > least
        if strong.sum() < _FEWEST_STRONG or self.power > self._totals[peak:].min():
            return False
        faded = np.median(self.partials[strong] / at_peak[strong]) < _FADED
        return bool(faded and self.power < _FADED_TOTAL * self._totals[peak])
