"""The timbre of a steady stretch of sound."""

import numpy as np

from akort.dsp.arrays import Floats

_TIMBRE_PARTIALS = 24
_TIMBRE_HIGHEST_HZ = 9000.0
_TIMBRE_PERIODS = 8


def measure_partials(samples: Floats, rate_hz: int, hz: float) -> tuple[float, ...]:
    """Each harmonic's amplitude, the strongest being 1."""
    count = min(len(samples), max(round(_TIMBRE_PERIODS * rate_hz / hz), rate_hz // 25))
    windows = np.lib.stride_tricks.sliding_window_view(samples - samples.mean(), count)[:: max(count // 2, 1)]
    power = (np.abs(np.fft.rfft(windows * np.hanning(count))) ** 2).mean(axis=0)
    number = np.rint(np.fft.rfftfreq(count, 1 / rate_hz) / hz).astype(int)
    highest = max(1, min(_TIMBRE_PARTIALS, int(min(_TIMBRE_HIGHEST_HZ, 0.45 * rate_hz) / hz)))
    amplitude = np.sqrt(np.bincount(number, power, minlength=highest + 1)[1 : highest + 1])
    amplitude /= max(amplitude.max(), 1e-12)
    return tuple(np.round(amplitude, 4).tolist())
