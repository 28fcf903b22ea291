"""The intervals between a scale's degrees."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cache

import numpy as np

from akort.dsp.arrays import Floats
from akort.music.pitch import COMMA_CENTS, OCTAVE_CENTS

_LARGEST_DENOMINATOR = 27
_CENTS_PER_BIT = 1.5  # how much nearer a ratio must be to make up for being twice as complex


@dataclass(frozen=True)
class Interval:
    cents: float

    @property
    def commas(self) -> float:
        return self.cents / COMMA_CENTS

    @property
    def ratio(self) -> Fraction:
        """The nearest simple ratio."""
        octaves, cents = divmod(self.cents, 1200)
        ratios, ratios_cents, costs = _ratios()
        return ratios[int(np.argmin(np.abs(ratios_cents - cents) + costs))] * Fraction(2) ** int(octaves)


def interval_matrix(degrees_cents: Sequence[float], period_cents: float = OCTAVE_CENTS) -> list[list[Interval]]:
    """Row `i`, column `j` is from degree `i` up to the next degree `j`."""
    return [[Interval((upper - lower) % period_cents) for upper in degrees_cents] for lower in degrees_cents]


@cache
def _ratios() -> tuple[list[Fraction], Floats, Floats]:
    """With the cents and the cost of each."""
    unders = range(1, _LARGEST_DENOMINATOR + 1)
    ratios = sorted({Fraction(over, under) for under in unders for over in range(under, 2 * under + 1)})
    costs = _CENTS_PER_BIT * np.log2([ratio.numerator * ratio.denominator for ratio in ratios])
    return ratios, 1200 * np.log2(np.array(ratios, dtype=float)), costs
