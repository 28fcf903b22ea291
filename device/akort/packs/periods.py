"""Scales that repeat at another interval than the octave."""

from collections.abc import Iterable

import numpy as np

from akort.music.pitch import OCTAVE_CENTS, cents_between
from akort.packs.model import Pack

_SAME_CENTS = 0.005


def period_of(pack: Pack) -> float:
    """In cents. The first release did not store a Scala scale's period, so there it is found from the frames."""
    if pack.period_cents or pack.origin != "scala" or not pack.frames:
        return pack.period_cents or OCTAVE_CENTS
    cents = np.array([cents_between(frame.hz, pack.frames[0].hz) for frame in pack.frames])

    def repeats_at(period_cents: float) -> bool:
        lower, upper = cents[cents < cents[-1] - period_cents + _SAME_CENTS], cents[cents > period_cents - _SAME_CENTS]
        return len(lower) == len(upper) and bool((np.abs(upper - lower - period_cents) < _SAME_CENTS).all())

    twice_heard = cents[(cents > _SAME_CENTS) & (cents <= cents[-1] / 2)].tolist()
    return next(filter(repeats_at, (OCTAVE_CENTS, *twice_heard)), OCTAVE_CENTS)


def degrees_within(period_cents: float, pitches_cents: Iterable[float]) -> tuple[float, ...]:
    """The degrees that these pitches repeat, rising from 0."""
    folded = np.sort(np.mod((0, *pitches_cents), period_cents))
    is_new = (np.diff(folded, prepend=-1) > _SAME_CENTS) & (folded < period_cents - _SAME_CENTS)
    return tuple(folded[is_new].tolist())
