"""One note, followed from hop to hop."""

import math
from collections import deque

import numpy as np

from akort.dsp.arrays import Floats, Ints
from akort.dsp.pitch.harmonics import match_partials
from akort.dsp.pitch.peaks import Peaks
from akort.dsp.pitch.smoothing import Smoother
from akort.dsp.pitch.stiffness import StringFit
from akort.music.pitch import cents_between, transpose

_PLUCK_GROWTH = 2.0
_REMEMBERED_HOPS = 24


class Note:
    """A note's latest measurement, and enough of its past to judge what kind of sound it is."""

    def __init__(self, near_hz: float, attack_s: float | None) -> None:
        self.attack_s = attack_s
        """When it was struck; none if it swelled, slid in or lay there all along."""
        self.trusted = False
        """Whether it has shown itself to be music. `Gate` decides."""
        self.hz = near_hz
        """The latest window's measurement."""
        self.smoothed_hz = near_hz
        self.recent_cents: deque[float] = deque(maxlen=_REMEMBERED_HOPS)
        self.error_cents = 0.0
        self.power = self.first_power = self.peak_power = 0.0
        self.hops = 0
        self.missed_hops = 0
        self.numbers: Ints = np.zeros(0, dtype=np.intp)
        self.peak_indices: Ints = self.numbers
        self._origin_hz = near_hz
        self._fit = StringFit(near_hz)
        self._smoother = Smoother()

    @property
    def plucked(self) -> bool:
        """Struck, and hardly louder since."""
        return self.attack_s is not None and self.peak_power < _PLUCK_GROWTH * self.first_power

    def measure(self, peaks: Peaks, near_hz: float, background: Floats, hop_s: float) -> bool:
        """Look for the note at about `near_hz`; false if this window does not hold it.

        `background` is the amplitude of older sound under each of the peaks.
        """
        numbers, indices = match_partials(peaks.hz, peaks.amplitude, near_hz)
        if not len(numbers) or (numbers[0] > 2 and len(numbers) < 3):
            self.missed_hops += 1
            self.peak_indices = indices[:0]
            return False
        self.numbers, self.peak_indices = numbers, indices
        amplitude = peaks.amplitude[indices]
        self.hz, self.error_cents = self._fit.measure(
            numbers, peaks.hz[indices], amplitude, peaks.error_hz[indices], background[indices]
        )
        cents = cents_between(self.hz, self._origin_hz)
        self.recent_cents.append(cents)
        window_hops = math.ceil(peaks.window_s / hop_s)
        self.smoothed_hz = transpose(self._origin_hz, self._smoother.add(cents, self.error_cents, window_hops))
        self.power = float(amplitude @ amplitude)
        self.first_power = self.first_power or self.power
        self.peak_power = max(self.peak_power, self.power)
        self.hops += 1
        self.missed_hops = 0
        return True

    def forget_average(self) -> None:
        """Start averaging anew: the measurements so far came from windows too short to rely on."""
        self._fit = StringFit(self.hz)
        self._smoother = Smoother()

    def spread_cents(self, hops: int) -> float:
        """How far the last `hops` measurements lie apart; infinite if there are not that many."""
        if len(self.recent_cents) < hops:
            return math.inf
        recent = list(self.recent_cents)[-hops:]
        return max(recent) - min(recent)
