"""Listening for the pilot tones that go with a recording."""

import numpy as np

from akort.dsp.leaks.spectra import TINY, Streams, power_at
from akort.dsp.mark import PILOTS_HZ, carries_pilots

_COUNT = 4096  # under a tenth of a second, so a pilot is heard by the time that the engine has read its loop
_STEP_HZ = 10.0  # about one bin
_BAND_STEPS = 28  # either way, which is short of the other pilot
_REACH_STEPS = 2  # either way, for two clocks and a speaker that is carried slowly
_PLACES_HZ = np.array(PILOTS_HZ)[:, None] + _STEP_HZ * np.arange(-_BAND_STEPS, _BAND_STEPS + 1)

# How far the pilots stand above their bands. Noise does as much less than once in a million looks.
_JOINT_CONTRAST = 400.0
_LEAST_CONTRAST = 4.0  # a room may swallow most of one, but a lone whistle is some other device's


def pilot_power(streams: Streams) -> float:
    """Of both pilots together; 0 unless they are heard."""
    if not carries_pilots(streams.full_rate_hz):
        return 0.0
    bands = power_at(streams.full_history.last(_COUNT), streams.full_rate_hz, _PLACES_HZ, _COUNT)
    peaks = bands[:, _BAND_STEPS - _REACH_STEPS : _BAND_STEPS + _REACH_STEPS + 1].max(axis=1)
    contrasts = peaks / (np.sort(bands, axis=1)[:, _BAND_STEPS] + TINY)
    return float(peaks.sum()) if contrasts.prod() > _JOINT_CONTRAST and contrasts.min() > _LEAST_CONTRAST else 0.0
