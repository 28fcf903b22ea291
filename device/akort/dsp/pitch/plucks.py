"""A pluck's pitch, and whether it was a string at the mic and not a knock, a voice or someone else's playing.

A real course wavers by several cents and dies within a second, so the same stretch of every pluck is measured.
"""

import math
import statistics
from typing import NamedTuple

import numpy as np

from akort.dsp.arrays import Floats
from akort.dsp.pitch.background import Background
from akort.dsp.pitch.fundamental import HIGHEST_HZ, LOWEST_HZ, guess_fundamental
from akort.dsp.pitch.hum import is_hum_pitch, mains_reach_cents
from akort.dsp.pitch.line import MOST_PARTIALS, Line, fit_line, second_line
from akort.dsp.pitch.measurement import Measurement
from akort.dsp.pitch.onsets import Attack
from akort.dsp.pitch.peaks import Peaks, find_peaks, window_s_for
from akort.dsp.resample import USABLE_BAND
from akort.music.pitch import cents_between, transpose

PLUCK_S = 0.35
"""The first part of a pluck repeats best, and three a second leave no more."""

_OPENING_S = 0.21  # the note is chosen from this much, in which a pluck outweighs other people's notes the most
_LATEST_PEAK_DB = 8.0  # a plectrum's tap before the pluck, or a syllable, is this much louder later
_MOST_WANDER_CENTS = 10.0  # an oud that is plucked hard, or a peg that is being turned, keeps within this
_MOST_ERROR_CENTS = 9.0  # with every partial found. A drum has a few modes, which lie only roughly in line
_STEADY_POWER = 0.85  # a sound that keeps so much of its strength is a bow's if it wavers, and may be hum
_SCATTER_CENTS = 1.2  # between separate plucks of one untouched string, which no single pluck can show

_FAR_SEARCH_CENTS = (-230, -170, -110, -50, 50, 110, 170, 230)
_NEAREST_FAR_CENTS = 35.0  # nearer strings are found by their beats
_FAR_POWER = 0.08  # of the course's; one string of three has about 0.4
_FAR_ERROR_CENTS = 4.0  # peaks that lie in a row by chance disagree by more


class Pluck(NamedTuple):
    start_s: float
    pitch: Measurement
    line: Line
    wander_cents: float
    """The standard deviation of its pitch over that time."""
    attack: Attack
    far_string: Line | None
    """One of the course's that is so far out that it sounds a note of its own, and no longer beats with the rest."""


class _Evidence(NamedTuple):
    prominence_db: float
    """Over the room."""
    jump_db: float
    rise_db: float
    """Of the note's own partials. A knock leaves a string that rings as loud as it was."""
    fall_db: float
    """Likewise from the pluck's start to its end. A voice keeps its strength."""
    found_share: float
    """Of the partials that it could have. A drum has one or two modes that fall into line."""
    disagreement_cents: float
    """Among the partials, in cents."""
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


def judge_pluck(
    start_s: float, samples: Floats, rate_hz: float, before: Peaks, attack: Attack, expected_hz: Floats | float
) -> Pluck | None:
    """`samples` are the `PLUCK_S` after an onset.

    `expected_hz` are the likely notes, which settle a near tie and no more; or the note's own rough pitch.
    """
    if attack.loudest_db - attack.start_db > _LATEST_PEAK_DB:
        return None
    opening, whole = find_peaks(samples[: round(_OPENING_S * rate_hz)], rate_hz), find_peaks(samples, rate_hz)
    for peaks in (opening, whole):
        Background(before).discount(peaks)
    if isinstance(expected_hz, float):
        near_hz, expected_hz = expected_hz, np.array([expected_hz])
    else:
        near_hz = guess.hz if (guess := guess_fundamental(opening, expected_hz)) else 0.0
    line = fit_line(whole, near_hz) if LOWEST_HZ <= near_hz <= HIGHEST_HZ else None
    # Again, since the guess may have lain between two strings.
    if not (line and (line := fit_line(whole, line.hz))):
        return None
    count = round(window_s_for(line.hz) * rate_hz)
    starts = [(len(samples) - count) * third // 3 for third in range(4)]
    moments = [fit_line(find_peaks(samples[at : at + count], rate_hz), line.hz, line.offsets_cents) for at in starts]
    heard = [moment for moment in moments if moment]
    if len(heard) < len(moments) - 1:
        return None
    cents = [cents_between(moment.hz, line.hz) for moment in heard]
    wander_cents = math.dist(cents, [statistics.fmean(cents)] * len(cents)) / len(cents) ** 0.5
    is_steady = min(each.power for each in heard) > _STEADY_POWER * max(each.power for each in heard)
    if is_steady and (
        wander_cents > _SCATTER_CENTS or is_hum_pitch(line.hz, line, mains_reach_cents(line.error_cents))
    ):
        return None
    # The strings of a rough course make its pitch wander as a voice's does, but it dies away from the first.
    has_faded = heard[0].power > 2 * heard[-1].power
    dies_away = has_faded and heard[0].power > heard[1].power
    doubted_cents = min(wander_cents, _MOST_WANDER_CENTS / 2) if dies_away else wander_cents
    onset_db = (_UNSEEN_DB[has_faded],) * 3
    if attack.room_db is not None:
        onset_db = (attack.loudest_db - attack.room_db, attack.jump_db, _rise_db(line, before, opening))
    evidence = _Evidence(
        *onset_db,
        10 * math.log10(heard[0].power / heard[-1].power),
        heard[-2].partial_count / min(MOST_PARTIALS, USABLE_BAND * rate_hz // line.hz),
        line.error_cents,
        math.log1p(doubted_cents),
    )
    is_drum = line.error_cents > _MOST_ERROR_CENTS * evidence.found_share
    if is_drum or doubted_cents > _MOST_WANDER_CENTS or evidence.log_odds < 0:
        return None
    line, far = _course_and_far_string(opening, whole, line, expected_hz)
    error_cents = math.hypot(0.8 * line.error_cents, wander_cents / 2, _SCATTER_CENTS)
    return Pluck(start_s, Measurement(line.hz, error_cents), line, wander_cents, attack, far)


def _rise_db(line: Line, before: Peaks, after: Peaks) -> float:
    """The partials' mean, since a string that is plucked again gains most in its upper ones."""
    partials_hz = line.partials_hz[np.isfinite(line.offsets_cents)]
    old, new = (
        each.spectrum.take(np.rint(partials_hz / each.bin_hz).astype(int), mode="clip") for each in (before, after)
    )
    return float(20 * np.log10(((new + 1e-9) / (old + 1e-9)).clip(0.5, 10)).mean())


def _course_and_far_string(opening: Peaks, whole: Peaks, line: Line, expected_hz: Floats) -> tuple[Line, Line | None]:
    """The far string may be the loudest. Of the two, the course is the one that is where a course should be."""
    for peaks in (opening, whole):
        peaks.amplitude[:] = peaks.new  # a neighbour that still rings is no part of this course
    far = second_line(whole, line, (transpose(line.hz, cents) for cents in _FAR_SEARCH_CENTS), _NEAREST_FAR_CENTS / 2)
    if not far or far.partial_count < line.partial_count / 2 + 1 or far.error_cents > _FAR_ERROR_CENTS:
        return line, None
    own, other = (fit_line(opening, each.hz, each.offsets_cents) for each in (line, far))
    came_with_it = own and other and min(other.power / own.power, far.power / line.power) > _FAR_POWER
    if not came_with_it or abs(cents_between(far.hz, line.hz)) < _NEAREST_FAR_CENTS:
        return line, None
    off, far_off = (np.abs(np.log(each.hz / expected_hz)).min(initial=1) for each in (line, far))
    return (far, line) if far_off < off else (line, far)
