"""Finding a glissando in a stream: which courses were plucked, and when.

At ten courses a second no pluck stands out from the ringing of the others, but the order of the courses is known.
So each hop scores every course for having just begun, and the plucks are the best path through those scores that only
rises, or only falls.
"""

from collections import deque
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from akort.dsp.arrays import Floats, History, Ints
from akort.dsp.pitch.peaks import Peaks, find_peaks
from akort.dsp.pitch.tone import HOP_S
from akort.dsp.resample import USABLE_BAND
from akort.music.pitch import transpose

_LONGEST_S = 12.0

_WINDOW_S, _LAG_HOPS = 0.2, 6  # a shorter window cannot tell the lowest courses apart
_LATE_S = 0.16  # from a pluck to its best score
_OFF_CENTS = np.arange(-56.0, 57.0, 8.0)
_STRETCHES_CENTS = np.array([0.03, 0.08, 0.13])  # for each unit of n² - 1, as in `line`
_PARTIALS = 16  # a low course's first few lie under its neighbours'
_RANGE, _LARGEST_RISE_DB = 0.02, 15.0  # a faint partial says nothing, and no one partial says everything
_LEAST_SCORE = 12.0  # 97 in 100 real plucks score over 15, and most about 27
_SKIP_COST = 2.0
_STEP_HOPS = (3, 10)  # from one course to the next: 17 to 5 a second. Slower plucks are judged one by one
_LONGEST_STEP = 3  # in courses, so two in a row may be missed
_LONGEST_GAP_HOPS = 22  # the glissando has then ended


class CourseOnset(NamedTuple):
    """One course's pluck within a glissando."""

    course: int
    start_s: float
    near_hz: float


class _Hop(NamedTuple):
    scores: Floats
    off_cents: Floats
    """Both by course."""
    hops_back: Ints
    courses_back: Ints
    """Both by direction and course: to the pluck before, on the best path that ends here. Zero for none."""


class GlissandoFinder:
    def __init__(self, courses_hz: Sequence[float], rate_hz: float, fewest: int) -> None:
        """A run of fewer than `fewest` courses is passed over."""
        self._courses_hz, self.rate_hz, self._fewest = list(courses_hz), rate_hz, fewest
        self._rising = np.argsort(courses_hz, kind="stable")
        self.sound = History(round((_LONGEST_S + 2) * rate_hz))
        self._spectra: deque[Floats] = deque(maxlen=_LAG_HOPS + 1)
        numbers = np.arange(1, _PARTIALS + 1)
        cents = (_OFF_CENTS[:, None, None] + _STRETCHES_CENTS[:, None] * (numbers**2 - 1)).reshape(-1, _PARTIALS)
        places_hz = np.sort(courses_hz)[:, None, None] * numbers * 2 ** (cents / 1200)
        self._bins = np.rint(places_hz / self._peaks().bin_hz).astype(np.intp)
        self._norms = np.maximum((places_hz < USABLE_BAND * rate_hz).sum(axis=2), 1) ** -0.5
        self._hops: deque[_Hop] = deque(maxlen=round(_LONGEST_S / HOP_S))
        self._totals = np.zeros((_LONGEST_GAP_HOPS, 2, _LONGEST_STEP + len(courses_hz)))
        """Of the best path to each course in the latest hops, newest first: rising, and falling."""
        gaps, steps = np.arange(1, _LONGEST_GAP_HOPS + 1)[:, None], np.arange(1, _LONGEST_STEP + 1)
        fits = (gaps >= _STEP_HOPS[0] * steps) & (gaps <= _STEP_HOPS[1] * steps)
        self._costs = np.where(fits, _SKIP_COST * (steps - 1), np.inf)[:, :, None, None]
        self._earlier = _LONGEST_STEP + np.arange(len(courses_hz)) - steps[:, None]
        self._best, self._end, self._end_age = 0.0, (0, 0), 0

    def hear(self, samples: Floats) -> list[CourseOnset]:
        """Take a hop of sound. Gives a glissando's plucks in order, half a second after its last."""
        self.sound.extend(samples)
        self._extend_paths(*self._score())
        if not self._best or self._end_age < _LONGEST_GAP_HOPS:
            return []
        onsets, later = self._path(), [self._hops.pop() for _ in range(self._end_age)]
        self._best, self._totals[:] = 0.0, 0
        for hop in reversed(later):  # the path may have been noise, and a glissando may have begun since
            self._extend_paths(hop.scores, hop.off_cents)
        return onsets if len(onsets) >= self._fewest else []

    def _extend_paths(self, scores: Floats, off_cents: Floats) -> None:
        ways = self._totals[:, :, self._earlier].swapaxes(1, 2) - self._costs
        ways = ways.reshape(-1, *ways.shape[2:])
        before, way = np.maximum(ways.max(axis=0), 0), ways.argmax(axis=0)
        gains = np.array([scores, scores[::-1]]) - _LEAST_SCORE
        totals = np.where(gains > 0, before + gains, 0)
        self._totals[1:], self._totals[0, :, _LONGEST_STEP:] = self._totals[:-1].copy(), totals
        self._hops.append(_Hop(scores, off_cents, (way // _LONGEST_STEP + 1) * (before > 0), way % _LONGEST_STEP + 1))
        self._end_age += 1
        if totals.max() > self._best:
            self._best, self._end, self._end_age = totals.max(), divmod(int(totals.argmax()), len(scores)), 0

    def _peaks(self) -> Peaks:
        return find_peaks(self.sound.last(round(_WINDOW_S * self.rate_hz)), self.rate_hz)

    def _score(self) -> tuple[Floats, Floats]:
        """For each course, by rising pitch: how much its partials have grown, and at what distance from its pitch."""
        spectrum = self._peaks().spectrum
        self._spectra.append(spectrum)
        floor = _RANGE * spectrum.max() + 1e-6
        rises_db = np.clip(20 * np.log10((spectrum + floor) / (self._spectra[0] + floor)), 0, _LARGEST_RISE_DB)
        rises_db -= rises_db.mean()
        rises_db[-1] = 0  # which stands for every partial beyond the band
        scores = rises_db.take(self._bins, mode="clip") @ np.ones(_PARTIALS) * self._norms
        return scores.max(axis=1), _OFF_CENTS[scores.argmax(axis=1) // len(_STRETCHES_CENTS)]

    def _path(self) -> list[CourseOnset]:
        (falls, place), age, onsets = self._end, self._end_age, []
        while age < len(self._hops):
            hop, rank = self._hops[-1 - age], -1 - place if falls else place
            course = int(self._rising[rank])
            start_s = self.sound.total / self.rate_hz - age * HOP_S - _LATE_S
            near_hz = transpose(self._courses_hz[course], hop.off_cents[rank])
            onsets.append(CourseOnset(course, start_s, near_hz))
            if not hop.hops_back[falls, place]:
                break
            age, place = age + hop.hops_back[falls, place], place - hop.courses_back[falls, place]
        return onsets[::-1]
