"""Whether those who play together are at one pitch."""

import statistics
from collections import deque
from collections.abc import Sequence

import numpy as np

from akort.box.listener import Listener
from akort.dsp.doubling import WIDEST_GAP_CENTS, WINDOW_S, GapFinder
from akort.dsp.pitch import HOP_S, Estimate

GAPS = WIDEST_GAP_CENTS + 1
_EVERY_HOPS = 5  # in which a wavering voice moves on, and a steady note does not
_FEWEST_PITCHED_HOPS = 3  # of a window; fewer are a knock
_SAME_GAP_CENTS = 6  # either way, as one pair of players varies from note to note
_LEAST_GAP_CENTS = 20  # nearly a comma; the strings of one course, or a vibrato, make narrower gaps
_FEWEST_WINDOWS = 6  # with one gap; a lone singer in an echoing room gives a few by chance
_LEAST_SHARE = 0.1  # of the steady windows, since chance gaps add up in a long passage


class Agreement:
    def __init__(self, listener: Listener, counts: Sequence[int] = ()) -> None:
        self._listener, self._finder = listener, GapFinder()
        self.counts = [*counts, *[0] * (GAPS - len(counts))]
        """Of the steady windows with each gap in cents between two pitches. The first is of those with one pitch."""
        self._heard_hz: deque[float | None] = deque(maxlen=round(WINDOW_S / HOP_S))
        self._hops = 0

    def hear(self, estimate: Estimate) -> None:
        """Two pitches keep the engine from trusting either, so its rough reading has to do."""
        self._heard_hz.append(estimate.heard_hz)
        self._hops += 1
        if self._hops % _EVERY_HOPS or len(pitches_hz := [hz for hz in self._heard_hz if hz]) < _FEWEST_PITCHED_HOPS:
            return
        sound, rate_hz = (
            self._listener.sound_between(estimate.t_s - WINDOW_S, estimate.t_s),
            self._listener.engine.rate_hz,
        )
        if len(sound) < (WINDOW_S - HOP_S) * rate_hz:
            return  # the mic has only just started
        if (gap_cents := self._finder.gap_cents(sound, rate_hz, statistics.median_high(pitches_hz))) is not None:
            self.counts[gap_cents] += 1

    @property
    def apart_cents(self) -> float | None:
        """The gap that came again and again, if there is one."""
        counts, gaps_cents = np.array(self.counts), np.arange(GAPS)
        around = counts * (np.abs(gaps_cents - gaps_cents[_LEAST_GAP_CENTS:, None]) <= _SAME_GAP_CENTS)
        totals = around.sum(axis=1)
        means_cents = around @ gaps_cents / np.maximum(totals, 1)
        best = int(totals.argmax())
        is_often = totals[best] >= max(_FEWEST_WINDOWS, _LEAST_SHARE * counts.sum())
        return float(means_cents[best]) if is_often and means_cents[best] >= _LEAST_GAP_CENTS else None
