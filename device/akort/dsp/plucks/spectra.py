"""The spectrum of a pluck, and what is new in it."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from akort.dsp.arrays import Floats
from akort.dsp.resample import USABLE_BAND

_HIGHEST_HZ = 9600.0  # the eighth partial of a kanun's top course
_TREBLE_FROM_HZ = 1000.0
_SPAN_S = 0.6  # sounds are padded to at least this, which gives a partial about eight bins
_MOMENT_S = 0.07
# A string that is plucked again is hardly louder than it was, so this much of everything counts as new.
_ALWAYS_NEW = 0.03


def usable_hz(rate_hz: float) -> float:
    return min(USABLE_BAND * rate_hz, _HIGHEST_HZ)


def treble_weight(hz: Floats) -> Floats:
    """Of power. A string near the mic is brighter than a room, and its upper partials are its steadiest."""
    return 1 + hz / _TREBLE_FROM_HZ


@lru_cache(maxsize=16)
def _window(count: int, top_share: float) -> Floats:
    rising = round(count * top_share)
    window = np.concatenate([np.hanning(2 * rising)[:rising], np.hanning(2 * (count - rising))[count - rising :]])
    return window * (2 / float(window.sum()))


def power_spectrum(
    samples: Floats, rate_hz: float, top_share: float = 0.5, span_s: float = _SPAN_S
) -> tuple[Floats, float]:
    """Each sinusoid's amplitude squared, and the width of a bin in Hz.

    The window is highest `top_share` of the way along.
    """
    size = 1 << round(span_s * rate_hz).bit_length()
    bins = np.fft.rfft((samples - samples.mean()) * _window(len(samples), top_share), size)
    amplitude = np.abs(bins[: int(usable_hz(rate_hz) / rate_hz * size)])
    return amplitude * amplitude + 1e-30, rate_hz / size


def _less(power: Floats, older: Floats) -> Floats:
    new: Floats = np.maximum(power - older, _ALWAYS_NEW * power)
    return new


@dataclass(frozen=True)
class PluckSpectrum:
    whole: Floats
    """The power of everything that sounds just after the pluck."""
    new: Floats
    """The same, less what sounded just before it."""
    bin_hz: float
    sudden: Floats
    """What was new in its first moment, in which a pluck outweighs other people's notes the most."""

    @classmethod
    def of(cls, after: Floats, before: Floats, rate_hz: float) -> "PluckSpectrum":
        """Both windows lean towards the pluck: the string is loudest there, and the room most like itself."""
        whole, bin_hz = power_spectrum(after, rate_hz, 0.3)
        old, _ = power_spectrum(before, rate_hz, 0.7)
        count = round(_MOMENT_S * rate_hz)
        first, last = (
            power_spectrum(part, rate_hz, span_s=_SPAN_S / 4)[0] for part in (after[:count], before[-count:])
        )
        return cls(
            whole, _less(whole, old), bin_hz, _less(first, last).take((np.arange(len(whole)) + 2) // 4, mode="clip")
        )

    @property
    def hz(self) -> Floats:
        return np.arange(len(self.whole)) * self.bin_hz
