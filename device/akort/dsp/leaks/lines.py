"""Looking for the mark's lines beside the partials of a sound."""

from functools import cache
from typing import NamedTuple, Self

import numpy as np

from akort.dsp.arrays import Floats
from akort.dsp.leaks.spectra import TINY, Streams, power_at
from akort.dsp.mark import LINE_POWER, RATES_HZ

LONG_WINDOW_S = 0.5
"""Its lines are 3 Hz wide, so a speaker that is carried about still keeps within them."""

_LEAST_SIZE = 8192  # bins of 1.5 Hz, so that the gaps are read near the nulls of a line's taper
_LINES_HZ = np.r_[RATES_HZ, np.negative(RATES_HZ)]
_SKIRTS_HZ = (-10.0, -6.0, 6.0, 10.0)  # just clear of a steady partial, in the long window
_FAINTEST_GAP = 0.003 * LINE_POWER  # of the partial; below this lie only the taper's own side lobes


@cache
def _offsets_hz(window_s: float) -> Floats:
    """The partial, its skirts, its lines, and the first null on either side of each line."""
    return np.concatenate(([0], _SKIRTS_HZ, _LINES_HZ, _LINES_HZ - 2 / window_s, _LINES_HZ + 2 / window_s))


class Sidebands(NamedTuple):
    """Powers, one for each partial. Another note may fall on any one place, so most are a middling one of several."""

    partials: Floats
    skirts: Floats
    """Close beside the partial, where its wavering shows."""
    lines: Floats
    """Where the mark's lines would be."""
    gaps: Floats
    """Beside those, where a loop has nothing."""
    leak_by_lines: Floats
    """The loop's power, if all that lies at the lines were the mark."""

    @classmethod
    def measure(cls, streams: Streams, partials_hz: Floats, window_s: float) -> Self:
        samples = streams.last(window_s)
        size = max(_LEAST_SIZE, 1 << len(samples).bit_length())
        power = power_at(samples, streams.rate_hz, partials_hz[:, None] + _offsets_hz(window_s), size)
        partials, skirts, lines, gaps = np.split(power, np.cumsum([1, len(_SKIRTS_HZ), len(_LINES_HZ)]), axis=1)
        return cls(
            partials[:, 0], _middling(skirts), _middling(lines), _middling(gaps), lines.mean(axis=1) / LINE_POWER
        )

    @property
    def most_leak(self) -> float:
        """The most of their power that can be the loop's."""
        return float(np.minimum(self.partials, self.leak_by_lines).sum())

    @property
    def contrast(self) -> float:
        """The natural log of how far the lines stand above the gaps. It is about 0 for any sound but the loop."""
        return self._log_ratio(self.lines, self.gaps + _FAINTEST_GAP * self.partials)

    @property
    def wavering(self) -> float:
        """The natural log of how far the skirts stand above the gaps. It is about 0 at most for a tone in noise."""
        return self._log_ratio(self.skirts, self.gaps + LINE_POWER * self.partials)

    def _log_ratio(self, above: Floats, below: Floats) -> float:
        return float(np.log((above + TINY) / (below + TINY)) @ self.partials / (self.partials.sum() + TINY))


def _middling(rows: Floats) -> Floats:
    return np.sort(rows, axis=1)[:, (rows.shape[1] - 1) // 2]
