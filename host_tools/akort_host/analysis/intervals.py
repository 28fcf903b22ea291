"""The intervals between a scale's degrees."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cache

from akort.music.pitch import COMMA_CENTS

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
        ratio, _, _ = min(_ratios(), key=lambda entry: abs(entry[1] - cents) + entry[2])
        return ratio * Fraction(2) ** int(octaves)


def interval_matrix(degrees_cents: Sequence[float]) -> list[list[Interval]]:
    """Row `i`, column `j` is from degree `i` up to the next degree `j`."""
    return [[Interval((upper - lower) % 1200) for upper in degrees_cents] for lower in degrees_cents]


@cache
def _ratios() -> list[tuple[Fraction, float, float]]:
    """Each with its cents and its cost."""
    ratios = {
        Fraction(over, under) for under in range(1, _LARGEST_DENOMINATOR + 1) for over in range(under, 2 * under + 1)
    }
    return [(r, 1200 * math.log2(r), _CENTS_PER_BIT * math.log2(r.numerator * r.denominator)) for r in sorted(ratios)]
