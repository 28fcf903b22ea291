"""Which of the pitches that were played deserve a frame.

A pitch must be *meant*: played enough to be no wrong note. It then gets a frame if it is one of the makam's own
scale, however roughly it is known, or if it is *clear* enough to be worth having besides.
"""

from typing import NamedTuple

import numpy as np

from akort.dsp.arrays import Flags, Floats
from akort.dsp.pitch.fundamental import SAME_NOTE_CENTS
from akort.music.makams import Makam
from akort.music.pitch import A4_HZ, cents_between, fold_cents
from akort.packs.naming import KARAR_REACH_CENTS, own_degrees, perde_at
from akort_host.packing.centres import weighted_median
from akort_host.packing.notes import SOLO_CLARITY, Notes
from akort_host.packing.pitches import Pitch, find_pitches

# Support is a share of that of a main pitch: the mean of the seven strongest, a scale's worth.
_MAIN_COUNT = 7
_STRONG = 0.3  # beyond the range of such pitches lie the bass, the drum and the tracker's errors
_LEAST_DEGREE = 0.08  # half a dozen quick notes in a minute's taksim
_LEAST_FOREIGN_DEGREE = 0.25  # one that the makam lacks is more often a slide than a modulation
_LEAST_PITCH = 0.05  # another octave may vouch for the degree, so this one need only be heard
_HOME_CENTS = (-550, 1750)  # from the karar: its own octave, and a fourth more either way
_MARGIN_CENTS = 330.0  # with no karar to go by, the range is a third wider than the strong pitches
_MELODIC_STEP_SHARE = 0.4
_HELD_S = 0.2  # one note makes a pitch only if it is no passing note
_ONE_BY_ONE_S = 0.8  # for each change of note; a slow melody has less

# A clear pitch stands out and is fairly well known; or, crowded by a neighbour, is strong and well known.
_CLEAR_PROMINENCE = 2.0
_FAIRLY_KNOWN_CENTS, _WELL_KNOWN_CENTS = 12.0, 8.0
_FEWEST_PITCHES = 7
_MOST_PITCHES = 120


class _Roles(NamedTuple):
    """For each pitch."""

    karar: Flags
    in_scale: Flags
    """The strongest pitch of one of the perdes from the karar to its octave."""
    foreign: Flags
    """Not one of the makam's perdes in any octave."""
    at_home: Flags


def choose_pitches(notes: Notes, makam: Makam | None, tonic_hz: float | None) -> list[Pitch]:
    """From low to high. The karar is among them if it was played at all."""
    tonic_cents = None if tonic_hz is None else cents_between(tonic_hz, A4_HZ)
    pitches = find_pitches(notes, makam, tonic_cents)
    if not pitches:
        return []
    if tonic_cents is not None and abs(off_cents := _karar_off_cents(pitches, tonic_cents)) > _WELL_KNOWN_CENTS:
        tonic_cents += off_cents
        pitches = find_pitches(notes, makam, tonic_cents)
    cents, support_s, degree_support_s, uncertainty_cents, prominence = np.array(
        [(p.cents, p.support_s, p.degree_support_s, p.uncertainty_cents, p.prominence) for p in pitches]
    ).T
    main_s = np.sort(support_s[support_s > _LEAST_PITCH * support_s.max()])[-_MAIN_COUNT:].mean()
    support, degree_support = support_s / main_s, degree_support_s / main_s
    roles = _roles(cents, support, makam, tonic_cents)

    melodic = _melodic(pitches, notes) | (support == support.max())
    of_the_melody = np.abs(fold_cents(cents[:, None] - cents[melodic])).min(axis=1) < 1  # as a drone is
    low_cents, high_cents = cents[of_the_melody & (support > _STRONG)][[0, -1]]
    margin_cents = _MARGIN_CENTS if tonic_hz is None else 0
    in_range = roles.at_home | ((cents >= low_cents - margin_cents) & (cents <= high_cents + margin_cents))
    repeated_or_held = np.array([len(pitch.notes) > 1 or pitch.notes.duration_s[0] >= _HELD_S for pitch in pitches])
    played_enough = degree_support > np.where(roles.foreign, _LEAST_FOREIGN_DEGREE, _LEAST_DEGREE)
    meant = in_range & repeated_or_held & played_enough & (support > _LEAST_PITCH)
    clear = (prominence > _CLEAR_PROMINENCE) & (uncertainty_cents < _FAIRLY_KNOWN_CENTS)
    clear |= (degree_support > _STRONG) & (uncertainty_cents < _WELL_KNOWN_CENTS)
    wanted = roles.karar | (meant & (roles.in_scale | clear)) | _given_one_by_one(pitches, notes)

    # If that is less than a scale, the commonest of the vague pitches make it up.
    ranked = np.lexsort((-support * degree_support, roles.foreign, ~wanted, ~roles.karar))
    count = np.clip(wanted.sum(), _FEWEST_PITCHES, _MOST_PITCHES)
    return [pitches[index] for index in np.sort(ranked[(wanted | meant)[ranked]][:count])]


def _given_one_by_one(pitches: list[Pitch], notes: Notes) -> Flags:
    """Where a player sounds each string in turn, every one is meant, however soft, brief or far from the last."""
    changes = np.sum(np.abs(np.diff(notes.cents)) > SAME_NOTE_CENTS)
    is_slow = notes.end_s.max() - notes.start_s.min() > _ONE_BY_ONE_S * changes
    is_slow &= weighted_median(notes.clarity, notes.duration_s * notes.level) > SOLO_CLARITY
    return np.array(
        [is_slow and pitch.notes.duration_s.sum() > _HELD_S and not pitch.notes.tied.all() for pitch in pitches]
    )


def _melodic(pitches: list[Pitch], notes: Notes) -> Flags:
    """In a solo, every pitch. In a band, those that are often reached by step, which a drum's ring is not."""
    solo = np.median(notes.clarity) > SOLO_CLARITY
    return np.array([solo or pitch.notes.by_step.mean() > _MELODIC_STEP_SHARE for pitch in pitches])


def _karar_off_cents(pitches: list[Pitch], tonic_cents: float) -> float:
    """How far above a tonic its note is played, if that is plain; otherwise 0."""
    offsets = {
        pitch: fold_cents(pitch.cents - tonic_cents) for pitch in pitches if pitch.uncertainty_cents < _WELL_KNOWN_CENTS
    }
    near = [pitch for pitch, offset in offsets.items() if abs(offset) < KARAR_REACH_CENTS]
    return offsets[max(near, key=lambda pitch: pitch.support_s)] if near else 0.0


def _roles(cents: Floats, support: Floats, makam: Makam | None, tonic_cents: float | None) -> _Roles:
    none = np.zeros(len(cents), dtype=bool)
    if tonic_cents is None:
        return _Roles(none, none, none, none)
    above_cents = cents - tonic_cents
    near_tonic = np.abs(above_cents) < KARAR_REACH_CENTS
    karar = near_tonic & (support == support[near_tonic].max(initial=0))
    at_home = (above_cents > _HOME_CENTS[0]) & (above_cents < _HOME_CENTS[1])
    if makam is None:
        return _Roles(karar, none, none, at_home)
    perdes, own = [perde_at(makam, each) for each in above_cents], own_degrees(makam)
    bearers = {perdes[index]: index for index in np.argsort(support)}  # the strongest comes last, and stays
    in_scale = np.array([perde in makam.scale and bearers[perde] == index for index, perde in enumerate(perdes)])
    foreign = np.array([perde.degree not in own for perde in perdes])
    return _Roles(karar, in_scale, foreign, at_home)
