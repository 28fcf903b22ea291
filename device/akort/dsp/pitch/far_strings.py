"""A string that is so far from its course that it sounds a note of its own, and no longer beats with the rest."""

import numpy as np

from akort.dsp.arrays import Floats
from akort.dsp.pitch.line import Line, fit_line, second_line
from akort.dsp.pitch.peaks import Peaks
from akort.music.pitch import cents_between, transpose

_SEARCH_CENTS = (-230, -170, -110, -50, 50, 110, 170, 230)
_NEAREST_CENTS = 35.0  # nearer strings are found by their beats
_STRING_POWER = 0.4  # of the other two strings'; a fifth of that is too faint to be one of them
_MOST_ERROR_CENTS = 4.0  # peaks that lie in a row by chance disagree by more


def course_and_far_string(opening: Peaks, whole: Peaks, line: Line, expected_hz: Floats) -> tuple[Line, Line | None]:
    """From a pluck's peaks, early on and over all of its measured stretch, and the line that was found in them.

    The far string may be the louder. Of two that are alike in strength, the course is the one nearer to a target.
    """
    opening, whole = opening.new_only(), whole.new_only()  # a neighbour that still rings is no part of this course
    far = second_line(whole, line, (transpose(line.hz, cents) for cents in _SEARCH_CENTS), _NEAREST_CENTS / 2)
    if not far or far.partial_count < line.partial_count / 2 + 1 or far.error_cents > _MOST_ERROR_CENTS:
        return line, None
    own, other = (fit_line(opening, each.hz, each.offsets_cents) for each in (line, far))
    share = min(other.power / own.power, far.power / line.power) if own and other else 0
    if share < _STRING_POWER / 5 or abs(cents_between(far.hz, line.hz)) < _NEAREST_CENTS:
        return line, None
    off, far_off = (np.abs(np.log(each.hz / expected_hz)).min(initial=1) for each in (line, far))
    return (far, line) if far_off < off and share > _STRING_POWER else (line, far)
