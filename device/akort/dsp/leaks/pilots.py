"""Listening for the pilot tones that go with a recording."""

from typing import NamedTuple, Self

import numpy as np

from akort.dsp.leaks.spectra import TINY, Streams, power_at
from akort.dsp.mark import PILOT_LEVEL, PILOTS_HZ, carries_pilots

_COUNT = 4096  # under a tenth of a second, so a pilot is heard by the time that the engine has read its loop
_STEP_HZ = 10.0  # about one bin
_BAND_STEPS = 28  # either way, which is short of the other pilot
_REACH_STEPS = 2  # either way, for two clocks and a speaker that is carried slowly
_PLACES_HZ = np.array(PILOTS_HZ)[:, None] + _STEP_HZ * np.arange(-_BAND_STEPS, _BAND_STEPS + 1)

# How far the pilots stand above the noise in their bands.
_CONTRAST = 20.0  # in the geometric mean, which is far more than noise does by chance
_SURE_CONTRAST = 2 * _CONTRAST  # so that they are still heard if the speaker is a little dull
_LEAST_CONTRAST = 4.0  # a room may swallow most of one, but a lone whistle is some other device's


class Pilots(NamedTuple):
    power: float = 0.0
    """Of both together; 0 unless they are heard."""
    faintest_loop: float = 0.0
    """The power of a loop whose pilots would only just be heard. It is 0 at a rate too low to wait for them."""

    @property
    def heard(self) -> bool:
        return self.power > 0

    @classmethod
    def measure(cls, streams: Streams) -> Self:
        if not carries_pilots(streams.full_rate_hz):
            return cls()
        bands = power_at(streams.full_history.last(_COUNT), streams.full_rate_hz, _PLACES_HZ, _COUNT)
        peaks = bands[:, _BAND_STEPS - _REACH_STEPS : _BAND_STEPS + _REACH_STEPS + 1].max(axis=1)
        noise = np.sort(bands, axis=1)[:, _BAND_STEPS] + TINY
        heard = (peaks / noise).prod() > _CONTRAST**2 and (peaks / noise).min() > _LEAST_CONTRAST
        return cls(float(peaks.sum()) if heard else 0.0, float(noise.mean()) * _SURE_CONTRAST / PILOT_LEVEL**2)
