"""From a performance's notes to the pitches that were played, each measured from all of its notes.

Octaves are folded together first, since a player means the same perde in each. The hills of that
distribution are the scale's degrees. A degree gives one pitch for each octave in which it is heard.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np
from scipy import ndimage

from akort.dsp.arrays import Floats, Ints
from akort.music.makams import Makam
from akort.music.pitch import A4_HZ, fold_cents, transpose
from akort.packs.naming import usual_cents
from akort_host.packing.centres import Centre, centre_of, robust_spread, split_point, weighted_median
from akort_host.packing.notes import MIN_DURATION_S, Notes

REACH_CENTS = 45.0
"""A note this near to a degree is played on it: half of the smallest step of a scale."""

_SMOOTHING_CENTS = 20.0  # about how far a singer's notes scatter
_HILLS_APART_CENTS = 50
_VALLEY_CENTS = 80  # nearly the smallest step, so the valley before the next hill lies within it
_PLAIN_HILL = 6.0  # times its valleys. An instrument's hills are this plain; a voice's seldom are
_BENT_CENTS = 60.0  # a plain hill this near to a perde's usual place is that perde
_LEAP_SHARE = 0.3  # what a note that is only leapt to counts for

_NOTE_VARIANCE = 2.0  # in square cents, of the pitch of a real note that has been settled for a second
_LOOSE_CENTS = 30.0  # with a scatter this wide, the briefest note says as much as one of a second
_SCATTER_TAILS = 3.0  # a robust spread leaves out the tails of a player's scatter
_SCATTER_A_WOBBLE, _HINT_COUNT = 2.0, 5  # what steadiness hints at, and how many notes that hint is worth
# An octave stands apart by more than chance and more than its player's scatter. Less than that is seldom
# repeated in another part of the same performance.
_OWN_OCTAVE_ERRORS, _OWN_OCTAVE_SCATTERS = 3.0, 2.5

_NINE_IN_TEN = 2.0  # standard errors; 1.6 would do if notes were independent
_FLAT_SPREAD_CENTS = REACH_CENTS / 3**0.5  # of notes that lie evenly within reach, and so show no pitch at all
_MOST_DOUBT = 2.0
_LONE_NOTE_CENTS = 6.0  # how far one note may be from the player's habit, for all that it shows
_STRING_CENTS = 3.0  # a real string's partials disagree by this much, however often it is plucked


@dataclass(frozen=True, eq=False)
class Pitch:
    """A degree in one octave."""

    cents: float
    """From A4."""
    uncertainty_cents: float
    notes: Notes
    support_s: float
    """The time spent on it, counting faint notes and stray leaps for less."""
    degree_support_s: float
    """The same for all of its octaves together."""
    prominence: float
    """How far its degree stands out of the distribution; 1 is not at all."""
    player_spread_cents: float = 0.0
    """Of all the performance's notes, long or brief, about their own pitches."""

    @property
    def hz(self) -> float:
        return transpose(A4_HZ, self.cents)

    @property
    def notes_heard(self) -> int:
        """A note that wandered, and was cut in pieces for it, counts once."""
        runs_on = self.notes.tied[1:] & (np.abs(self.notes.start_s[1:] - self.notes.end_s[:-1]) < MIN_DURATION_S)
        return len(self.notes) - int(runs_on.sum())


def find_pitches(notes: Notes, makam: Makam | None = None, tonic_cents: float | None = None) -> list[Pitch]:
    """Every pitch with a note on it, however rare, from low to high."""
    if not len(notes):
        return []
    support_s = _support_s(notes)
    heights = _distribution(notes, support_s)
    tops = _degrees(heights, makam, tonic_cents)
    offsets = fold_cents(notes.cents[:, None] - tops)
    nearest = np.abs(offsets).argmin(axis=1)
    offsets = offsets[np.arange(len(notes)), nearest]
    hills = [np.flatnonzero((nearest == hill) & (np.abs(offsets) < REACH_CENTS)) for hill in range(len(tops))]
    heaps = [part for hill in hills if len(hill) for part in _parted(hill, offsets, notes)]

    scatter_cents = _scatter_cents(notes, heaps)
    weights = _weights(notes, scatter_cents)

    pitches: list[Pitch] = []
    for heap in heaps:
        prominence = _prominence(heights, tops[nearest[heap[0]]])
        pitches += _octaves_of(notes[heap], offsets[heap], weights[heap], support_s[heap], scatter_cents, prominence)
    misses = np.concatenate([np.zeros(1), *(each.notes.cents - each.cents for each in pitches if len(each.notes) > 1)])
    spread_cents = robust_spread(misses, np.ones(len(misses)))
    return sorted((replace(each, player_spread_cents=spread_cents) for each in pitches), key=lambda pitch: pitch.cents)


def _support_s(notes: Notes) -> Floats:
    loudness = np.sqrt(np.minimum(notes.level / np.percentile(notes.level, 80), 1))
    return notes.duration_s * loudness * np.where(notes.by_step, 1, _LEAP_SHARE)


def _distribution(notes: Notes, support_s: Floats) -> Floats:
    """Smoothed, at each of the octave's 1200 cents."""
    counts = np.bincount(np.rint(notes.cents).astype(int) % 1200, support_s, 1200)
    heights: Floats = ndimage.gaussian_filter1d(counts, _SMOOTHING_CENTS, mode="wrap")
    return heights


def _prominence(heights: Floats, cents: float) -> float:
    """How many times higher the distribution is there than in the higher of the valleys beside it."""
    sides = heights[(round(cents) + np.outer((1, -1), np.arange(_VALLEY_CENTS))) % 1200]
    return float(sides[0, 0] / (sides.min(axis=1).max() + 1e-12))


def _degrees(heights: Floats, makam: Makam | None, tonic_cents: float | None) -> Floats:
    """Where to gather notes, within an octave. Where no plain hill shows that, the makam's usual perdes do."""
    highest = ndimage.maximum_filter1d(heights, 2 * _HILLS_APART_CENTS + 1, mode="wrap")
    tops = np.flatnonzero((heights == highest) & (heights > 0)).astype(float)
    if makam is None or tonic_cents is None:
        return tops
    places = tops[[_prominence(heights, top) > _PLAIN_HILL for top in tops]]
    for perde in (*makam.scale, makam.yeden, *makam.also):
        wanted = tonic_cents + usual_cents(makam, perde)
        if np.abs(fold_cents(places - wanted)).min(initial=600) > _BENT_CENTS:
            places = np.r_[places, wanted]
    # With a wrong makam or karar, there are hills that none of those places reaches.
    unreached = np.abs(fold_cents(tops[:, None] - places)).min(axis=1) > 2 * REACH_CENTS
    return np.concatenate((places, tops[unreached]))


def _scatter_cents(notes: Notes, heaps: list[Ints]) -> float:
    """How far this player's notes fall from their own pitch. With few repeats, their steadiness is the only hint."""
    misses: list[Floats] = [np.zeros(1)]
    weights: list[Floats] = [np.zeros(1)]
    for heap in heaps:
        octaves = np.rint((notes.cents[heap] - notes.cents[heap[0]]) / 1200)
        for repeats in (notes[heap[octaves == octave]] for octave in np.unique(octaves)):
            if len(repeats) > 2:
                misses.append(repeats.cents - weighted_median(repeats.cents, repeats.settled_s))
                weights.append(np.minimum(repeats.settled_s, 1))
    seen = robust_spread(np.concatenate(misses), np.concatenate(weights))
    hinted, count = _SCATTER_A_WOBBLE * weighted_median(notes.wobble_cents, notes.settled_s), sum(map(len, misses)) - 1
    return float(np.sqrt(np.average((seen**2, hinted**2), weights=(count, _HINT_COUNT))))


def _weights(notes: Notes, scatter_cents: float) -> Floats:
    """The inverse of each note's variance. A fret repeats itself, so its long, settled notes say the most. A
    voice does not, so all of its notes count nearly alike."""
    unsettled = _NOTE_VARIANCE * (1 + 1 / (notes.settled_s + (scatter_cents / _LOOSE_CENTS) ** 2))
    weights: Floats = 1 / (_SCATTER_TAILS * scatter_cents**2 + unsettled + notes.wobble_cents**2)
    return weights


def _parted(heap: Ints, offsets: Floats, notes: Notes) -> list[Ints]:
    """One hill may hide two pitches a comma or so apart."""
    point = split_point(offsets[heap], notes.duration_s[heap], notes.wobble_cents[heap])
    return [heap] if point is None else [heap[offsets[heap] < point], heap[offsets[heap] >= point]]


def _octaves_of(
    notes: Notes, offsets: Floats, weights: Floats, support_s: Floats, scatter_cents: float, prominence: float
) -> Iterator[Pitch]:
    """One degree's pitches. They are true octaves, but for one that its notes put clearly elsewhere."""
    first_cents = notes.cents[0] - offsets[0]
    bases = first_cents + 1200 * np.rint((notes.cents - first_cents) / 1200)
    whole = centre_of(offsets, weights, scatter_cents)
    for base in np.unique(bases):
        here = bases == base
        centre = whole
        if not here.all():
            own, others = (centre_of(offsets[part], weights[part], scatter_cents) for part in (here, ~here))
            by_chance_cents = _OWN_OCTAVE_ERRORS * np.hypot(own.error_cents, others.error_cents)
            stands_apart = abs(own.cents - others.cents) > by_chance_cents + _OWN_OCTAVE_SCATTERS * scatter_cents
            centre = own if stands_apart else whole
        supports_s = float(support_s[here].sum()), float(support_s.sum())
        yield Pitch(float(base + centre.cents), _uncertainty_cents(centre), notes[here], *supports_s, prominence)


def _uncertainty_cents(centre: Centre) -> float:
    """Notes are only gathered within reach of a degree, so the centre of a flat heap says less than it seems to."""
    doubt = 1 / max(1 - (centre.spread_cents / _FLAT_SPREAD_CENTS) ** 2, 1 / _MOST_DOUBT)
    return math.hypot(_NINE_IN_TEN * doubt * centre.error_cents, _LONE_NOTE_CENTS / centre.worth**0.5, _STRING_CENTS)
