"""The pitch of each course in a glissando: the same line over the same stretch as for a pluck on its own."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from akort.dsp.arrays import History
from akort.dsp.glissando.finding import CourseOnset
from akort.dsp.pitch import PLUCK_S, Measurement
from akort.dsp.pitch.background import Background, sound_before
from akort.dsp.pitch.line import MOST_PARTIALS, Line, fit_line
from akort.dsp.pitch.peaks import Peaks, find_peaks
from akort.dsp.pitch.plucks import SCATTER_CENTS
from akort.dsp.resample import USABLE_BAND
from akort.music.pitch import cents_between

_MOST_PEAKS = 128  # a dozen courses ring at once
_RINGING_AMPLITUDE = 0.45  # what the courses before a pluck have left by the middle of its window
_OVERLAP_S = 0.22  # a course that is plucked later than this is under the window's taper
_SHARED_HZ, _SHARED_RATIO = (
    4.0,
    0.0035,
)  # partials this near are one peak: the window's resolution, and a course's width
_STRAY_CENTS, _SLOPES_DIFFER_CENTS = 5.0, 0.04
_SHARED_AMPLITUDE, _STRAY_AMPLITUDE = 0.65, 0.5  # a peak's say goes with about the square of this
_CROWDING_CENTS = 1.2  # what the neighbours add to any course's ±
_OWN_CENTS = 25.0  # further than this from where the course was found, the line has gone over to a neighbour
# With every partial found. Peaks that lie in a row by chance disagree by more, or half of them are missing.
_MOST_ERROR_CENTS, _FEWEST_FOUND = 6.0, 0.5


class SweptCourse(NamedTuple):
    """A course as it was heard in a glissando."""

    course: int
    start_s: float
    pitch: Measurement


class FirstFit(NamedTuple):
    onset: CourseOnset
    peaks: Peaks
    line: Line


def first_fit(onset: CourseOnset, sound: History, rate_hz: float) -> FirstFit | None:
    """Against what was already ringing, but with no regard to the courses that follow."""
    at = max(round(onset.start_s * rate_hz), 0)
    peaks = find_peaks(sound.last(sound.total - at)[: round(PLUCK_S * rate_hz)], rate_hz, _MOST_PEAKS)
    Background(sound_before(sound, at, rate_hz, _MOST_PEAKS), _RINGING_AMPLITUDE).discount(peaks)
    line = fit_line(peaks, onset.near_hz)
    line = line and fit_line(peaks, line.hz)
    return FirstFit(onset, peaks, line) if line else None


def swept_courses(fits: Sequence[FirstFit], courses_hz: Sequence[float], rate_hz: float) -> list[SweptCourse]:
    """Those that hold a string's partials, in the order of their plucks."""
    found: list[SweptCourse] = []
    slope_cents = float(np.median([fit.line.slope_cents for fit in fits] or [0]))
    for fit in fits:
        line = _without_strays(fit.peaks, _without_later(fit, fits), slope_cents)
        if not _is_a_string(line, fit.onset, rate_hz):
            continue
        # A line that moves when the neighbours' peaks lose their say rests on few of its own.
        moved_cents = cents_between(line.hz, fit.line.hz)
        pitch = Measurement(line.hz, math.hypot(line.error_cents, moved_cents, SCATTER_CENTS, _CROWDING_CENTS))
        rivals = [SweptCourse(fit.onset.course, fit.onset.start_s, pitch)]
        if found and found[-1].pitch.agrees_with(pitch):  # one string that lies between two courses
            rivals.append(found.pop())
        found.append(min(rivals, key=lambda each: abs(cents_between(each.pitch.hz, courses_hz[each.course]))))
    return found


def _without_later(fit: FirstFit, fits: Sequence[FirstFit]) -> Line:
    """A peak on which a later course has a partial gets less say."""
    later = [each.line for each in fits if 0 < each.onset.start_s - fit.onset.start_s < _OVERLAP_S]
    taken_hz = np.ravel([line.places_hz(np.arange(1, MOST_PARTIALS + 3)) for line in later])
    hz = fit.peaks.hz[:, None]
    fit.peaks.new[(np.abs(hz - taken_hz) < _SHARED_HZ + _SHARED_RATIO * hz).any(axis=1)] *= _SHARED_AMPLITUDE
    return fit_line(fit.peaks, fit.line.hz) or fit.line


def _without_strays(peaks: Peaks, line: Line, slope_cents: float) -> Line:
    """So does a peak that lies off a line of the instrument's usual stiffness, or it could tilt the course's own."""
    numbers = np.arange(1, MOST_PARTIALS + 1)
    offsets_cents = slope_cents * (numbers**2 - 1.0)
    usual = fit_line(peaks, line.hz, offsets_cents) or line
    off_cents = np.abs(1200 * np.log2(peaks.hz[:, None] / (usual.hz * numbers)) - offsets_cents)
    peaks.new[(off_cents > _STRAY_CENTS + _SLOPES_DIFFER_CENTS * numbers**2).all(axis=1)] *= _STRAY_AMPLITUDE
    return fit_line(peaks, usual.hz) or line


def _is_a_string(line: Line, onset: CourseOnset, rate_hz: float) -> bool:
    found_share = line.partial_count / max(min(MOST_PARTIALS, USABLE_BAND * rate_hz // line.hz), 1)
    is_own = abs(cents_between(line.hz, onset.near_hz)) < _OWN_CENTS
    return is_own and found_share >= _FEWEST_FOUND and line.error_cents <= _MOST_ERROR_CENTS * found_share
