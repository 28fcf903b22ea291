"""A pluck's pitch, and whether it was a string at the mic and not a knock, a voice or someone else's playing.

A real course wavers by several cents and dies within a second, so the same stretch of every pluck is measured.
"""

import math
import statistics
from typing import NamedTuple

import numpy as np

from akort.dsp.arrays import Floats
from akort.dsp.pitch.background import Background
from akort.dsp.pitch.beats import PartialBands, spread_of
from akort.dsp.pitch.far_strings import course_and_far_string
from akort.dsp.pitch.fundamental import HIGHEST_HZ, LOWEST_HZ, guess_fundamental
from akort.dsp.pitch.hum import is_hum_pitch, mains_reach_cents
from akort.dsp.pitch.line import MOST_PARTIALS, Line, fit_line
from akort.dsp.pitch.measurement import Measurement
from akort.dsp.pitch.onsets import Attack
from akort.dsp.pitch.peaks import Peaks, find_peaks, window_s_for
from akort.dsp.resample import USABLE_BAND
from akort.music.pitch import cents_between

PLUCK_S = 0.35
"""The first part of a pluck repeats best, and three a second leave no more."""

_OPENING_S = 0.21  # the note is chosen from this much, in which a pluck outweighs other people's notes the most
_LATEST_PEAK_DB = 8.0  # a plectrum's tap before the pluck, or a syllable, is this much louder later
_MOST_WANDER_CENTS = 10.0  # an oud that is plucked hard, or a peg that is being turned, keeps within this
_MOST_ERROR_CENTS = 9.0  # with every partial found. A drum has a few modes, which lie only roughly in line
_STEADY_POWER = 0.85  # a sound that keeps so much of its strength is a bow's if it wavers, and may be hum
_COURSE_CENTS = 2.0  # a clean course wanders by so much, and its partials disagree by as much
_SYLLABLE_FALL_DB = 15.0  # a course loses less than this in the stretch, and a syllable ends
_WINDOWS = 4
SCATTER_CENTS = 1.2  # between separate plucks of one untouched string, which no single pluck can show


class Pluck(NamedTuple):
    start_s: float
    pitch: Measurement
    line: Line
    wander_cents: float
    """The standard deviation of its pitch over that time."""
    attack: Attack
    far_string: Line | None


class _Evidence(NamedTuple):
    prominence_db: float
    """Over the room."""
    jump_db: float
    rise_db: float
    """Of the note's own partials. A knock leaves a string that rings as loud as it was."""
    fall_db: float
    """Of their power, from the pluck's start to its end. A voice keeps its strength."""
    found_share: float
    """Of the partials that it could have. A drum has one or two modes that fall into line."""
    disagreement_cents: float
    """Among the partials."""
    wander: float
    """Of the pitch, as the logarithm of one more than the cents. A kanun's wanders by a cent and a voice's by nine."""

    @property
    def log_odds(self) -> float:
        return _PRIOR + sum(w * min(max(x, low), high) for x, (w, low, high) in zip(self, _WEIGHTS, strict=True))


# From a logistic regression on real notes played among real performances, and on talk, singing and drums: each
# measure's weight, and the limits beyond which it says nothing more.
_WEIGHTS = ((0.58, -10, 10), (0.14, 0, 20), (0.38, -5, 12), (0.08, -8, 6), (2.6, 0, 0.7), (-0.48, 0, 10), (-1.9, 0, 9))
_PRIOR = -9.1
# A sound that is there when the stream begins is taken to stand out, jump and rise by this much; more if it dies away.
_UNSEEN_DB = (8.0, 12.0)


class HeardOnset(NamedTuple):
    """What is known of an onset once `PLUCK_S` have followed it."""

    start_s: float
    before: Peaks
    attack: Attack
    samples: Floats
    rate_hz: float
    read_hz: float | None = None
    """The live reading, which is a likely note too."""
    may_be_apart: bool = True
    """Whether a course with its strings apart is wanted. It is no measure of a master's pitch."""


class _Ringing(NamedTuple):
    """How a pluck went, from a few short windows along it."""

    lines: list[Line]
    wander_cents: float

    @property
    def is_steady(self) -> bool:
        powers = [line.power for line in self.lines]
        return min(powers) > _STEADY_POWER * max(powers)

    @property
    def has_faded(self) -> bool:
        return self.lines[0].power > 2 * self.lines[-1].power

    @property
    def doubtful_cents(self) -> float:
        """The strings of a rough course make it wander as a voice does, but it dies away from the first."""
        dies_away = self.has_faded and self.lines[0].power > self.lines[1].power
        return min(self.wander_cents, _MOST_WANDER_CENTS / 2) if dies_away else self.wander_cents


def judge_pluck(onset: HeardOnset, expected_hz: Floats, near_hz: float | None = None) -> Pluck | None:
    """`expected_hz` settle a near tie between notes, and no more. `near_hz` gives the note, where it is known."""
    samples, rate_hz, attack = onset.samples, onset.rate_hz, onset.attack
    if attack.loudest_db - attack.start_db > _LATEST_PEAK_DB:
        return None
    opening, whole = find_peaks(samples[: round(_OPENING_S * rate_hz)], rate_hz), find_peaks(samples, rate_hz)
    for peaks in (opening, whole):
        Background(onset.before).discount(peaks)
    likely_hz = np.append(expected_hz, onset.read_hz) if onset.read_hz else expected_hz
    if near_hz is None and (guess := guess_fundamental(opening, likely_hz)):
        near_hz = guess.hz
    line = fit_line(whole, near_hz) if near_hz and LOWEST_HZ <= near_hz <= HIGHEST_HZ else None
    line = fit_line(whole, line.hz) if line else None  # again, since the guess may have lain between two strings
    if not (line and (ringing := _followed(line, samples, rate_hz)) and _is_plucked(onset, opening, line, ringing)):
        return None
    line, far_string = course_and_far_string(opening, whole, line, expected_hz)
    # A real string's partials disagree alike at every pluck, so nine in ten lie within less than one standard error.
    error_cents = math.hypot(0.8 * line.error_cents, ringing.wander_cents / 2, SCATTER_CENTS)
    return Pluck(onset.start_s, Measurement(line.hz, error_cents), line, ringing.wander_cents, attack, far_string)


def _followed(line: Line, samples: Floats, rate_hz: float) -> _Ringing | None:
    """None if it is missing from more than one of the windows."""
    count = round(window_s_for(line.hz) * rate_hz)
    starts = [(len(samples) - count) * place // (_WINDOWS - 1) for place in range(_WINDOWS)]
    found = (fit_line(find_peaks(samples[at : at + count], rate_hz), line.hz, line.offsets_cents) for at in starts)
    if len(lines := list(filter(None, found))) < _WINDOWS - 1:
        return None
    cents = [cents_between(each.hz, line.hz) for each in lines]
    return _Ringing(lines, math.dist(cents, [statistics.fmean(cents)] * len(cents)) / len(cents) ** 0.5)


def _is_plucked(onset: HeardOnset, opening: Peaks, line: Line, ringing: _Ringing) -> bool:
    attack = onset.attack
    found_share = ringing.lines[-2].partial_count / min(MOST_PARTIALS, USABLE_BAND * onset.rate_hz // line.hz)
    is_drum = line.error_cents > _MOST_ERROR_CENTS * found_share
    is_bowed = ringing.is_steady and ringing.wander_cents > SCATTER_CENTS
    is_hum = ringing.is_steady and is_hum_pitch(line.hz, line, mains_reach_cents(line.error_cents))
    fall_db = 10 * math.log10(ringing.lines[0].power / ringing.lines[-1].power)
    is_tap = fall_db < -_LATEST_PEAK_DB  # the pluck itself comes late in the stretch
    if is_drum or is_bowed or is_hum or is_tap:
        return False
    onset_db = (_UNSEEN_DB[ringing.has_faded],) * 3
    if attack.room_db is not None:
        onset_db = (attack.loudest_db - attack.room_db, attack.jump_db, _rise_db(line, onset.before, opening))
    evidence = _Evidence(*onset_db, fall_db, found_share, line.error_cents, math.log1p(ringing.doubtful_cents))
    if evidence.log_odds > 0 and ringing.doubtful_cents <= _MOST_WANDER_CENTS:
        return True
    # Strings that are apart make a course wander, swell and disagree with itself. Their beats show that it is one.
    as_course = evidence._replace(
        disagreement_cents=min(line.error_cents, _COURSE_CENTS), wander=math.log1p(_COURSE_CENTS)
    )
    rings_on = len(ringing.lines) == _WINDOWS and fall_db < _SYLLABLE_FALL_DB
    return onset.may_be_apart and rings_on and as_course.log_odds > 0 and _has_strings_apart(onset, line)


def _has_strings_apart(onset: HeardOnset, line: Line) -> bool:
    bands = PartialBands.of(onset.samples, onset.rate_hz, line)
    return bool(bands and (spread := spread_of(bands)) and spread.is_rough)


def _rise_db(line: Line, before: Peaks, after: Peaks) -> float:
    """The partials' mean, since a string that is plucked again gains most in its upper ones."""
    partials_hz = line.partials_hz[np.isfinite(line.offsets_cents)]
    old, new = (
        each.spectrum.take(np.rint(partials_hz / each.bin_hz).astype(int), mode="clip") for each in (before, after)
    )
    return float(20 * np.log10(((new + 1e-9) / (old + 1e-9)).clip(0.5, 10)).mean())
