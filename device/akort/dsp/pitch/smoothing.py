"""Averaging a note's measurements for as long as the note allows.

The longest average is the most exact, and the shortest the quickest. The reading is the longest
one that still agrees with all the shorter ones, within their scatter.
So a steady string reads to a hundredth of a cent, a turning peg is followed at once, and
vibrato, which widens the scatter, reads as its centre.
"""

import math
from functools import cache
from itertools import pairwise

import numpy as np

from akort.dsp import kernel
from akort.dsp.arrays import Floats

_SPANS = (1, 3, 6, 10, 16, 25, 40)  # in hops, each with about half the scatter of the last; 0.8 s is a pluck's life
_AGREEMENT = 3.0  # standard errors, so that noise alone seldom cuts an average short
_SWING_LAG = 4  # about half a cycle of vibrato
_SWING_SPAN = 30  # about three cycles, so that the median bend is the vibrato's and not one ornament's
_SETTLED_COUNT = 5  # a window's length of measurements: only a pitch that has stood still so long can be said to jump
_GLITCH_CENTS = 0.25  # a smaller jump hardly shows on the screen, so holding it back would only add delay
_GLITCH_SCATTERS = 5  # well beyond `_AGREEMENT`, so that noise is never taken for a splice


@cache
def _averages(count: int) -> tuple[Floats, Floats]:
    """Rows that average the newest of `count` values over each span, and the scatter each leaves."""
    spans = sorted({min(span, count) for span in _SPANS})
    rows = np.zeros((len(spans), count))
    for row, span in zip(rows, spans, strict=True):
        # Near a parabola, which equals fitting a line to the phase; rounder ends reject vibrato better.
        weights = np.sin(np.pi * (np.arange(span) + 1) / (span + 1)) ** 1.5
        row[-span:] = weights / weights.sum()
    return rows, np.minimum(1.0, (5 / np.array(spans)) ** 1.5)


class Smoother:
    """Turns one note's measurements, one per hop, into readings. Everything is in cents."""

    def __init__(self, longest_hops: int = _SPANS[-1]) -> None:
        self.longest_hops = longest_hops
        self._values: list[float] = []
        self._suspects: list[float] = []
        self._reading = 0.0
        self._scatter = 0.0

    def add(self, cents: float, error_cents: float, window_hops: int) -> float:
        """The reading after a measurement whose window is `window_hops` long."""
        if self._is_suspect(cents):
            # A dropped block disturbs every window that holds the splice, then the pitch is back.
            self._suspects.append(cents)
            if len(self._suspects) <= window_hops:
                return self._reading
            self._values += self._suspects
        else:
            self._values.append(cents)
        self._suspects.clear()
        del self._values[: -self.longest_hops]

        self._scatter = max(error_cents, _swing(self._values[-_SWING_SPAN:]))
        self._reading = _longest_agreeing(self._values, _AGREEMENT * self._scatter)
        return self._reading

    def _is_suspect(self, cents: float) -> bool:
        recent = self._values[-_SETTLED_COUNT:]
        if len(recent) < _SETTLED_COUNT:
            return False
        limit = max(_GLITCH_CENTS, _GLITCH_SCATTERS * self._scatter)
        low, high = min(recent), max(recent)
        was_steady, has_jumped = high - low < limit, abs(cents - (low + high) / 2) > limit
        return was_steady and has_jumped


def _longest_agreeing(values: list[float], tolerance: float) -> float:
    """The longest average that agrees with the shorter ones, if one value may be out by `tolerance`."""
    rows, scatters = _averages(len(values))
    if kernel.compiled:
        return kernel.compiled.longest_agreeing(values, rows, scatters, tolerance)
    reading, low, high = values[-1], -math.inf, math.inf
    for mean, scatter in zip((rows @ values).tolist(), scatters.tolist(), strict=True):
        margin = tolerance * scatter
        if not low - margin <= mean <= high + margin:
            break
        reading = min(max(mean, low), high)
        low, high = max(low, mean - margin), min(high, mean + margin)
    return reading


def _swing(values: list[float]) -> float:
    """The size of regular swings, from a second difference: a glide or one bend leaves it at zero."""
    lag = min(_SWING_LAG, len(values) // 3)
    if lag == 0:
        return 0.0
    if kernel.compiled:
        return kernel.compiled.swing(values, lag)
    triples = zip(values, values[lag:], values[2 * lag :], strict=False)
    bends = sorted(abs(first - 2 * middle + last) for first, middle, last in triples)
    # It counts for no more than the pitch has lately moved, nor than it has moved back again.
    cycle, latest = values[-2 * lag - 3 :], values[-lag - 2 :]
    turned_back = (sum(abs(b - a) for a, b in pairwise(cycle)) - abs(cycle[-1] - cycle[0])) / 2
    return min(bends[len(bends) // 2] / 3, 0.6 * (max(latest) - min(latest)), turned_back)
