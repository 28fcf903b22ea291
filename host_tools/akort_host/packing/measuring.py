"""A pitch by the box's own measure, from its best notes, so that an instrument reads zero against its own pack.

The tracker finds the notes. It goes by the loudest of their first four partials, which on a string may lie far from
the line through the rest.
"""

import math
from typing import NamedTuple

import numpy as np

from akort.dsp.arrays import Floats
from akort.dsp.pitch import PLUCK_S, Measurement, is_same_note
from akort.dsp.pitch.recorded import recorded_line, recorded_pluck
from akort.music.pitch import cents_between, transpose
from akort_host.packing.centres import centre_of
from akort_host.packing.pitches import Pitch
from akort_host.packing.takes import EARLY_S, LATE_S, Take

_SHORTEST_S = 0.08
_DYING_SHARE = 0.85  # of its first half's amplitude, more than is left in the second half of a quick plucked note
_STILL_CENTS = 1.0  # a held note that wavers by more is known better from the tracker, which has heard all of them
_UNJUDGED_CENTS = 3.0  # how far a piece of a plucked note may be from its pitch as a pluck
_UNJUDGED_WORTH = 0.1  # of a whole pluck, as a sample of the player's notes
_TRACKER_ERROR_CENTS = 3.5  # on most pitches; a few takes must know a pitch better than this to move it


class Measured(NamedTuple):
    pitch: Measurement
    is_pluck: bool
    dies_away: bool


def measure_take(take: Take, excerpt: Floats, rate_hz: int) -> Measured | None:
    """As a pluck if it is one, and otherwise by the line through the partials of its middle."""
    lead_s = take.start_s - take.span_s[0]
    opening = excerpt[: round((take.pluck_end_s - take.span_s[0]) * rate_hz)]
    if pluck := recorded_pluck(opening, rate_hz, take.hz, (lead_s - EARLY_S, lead_s + LATE_S)):
        return Measured(pluck.pitch, is_pluck=True, dies_away=True) if is_same_note(pluck.pitch.hz, take.hz) else None
    sound = take.own_sound(excerpt, rate_hz)
    pitch = recorded_line(sound, rate_hz, take.hz) if take.duration_s > _SHORTEST_S else None
    if not (pitch and is_same_note(pitch.hz, take.hz)):
        return None
    early, late = (half.std() for half in np.array_split(sound, 2))
    return Measured(pitch, is_pluck=False, dies_away=bool(late < _DYING_SHARE * early))


def trusted(measured: dict[Take, Measured]) -> dict[Take, Measurement]:
    """Of one pitch's takes, those that are known better this way than by the tracker."""
    takes = measured.values()
    if any(each.is_pluck for each in takes) or 2 * sum(each.dies_away for each in takes) > len(takes):
        return {
            take: pitch if is_pluck else pitch._replace(error_cents=math.hypot(pitch.error_cents, _UNJUDGED_CENTS))
            for take, (pitch, is_pluck, _) in measured.items()
        }
    # The tracker is right about a held note, so a line that is far from it is a side line of a vibrato.
    return {
        take: each.pitch
        for take, each in measured.items()
        if max(take.wobble_cents, abs(cents_between(each.pitch.hz, take.hz))) < _STILL_CENTS
    }


def measured_hz(pitch: Pitch, takes: dict[Take, Measured]) -> float:
    """Where a player's notes scatter, these few may lie to one side of the rest, and the tracker says by how much."""
    heard = trusted(takes)
    if not heard:
        return pitch.hz
    measured = np.array([cents_between(each.hz, pitch.hz) + take.moved_cents for take, each in heard.items()])
    tracked = np.array([cents_between(take.hz, pitch.hz) + take.moved_cents for take in heard])
    whole_shares = np.array([min(take.duration_s / PLUCK_S, 1) for take in heard])
    weights = whole_shares**2 / (np.array([each.error_cents for each in heard.values()]) ** 2 + 1e-9)
    # What the two measures have in common is the player's scatter.
    scatter, apart = (centre_of(each, weights, 0).spread_cents ** 2 for each in (measured, measured - tracked))
    offset = centre_of(measured - tracked * (scatter / (scatter + apart + _STILL_CENTS**2)) ** 2, weights, 0)
    # A few takes say little about many that scatter, and the tracker has heard them all.
    count = sum(1 if takes[take].is_pluck else _UNJUDGED_WORTH for take in heard)
    chance_cents = pitch.player_spread_cents * math.sqrt(max(1 / count - 1 / pitch.notes_heard, 0))
    return transpose(pitch.hz, offset.cents / (1 + (chance_cents / _TRACKER_ERROR_CENTS) ** 6))
