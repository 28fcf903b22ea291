"""Noticing that a waveform comes round again with the loop's own period."""

import numpy as np

from akort.dsp.arrays import Complexes, History
from akort.dsp.leaks.spectra import TINY, Streams, taper

_COUNT = 3072  # a quarter of a second, which can span the breath between two repeats
_BINS = _COUNT // 3  # up to 4 kHz
_ASIDE = _COUNT // 2
_CLOCK_ERROR = 3e-4  # between the mic and the output
_ABOVE_NOISE = 8.0  # times the median bin; few bins of noise reach that
_AS_LOUD = 2.0  # in power, either way
_ALIKE_BINS = 20.0  # noise scores 1 on average
_ALIKE_SHARE = 0.4  # of the bins; a singer who comes back to a note reaches about 0.2
_MORE_ALIKE = 3.0  # than at other lags, at which a steady note is just as like itself


class Recurrence:
    """Whatever a speaker and a room do to one repeat, they do to the next. No player is so exact."""

    def __init__(self, hz: float, period_s: float, rate_hz: float) -> None:
        self._past = History(_ASIDE + round(period_s * rate_hz) + _COUNT)
        self._reach = round((0.5 / hz + _CLOCK_ERROR * period_s) * rate_hz) + 2
        self._taken = 0

    def look(self, streams: Streams) -> bool:
        """Whether the latest sound was heard one period ago."""
        history = streams.history
        self._past.extend(history.last(min(max(history.total - self._taken, 0), history.capacity)))
        self._taken = history.total
        now = self._spectrum(self._past.capacity - _COUNT)
        power = np.abs(now) ** 2
        change = np.sum(np.abs(self._spectrum(_ASIDE)) ** 2) / (power.sum() + TINY)
        if not 1 / _AS_LOUD < change < _AS_LOUD:
            return False
        now = (now * (power > _ABOVE_NOISE * np.median(power))).conj()
        likeness = self._likeness(now, _ASIDE)
        if likeness < max(_ALIKE_BINS, _ALIKE_SHARE * np.count_nonzero(now)):
            return False
        return all(likeness > _MORE_ALIKE * self._likeness(now, start) for start in (0, 2 * _ASIDE))

    def _spectrum(self, start: int) -> Complexes:
        return np.fft.rfft(self._past.last(self._past.capacity)[start : start + _COUNT] * taper(_COUNT))[:_BINS]

    def _likeness(self, now: Complexes, start: int) -> float:
        """How many bins' worth agree in phase with those of the sound at `start`, at the best nearby alignment."""
        cross = now * self._spectrum(start)
        sums = np.fft.ifft(cross / (np.abs(cross) + TINY), _COUNT, norm="forward")
        nearby = sums.take(np.arange(-self._reach, self._reach + 1), mode="wrap")
        return float(np.abs(nearby).max()) ** 2 / max(int(np.count_nonzero(now)), 1)
