"""The last seconds of pitch, and a histogram of all that has been played."""

import math

import numpy as np

from akort.box.activity import Activity
from akort.box.tuner import Tuner
from akort.dsp.arrays import Floats
from akort.dsp.pitch import HOP_S, Estimate
from akort.music.pitch import A4_HZ, cents_between

TRACE_S = 8.0
STEP_CENTS = 5.0
_LOWEST_CENTS = -4000.0
_BINS = 1400
_KERNEL = np.hanning(9)[1:-1]
_MARGIN_CENTS = 90.0
_SCROLL_PER_S = 5.0


class Trace(Activity):
    """Pitches are in cents from A4."""

    def __init__(self, tuner: Tuner) -> None:
        self._tuner = tuner
        self.cents: Floats = np.full(round(TRACE_S / HOP_S), np.nan)
        """Oldest first; NaN where there was no note."""
        self._counts = np.zeros(_BINS)
        self._centre_cents = cents_between(tuner.frame.hz, A4_HZ)

    def hear(self, estimate: Estimate) -> None:
        self.cents[:-1] = self.cents[1:]
        self.cents[-1] = cents_between(estimate.heard_hz, A4_HZ) if estimate.hz and estimate.heard_hz else math.nan
        if estimate.hz:
            self._counts[min(max(round((self.cents[-1] - _LOWEST_CENTS) / STEP_CENTS), 0), _BINS - 1)] += 1

    def clear(self) -> None:
        self._counts[:] = 0
        self.cents[:] = math.nan

    def window(self, span_cents: float, elapsed_s: float) -> tuple[float, float]:
        """The lowest and highest pitch to show. It glides only when the note nears an edge."""
        tuner = self._tuner
        reach = span_cents / 2 - _MARGIN_CENTS
        now_cents = cents_between(tuner.hz or tuner.frame.hz, A4_HZ)
        wanted = min(max(self._centre_cents, now_cents - reach), now_cents + reach)
        self._centre_cents += (wanted - self._centre_cents) * min(1.0, _SCROLL_PER_S * elapsed_s)
        return round(self._centre_cents) - span_cents / 2, round(self._centre_cents) + span_cents / 2

    def played(self, at_cents: Floats) -> Floats:
        """The live histogram at these pitches, its highest peak being 1."""
        smooth = np.convolve(self._counts, _KERNEL, "same")
        return np.interp(at_cents, _LOWEST_CENTS + STEP_CENTS * np.arange(_BINS), smooth / max(smooth.max(), 20))

    def master(self, at_cents: Floats) -> Floats | None:
        """Likewise the recording's histogram, if the pack has one."""
        histogram = self._tuner.pack.histogram
        if histogram is None or not histogram.values:
            return None
        cents = cents_between(histogram.lowest_hz, A4_HZ) + histogram.step_cents * np.arange(len(histogram.values))
        return np.interp(at_cents, cents, histogram.values, left=0, right=0)
