"""The centre of a heap of notes, and how well it is known."""

from typing import NamedTuple

import numpy as np

from akort.dsp.arrays import Floats

_MAD_TO_SPREAD = 1.48
_KERNEL_SPREADS = 2.7  # wide enough to use nearly all of a normal heap, and to leave out what lies beyond it
_NARROWEST_KERNEL_CENTS = 25.0  # or a few notes that happen to agree would shut out the rest
_USUAL_COUNT = 4  # the player's usual spread weighs as much as this many notes
_LEAST_ERROR_SHARE = 0.15  # of the variance that the notes' weights imply, however well they happen to agree
_ROUNDS = 6
_DISTINCT_SPREADS = 4.5  # cutting one normal heap in two leaves the halves 2.7 spreads apart, and a flat one 3.5
_LEAST_GAP_CENTS = 15.0  # two thirds of a comma, about one mandal of a kanun
_FAIR_SHARE = 0.25
_LONE_WOBBLES = 8  # in variance


class Centre(NamedTuple):
    cents: float
    spread_cents: float
    """The notes' standard deviation about it."""
    error_cents: float
    """Its standard error."""
    worth: float
    """How many equally good notes these are worth."""


def weighted_median(values: Floats, weights: Floats) -> float:
    order = values.argsort()
    running = weights[order].cumsum()
    return float(values[order[running.searchsorted(running[-1] / 2)]])


def robust_spread(offsets: Floats, weights: Floats) -> float:
    return _MAD_TO_SPREAD * weighted_median(np.abs(offsets), weights)


def centre_of(cents: Floats, weights: Floats, usual_spread_cents: float) -> Centre:
    """The peak of their distribution, climbed to from the median. A few notes may agree by luck, so their spread
    is drawn towards the player's usual one. A weight is the inverse of a note's variance."""
    middle = weighted_median(cents, weights)
    own_spread = robust_spread(cents - middle, weights)
    kernel_cents = max(_KERNEL_SPREADS * own_spread, min(_NARROWEST_KERNEL_CENTS, 10 * usual_spread_cents), 1e-3)
    for _ in range(_ROUNDS):
        shares = weights * np.exp(-0.5 * ((cents - middle) / kernel_cents) ** 2)
        shares /= shares.sum()
        middle = float(shares @ cents)
    count, variance = 1 / float(shares @ shares), float(shares @ (cents - middle) ** 2)
    error_variance = (count * variance + _USUAL_COUNT * usual_spread_cents**2) / (count + _USUAL_COUNT - 1) / count
    error_variance = max(error_variance, _LEAST_ERROR_SHARE / float(weights.sum()))
    return Centre(middle, variance**0.5, error_variance**0.5, count)


def split_point(cents: Floats, weights: Floats, wobble_cents: Floats) -> float | None:
    """Where the notes fall into two clearly separate heaps, each with a fair share of them; or none."""
    order = cents.argsort()
    cents, shares = cents[order], weights[order] / weights.sum()
    lower = shares.cumsum()[:-1]
    fair = np.flatnonzero((lower > _FAIR_SHARE) & (lower < 1 - _FAIR_SHARE))
    if not len(fair):
        return None
    offsets = cents - shares @ cents
    gaps_cents = -(shares * offsets).cumsum()[fair] / (lower * (1 - lower))[fair]
    between = gaps_cents**2 * (lower * (1 - lower))[fair]
    best = int(between.argmax())
    fewest = min(fair[best] + 1, len(cents) - fair[best] - 1)
    # With a note or two in a heap there is no spread to see, and their own unsteadiness stands in for it.
    within = shares @ offsets**2 - between[best] + shares @ wobble_cents[order] ** 2 * (1 + _LONE_WOBBLES / fewest**2)
    if gaps_cents[best] < max(_LEAST_GAP_CENTS, _DISTINCT_SPREADS * np.sqrt(max(within, 0))):
        return None
    return float(cents[fair[best] : fair[best] + 2].mean())
