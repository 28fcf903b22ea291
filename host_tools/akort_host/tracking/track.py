"""A pitch track, and its filters."""

import dataclasses
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np
from scipy import ndimage

from akort.dsp.arrays import Flags, Floats
from akort.music.pitch import A4_HZ, fold_cents

Progress: TypeAlias = Callable[[float], None]
"""Called now and then with the share of the work that is done, from 0 to 1. It may raise, to cancel."""


@dataclass(frozen=True, eq=False)
class Track:
    """One value for each window; window `i` is centred on `i * hop_s`.

    A filter returns a track of the same length, with 0 for each pitch that it rejects.
    """

    hop_s: float
    hz: Floats
    """0 where there is no pitch."""
    confidence: Floats
    """From 0 to 1."""
    level: Floats
    """RMS."""

    @property
    def times_s(self) -> Floats:
        return np.arange(len(self.hz)) * self.hop_s

    @property
    def cents(self) -> Floats:
        """From A4; NaN where there is no pitch."""
        return 1200 * np.log2(np.where(self.hz > 0, self.hz, np.nan) / A4_HZ)

    @property
    def pitched_s(self) -> float:
        return int(np.count_nonzero(self.hz)) * self.hop_s

    @property
    def range_cents(self) -> tuple[float, float]:
        """From A4: where the music lies, leaving out faint hiss that passed for a pitch."""
        pitched = self.hz > 0
        if not pitched.any():
            return -1200, 0
        power = np.square(self.level[pitched], dtype=float) + 1e-20
        low, high = np.percentile(self.cents[pitched], (0.2, 99.8), weights=power, method="inverted_cdf")
        return float(low), float(high)

    def between(self, start_s: float, end_s: float) -> "Track":
        """Only this span of time."""
        return self._only((self.times_s >= start_s) & (self.times_s < end_s))

    def within(self, low_hz: float, high_hz: float) -> "Track":
        """Only this range of pitch."""
        return self._only((self.hz >= low_hz) & (self.hz <= high_hz))

    def confident(self, least: float) -> "Track":
        return self._only(self.confidence >= least)

    def steady(self, duration_s: float = 0.1, range_cents: float = 15.0) -> "Track":
        """Only what stays within `range_cents` for `duration_s`."""
        size, cents = max(1, round(duration_s / self.hop_s)) | 1, self.cents
        highest = ndimage.maximum_filter1d(np.nan_to_num(cents, nan=1e6), size, mode="constant", cval=1e6)
        lowest = ndimage.minimum_filter1d(np.nan_to_num(cents, nan=-1e6), size)
        return self._only(ndimage.maximum_filter1d(highest - lowest <= range_cents, size))

    def near(self, pitches_hz: Sequence[float], reach_cents: float = 15.0) -> "Track":
        """Only what is near one of these pitches, in any octave."""
        kept, cents = np.zeros(len(self.hz), dtype=bool), self.cents
        for hz in pitches_hz:
            kept |= np.abs(fold_cents(cents - 1200 * np.log2(hz / A4_HZ))) <= reach_cents
        return self._only(kept)

    def shifted(self, cents: float | Floats) -> "Track":
        """Higher by `cents`: one value, or one for each window."""
        return dataclasses.replace(self, hz=self.hz * 2 ** (cents / 1200))

    def _only(self, kept: Flags) -> "Track":
        return dataclasses.replace(self, hz=np.where(kept, self.hz, 0))
