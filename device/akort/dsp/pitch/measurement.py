"""A pitch with its ±, and what several measurements of one string say together."""

import math
import statistics
from collections.abc import Sequence
from typing import NamedTuple

from akort.music.pitch import cents_between, transpose

_NINE_IN_TEN = 1.65  # standard deviations


class Measurement(NamedTuple):
    hz: float
    error_cents: float
    """Its ±: another measurement of the same string is meant to lie this near, nine times in ten."""

    def agrees_with(self, other: "Measurement") -> bool:
        return abs(cents_between(self.hz, other.hz)) <= math.hypot(self.error_cents, other.error_cents)


def median_of(measurements: Sequence[Measurement]) -> Measurement:
    """The middle pitch and the middle ± of one note's readings."""
    return Measurement(*map(statistics.median, zip(*measurements, strict=True)))


def pooled(measurements: Sequence[Measurement]) -> Measurement:
    """Their weighted mean. Their own ± counts as one sample of their scatter, so those that agree soon narrow it."""
    first_hz, count = measurements[0].hz, len(measurements)
    points = [(cents_between(each.hz, first_hz), 1 / (each.error_cents**2 + 1e-12)) for each in measurements]
    total = sum(weight for _, weight in points)
    mean_cents = sum(cents * weight for cents, weight in points) / total
    scatter = sum(weight * (_NINE_IN_TEN * (cents - mean_cents)) ** 2 for cents, weight in points)
    return Measurement(transpose(first_hz, mean_cents), math.sqrt((1 + scatter) / count / total))
