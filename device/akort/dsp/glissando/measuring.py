"""The pitch of each course in a glissando: the same line over the same stretch as for a pluck on its own.

The neighbours' partials fall among a course's own, and a few of them can tip its line. So it is fitted in several
ways and at three starts. Its pitch is the median of those lines, and their scatter goes into its ±.
"""

import math
from collections.abc import Generator, Sequence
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

_SHIFTS_S = (-0.02, 0.02, 0.0)  # about how well the start is known
_MOST_PEAKS = 128  # a dozen courses ring at once
_RINGING_AMPLITUDE = 0.45  # what the courses before a pluck have left by the middle of its window
_OVERLAP_S = 0.22  # a course that is plucked later than this is under the window's taper
_SHARED_HZ, _SHARED_RATIO = 4.0, 0.0035  # the window's resolution, and a course's width
_STRAY_CENTS, _SLOPES_DIFFER_CENTS = 5.0, 0.04
_SHARED_AMPLITUDE, _STRAY_AMPLITUDE = 0.65, 0.5  # a peak's say goes with about the square of this
_OWN_CENTS = 25.0  # further than this from where the course was found, the line has gone over to a neighbour
# With every partial found. Peaks that lie in a row by chance disagree by more, or half of them are missing.
_MOST_ERROR_CENTS, _FEWEST_FOUND = 6.0, 0.5
_WIDEST_ERROR_CENTS = 8.0  # with a wider ±, a course that is well out would pass for one that is near


class SweptCourse(NamedTuple):
    """A course as it was heard in a glissando."""

    course: int
    start_s: float
    pitch: Measurement


class _Fit(NamedTuple):
    onset: CourseOnset
    peaks: Peaks
    line: Line


def measure(
    onsets: Sequence[CourseOnset], sound: History, rate_hz: float, courses_hz: Sequence[float]
) -> Generator[None, None, list[SweptCourse]]:
    """Returns those that hold a string's partials, in the order of their plucks. Yields after each small step."""
    lines: dict[CourseOnset, list[Line]] = {onset: [] for onset in onsets}
    for shift_s in _SHIFTS_S:
        fits: list[_Fit] = []
        for onset in onsets:
            fits += filter(None, [_first_fit(onset, onset.start_s + shift_s, sound, rate_hz)])
            yield
        slope_cents = float(np.median([fit.line.slope_cents for fit in fits] or [0]))
        for fit in fits:
            apart = _without_later(fit, fits)
            lines[fit.onset] += [fit.line, apart, *_without_strays(fit.peaks, apart, slope_cents)]
            yield

    found: list[SweptCourse] = []
    for onset in onsets:
        if pitch := _agreed_pitch(lines[onset], onset, rate_hz):
            rivals = [SweptCourse(onset.course, onset.start_s, pitch)]
            if found and found[-1].pitch.agrees_with(pitch):  # one string that lies between two courses
                rivals.append(found.pop())
            found.append(min(rivals, key=lambda each: abs(cents_between(each.pitch.hz, courses_hz[each.course]))))
    return found


def _first_fit(onset: CourseOnset, start_s: float, sound: History, rate_hz: float) -> _Fit | None:
    """Against what was already ringing, but with no regard to the courses that follow."""
    at = max(round(start_s * rate_hz), 0)
    peaks = find_peaks(sound.last(sound.total - at)[: round(PLUCK_S * rate_hz)], rate_hz, _MOST_PEAKS)
    Background(sound_before(sound, at, rate_hz, _MOST_PEAKS), _RINGING_AMPLITUDE).discount(peaks)
    line = fit_line(peaks, onset.near_hz)
    line = line and fit_line(peaks, line.hz)
    return _Fit(onset, peaks, line) if line else None


def _without_later(fit: _Fit, fits: Sequence[_Fit]) -> Line:
    """From now on, a peak on which a later course has a partial has less say."""
    later = [each.line for each in fits if 0 < each.onset.start_s - fit.onset.start_s < _OVERLAP_S]
    taken_hz = np.ravel([line.places_hz(np.arange(1, MOST_PARTIALS + 3)) for line in later])
    hz = fit.peaks.hz[:, None]
    fit.peaks.new[(np.abs(hz - taken_hz) < _SHARED_HZ + _SHARED_RATIO * hz).any(axis=1)] *= _SHARED_AMPLITUDE
    return fit_line(fit.peaks, fit.line.hz) or fit.line


def _without_strays(peaks: Peaks, line: Line, slope_cents: float) -> tuple[Line, Line]:
    """The line with the instrument's usual stiffness; and the course's own, with less say for peaks far from that."""
    numbers = np.arange(1, MOST_PARTIALS + 1)
    offsets_cents = slope_cents * (numbers**2 - 1.0)
    usual = fit_line(peaks, line.hz, offsets_cents) or line
    off_cents = np.abs(1200 * np.log2(peaks.hz[:, None] / (usual.hz * numbers)) - offsets_cents)
    peaks.new[(off_cents > _STRAY_CENTS + _SLOPES_DIFFER_CENTS * numbers**2).all(axis=1)] *= _STRAY_AMPLITUDE
    return usual, fit_line(peaks, usual.hz) or line


def _agreed_pitch(lines: Sequence[Line], onset: CourseOnset, rate_hz: float) -> Measurement | None:
    """None unless the last and best of them is a string's."""
    if not lines:
        return None
    best, hz = lines[-1], float(np.median([line.hz for line in lines]))
    found_share = best.partial_count / max(min(MOST_PARTIALS, USABLE_BAND * rate_hz // hz), 1)
    is_string = found_share >= _FEWEST_FOUND and best.error_cents <= _MOST_ERROR_CENTS * found_share
    scatter_cents = float(np.percentile([abs(cents_between(line.hz, hz)) for line in lines], 80))
    error_cents = math.hypot(best.error_cents, scatter_cents, SCATTER_CENTS)
    is_own = abs(cents_between(hz, onset.near_hz)) < _OWN_CENTS
    return Measurement(hz, error_cents) if is_string and is_own and error_cents < _WIDEST_ERROR_CENTS else None
