"""Looking for the mark's lines beside the partials of a sound."""

from functools import cache
from typing import NamedTuple, Self

import numpy as np

from akort.dsp.arrays import Floats
from akort.dsp.leaks.spectra import TINY, Streams, power_at
from akort.dsp.mark import LINE_POWER, RATES_HZ

_SIZE = 8192  # bins of 1.5 Hz, so that the gaps are read at the nulls of a line's taper
_LINES_HZ = np.r_[RATES_HZ, np.negative(RATES_HZ)]
_FAINTEST_GAP = 0.003 * LINE_POWER  # of the partial; below this lie only the taper's own side lobes


@cache
def _offsets_hz(window_s: float) -> Floats:
    """The partial, its lines, and the first null on either side of each line."""
    return np.concatenate(([0], _LINES_HZ, _LINES_HZ - 2 / window_s, _LINES_HZ + 2 / window_s))


class Sidebands(NamedTuple):
    """Powers, with a row for each partial."""

    partials: Floats
    lines: Floats
    """Where the mark's lines would be."""
    gaps: Floats
    """Beside those, where a loop has nothing."""

    @classmethod
    def measure(cls, streams: Streams, partials_hz: Floats, window_s: float) -> Self:
        places_hz = partials_hz[:, None] + _offsets_hz(window_s)
        power = power_at(streams.last(window_s), streams.rate_hz, places_hz, _SIZE)
        return cls(power[:, 0], power[:, 1 : 1 + len(_LINES_HZ)], power[:, 1 + len(_LINES_HZ) :])

    @property
    def leak_by_lines(self) -> Floats:
        """The loop's power in each partial, if all that lies at the lines were the mark."""
        powers: Floats = self.lines.mean(axis=1) / LINE_POWER
        return powers

    @property
    def most_leak(self) -> Floats:
        return np.minimum(self.partials, self.leak_by_lines)

    @property
    def contrast(self) -> float:
        """The natural log of how far the lines stand above the gaps. It is about 0 for any sound but the loop.

        Another note may fall on any one line, so it is the second weakest that counts.
        """
        lines = np.sort(self.lines, axis=1)[:, 1]
        return _mean_log_ratio(lines, self._middling_gap + _FAINTEST_GAP * self.partials, self.partials)

    def roughness(self, noise: Floats) -> float:
        """The natural log of how far the gaps stand above the room's `noise`."""
        return _mean_log_ratio(self._middling_gap, noise + _FAINTEST_GAP * self.partials, self.partials)

    @property
    def _middling_gap(self) -> Floats:
        return np.sort(self.gaps, axis=1)[:, len(_LINES_HZ) - 1]


def _mean_log_ratio(above: Floats, below: Floats, weights: Floats) -> float:
    return float(np.log((above + TINY) / (below + TINY)) @ weights / (weights.sum() + TINY))
