"""How far a performance's pitch moved from its first note to its last, judged by the pitches that it came back to.

It needs no scale, so a wrong one cannot mislead it. Each drift in turn is taken out of the notes, and the one wins
that best lines up those of different parts of the performance. Drawing those parts at random, as a bootstrap does,
shows how far the winner could be from the truth, and whether quite another drift fits nearly as well.
"""

from typing import NamedTuple

import numpy as np

from akort.dsp.arrays import Floats, Ints, parabola_top
from akort.music.pitch import OCTAVE_CENTS, fold_cents

_STEP_CENTS = 2.0
_TRIED_CENTS = np.arange(-200, 201, _STEP_CENTS)  # a whole tone either way
_BINS = 600
_PARTS = 12  # the notes of a phrase share their errors, so only whole parts count as witnesses
_FEWEST_NOTES, _SHORTEST_S = 15, 10.0  # with less, a part is no more than one note or one breath

# Two notes speak for a drift if it brings them near, and against it if it leaves them a little further apart. The two
# cancel over all distances, so that a melody's mere rise or fall speaks for nothing.
_NEAR_CENTS, _FURTHER_CENTS = 22.0, 70.0
_WAVES = np.arange(1, 36)  # to an octave; the nearer curve has nothing finer

_DRAWS = 400
_SURE_PERCENT = 95
# Players also wander for longer than a part, and lean with the melody, which no drawing shows. With this allowance,
# the stated range held the truth 19 times in 20 on real performances.
_WIDENING, _LEAST_DOUBT_CENTS = 1.25, 2.0
_MOST_DOUBT_CENTS = 30.0  # a range wider than this says nothing that the players could not hear


class Trend(NamedTuple):
    cents: float
    doubt_cents: float
    """The truth is within this of `cents` 19 times in 20."""

    @property
    def is_clear(self) -> bool:
        """Whether it is more than chance."""
        return abs(self.cents) > self.doubt_cents


def find_trend(times_s: Floats, cents: Floats) -> Trend | None:
    """From the notes' rising times, and their pitches above any reference. None if they are too little to tell."""
    if len(times_s) < _FEWEST_NOTES or times_s[-1] - times_s[0] < _SHORTEST_S:
        return None
    likeness = _likeness(progress(times_s), cents).reshape(len(_TRIED_CENTS), -1)
    scores = likeness.sum(axis=1)
    best = int(scores.argmax())
    if best in (0, len(scores) - 1):
        return None
    shift, _ = parabola_top(*scores[best - 1 : best + 2])
    found_cents = float(_TRIED_CENTS[best] + shift * _STEP_CENTS)
    drawn = np.random.default_rng(0).multinomial(_PARTS, np.full(_PARTS, 1 / _PARTS), _DRAWS)
    pairs = (drawn[:, :, None] * drawn[:, None]).reshape(_DRAWS, -1)
    misses_cents = np.abs(_TRIED_CENTS[(pairs @ likeness.T).argmax(axis=1)] - found_cents)
    doubt_cents = _WIDENING * float(np.percentile(misses_cents, _SURE_PERCENT)) + _LEAST_DOUBT_CENTS
    return Trend(found_cents, doubt_cents) if doubt_cents <= _MOST_DOUBT_CENTS else None


def progress(times_s: Floats) -> Floats:
    """From 0 at the first note to 1 at the last."""
    shares: Floats = (times_s - times_s[0]) / (times_s[-1] - times_s[0])
    return shares


def scatter_cents(cents: Floats) -> Floats:
    """Each note's offset from the middle of those around it, in any octave."""
    grid_cents = np.arange(_BINS) * OCTAVE_CENTS / _BINS
    counts = np.bincount(_bins(cents), minlength=_BINS)
    offsets_cents = fold_cents(grid_cents - grid_cents[:, None])
    weights = counts * np.exp(-0.5 * (offsets_cents / _NEAR_CENTS) ** 2)
    middles_cents = grid_cents + (weights * offsets_cents).sum(axis=1) / (weights.sum(axis=1) + 1e-12)
    scatter: Floats = fold_cents(cents - middles_cents[_bins(cents)])
    return scatter


def _likeness(shares: Floats, cents: Floats) -> Floats:
    """For each drift that is tried, how well each part's notes line up with each other part's."""
    parts = np.arange(len(cents)) * _PARTS // len(cents)
    near, further = (
        np.exp(-0.5 * (2 * np.pi * _WAVES * width_cents / OCTAVE_CENTS) ** 2)
        for width_cents in (_NEAR_CENTS, _FURTHER_CENTS)
    )
    likeness = np.empty((len(_TRIED_CENTS), _PARTS, _PARTS))
    for index, drift_cents in enumerate(_TRIED_CENTS):
        waves = np.fft.rfft(_histograms(parts, cents - drift_cents * shares))[:, _WAVES]
        likeness[index] = ((waves * (near - further)) @ waves.conj().T).real
    return likeness * (1 - np.eye(_PARTS))


def _histograms(parts: Ints, cents: Floats) -> Floats:
    """A row for each part. A note is shared between two bins, or its rounding would favour some drifts."""
    below, upper_share = np.divmod(cents * _BINS / OCTAVE_CENTS, 1)
    places = parts * _BINS + np.array([below, below + 1], dtype=np.intp) % _BINS
    counts = np.bincount(places.ravel(), np.r_[1 - upper_share, upper_share], _PARTS * _BINS)
    return counts.reshape(_PARTS, _BINS).astype(float)


def _bins(cents: Floats) -> Ints:
    bins: Ints = np.rint(cents * _BINS / OCTAVE_CENTS).astype(np.intp) % _BINS
    return bins
