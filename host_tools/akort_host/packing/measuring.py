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
_STILL_CENTS = 1.0  # a held note that wavers by more is known better from the tracker, which has heard all of them
_UNJUDGED_CENTS = 3.0  # how far a piece of a plucked note may be from its pitch as a pluck
_TRACKER_ERROR_CENTS = 3.5  # on most pitches; a few takes must know a pitch better than this to move it


class Measured(NamedTuple):
    pitch: Measurement
    is_pluck: bool


def measure_take(take: Take, excerpt: Floats, rate_hz: int) -> Measured | None:
    """As a pluck if it is one, and otherwise by the line through the partials of its middle."""
    lead_s = take.start_s - take.span_s[0]
    opening = excerpt[: round((take.pluck_end_s - take.span_s[0]) * rate_hz)]
    if pluck := recorded_pluck(opening, rate_hz, take.hz, (lead_s - EARLY_S, lead_s + LATE_S)):
        pitch: Measurement | None = pluck.pitch
    else:
        is_long = take.duration_s > _SHORTEST_S
        pitch = recorded_line(take.own_sound(excerpt, rate_hz), rate_hz, take.hz) if is_long else None
    return Measured(pitch, pluck is not None) if pitch and is_same_note(pitch.hz, take.hz) else None


def trusted(measured: dict[Take, Measured]) -> dict[Take, Measurement]:
    """Of one pitch's takes, those that are known better this way than by the tracker."""
    if any(each.is_pluck for each in measured.values()):
        return {
            take: pitch if is_pluck else pitch._replace(error_cents=math.hypot(pitch.error_cents, _UNJUDGED_CENTS))
            for take, (pitch, is_pluck) in measured.items()
        }
    # The tracker is right about a held note, so a line that is far from it is a side line of a vibrato.
    return {
        take: pitch
        for take, (pitch, _) in measured.items()
        if max(take.wobble_cents, abs(cents_between(pitch.hz, take.hz))) < _STILL_CENTS
    }


def measured_hz(pitch: Pitch, takes: dict[Take, Measured]) -> float:
    """Where a player's notes scatter, these few may lie to one side of the rest, and the tracker says by how much."""
    heard = trusted(takes)
    if not heard:
        return pitch.hz
    measured = np.array([cents_between(each.hz, pitch.hz) + take.moved_cents for take, each in heard.items()])
    tracked = np.array([cents_between(take.hz, pitch.hz) + take.moved_cents for take in heard])
    whole_shares = np.array([min(take.duration_s / PLUCK_S, 1) for take in heard])
    weights = whole_shares**2 / (np.array([each.error_cents for each in heard.values()]) ** 4 + 1e-9)
    # What the two measures have in common is the player's scatter.
    scatter, apart = (centre_of(each, weights, 0).spread_cents ** 2 for each in (measured, measured - tracked))
    offset = centre_of(measured - tracked * (scatter / (scatter + apart + 1e-9)) ** 2, weights, 0)
    # A few takes say little about many that scatter, and the tracker has heard them all.
    count = sum(each.is_pluck for each in takes.values()) or len(heard)
    chance_cents = pitch.player_spread_cents * math.sqrt(max(1 / count - 1 / pitch.notes_heard, 0))
    return transpose(pitch.hz, offset.cents / (1 + (chance_cents / _TRACKER_ERROR_CENTS) ** 6))
