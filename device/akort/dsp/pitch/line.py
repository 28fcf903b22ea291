"""The one measure of pitch: where the stiff string's line through most of a note's partials starts.

Partial n of a stiff string lies at n·f·sqrt((1 + B·n²) / (1 + B)), so (fₙ/n)² is a straight line in n² - 1 that
starts at f². A body's resonance pulls the partial beside it off that line, and so does another string's partial.
So no partial has a say of its own, the first included: the line is the one that most of them agree on.

Cents here are measured along that line, as a change of (fₙ/n)². Near zero they are the usual ones.
"""

import math
from collections.abc import Iterable
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from akort.dsp import kernel
from akort.dsp.arrays import Floats, Ints
from akort.dsp.pitch.peaks import Peaks

MOST_PARTIALS = 10

_CENTS_PER_UNIT = 600 / math.log(2)
_REACH_CENTS = 35.0  # of a partial from where it is expected: a guess's error, and well short of the next string
_COURSE_CENTS = 9.0  # peaks this near to a partial's strongest are the other strings of its course
_STRAY_CENTS = 3.0  # a partial that lies this far from the line counts half
_SLOPES = np.linspace(0, 0.3, 11)  # cents for each unit of n² - 1: an oud has 0.03, a kanun 0.13, thick steel 0.3
_SLOPE_DOUBT = 0.1  # with few partials, or ones that disagree, the slope is held to about this
_KERNEL_THRESHOLDS = (_REACH_CENTS, _COURSE_CENTS, _STRAY_CENTS, _SLOPE_DOUBT, _SLOPES)


class Line(NamedTuple):
    hz: float
    error_cents: float
    """Its standard error, from the noise and from how far the partials disagree."""
    power: float
    """Of the partials together."""
    partial_count: int
    offsets_cents: Floats
    """Of each partial, from that many times `hz`. NaN for one that was not found."""

    @property
    def is_rich(self) -> bool:
        """Fewer partials can fall into line by chance, among hum and rumble."""
        return self.partial_count >= 3

    @property
    def partials_hz(self) -> Floats:
        hz: Floats = self.hz * np.arange(1, MOST_PARTIALS + 1) * np.sqrt(1 + self.offsets_cents / _CENTS_PER_UNIT)
        return hz

    @property
    def slope_cents(self) -> float:
        """For each unit of n² - 1: the string's stiffness."""
        along = np.arange(1, MOST_PARTIALS + 1) ** 2 - 1.0
        found = np.isfinite(self.offsets_cents) & (along > 0)
        return float(np.median(self.offsets_cents[found] / along[found]).clip(0, _SLOPES[-1])) if found.any() else 0.0

    def places_hz(self, numbers: Ints) -> Floats:
        """Where the line puts any partials, found or not."""
        hz: Floats = self.hz * numbers * np.sqrt(1 + self.slope_cents * (numbers**2 - 1) / _CENTS_PER_UNIT)
        return hz


def fit_line(peaks: Peaks, near_hz: float, offsets_cents: Floats | None = None) -> Line | None:
    """The pitch of the note at about `near_hz`; none if it has no partial here.

    Given the `offsets_cents` that the note had earlier, this finds how far its partials have since moved together.
    """
    found_cents: Floats = np.empty(MOST_PARTIALS)
    if kernel.compiled:
        fit = kernel.compiled.fit_line(peaks.rows, near_hz, offsets_cents, _KERNEL_THRESHOLDS, found_cents)
    else:
        fit = _fit_plainly(peaks, near_hz, offsets_cents, found_cents)
    start_cents, error_cents, power, count = fit
    if not count:
        return None
    return Line(near_hz * math.sqrt(1 + start_cents / _CENTS_PER_UNIT), error_cents, power, count, found_cents)


def second_line(peaks: Peaks, first: Line, near_hz: Iterable[float], own_cents: float) -> Line | None:
    """The best line at any of `near_hz`, through the peaks that lie over `own_cents` from the first one's partials."""
    apart = np.abs(peaks.hz[:, None] / first.partials_hz - 1) * (2 * _CENTS_PER_UNIT)
    rest = replace(peaks, rows=np.ascontiguousarray(peaks.rows[:, ~(apart < own_cents).any(axis=1)]))
    lines = (fit_line(rest, hz) for hz in near_hz) if rest.rows.shape[1] > 2 else ()
    return max(
        filter(None, lines), key=lambda line: line.power * line.partial_count**2 / (1 + line.error_cents), default=None
    )


def _fit_plainly(
    peaks: Peaks, near_hz: float, offsets_cents: Floats | None, found_cents: Floats
) -> tuple[float, float, float, int]:
    """The line's start and its error, and the partials' power and count. Fills `found_cents` with their offsets."""
    found_cents[:] = math.nan
    numbers = np.rint(peaks.hz / near_hz)
    peaks_cents = _CENTS_PER_UNIT * ((peaks.hz / (near_hz * np.maximum(numbers, 1))) ** 2 - 1)
    points, power = [], 0.0
    for number in range(1, MOST_PARTIALS + 1):
        along, offset_cents = (number**2 - 1, 0) if offsets_cents is None else (0, offsets_cents[number - 1])
        off_cents = peaks_cents - offset_cents
        near = (numbers == number) & (off_cents > -_REACH_CENTS) & (off_cents < _REACH_CENTS + _SLOPES[-1] * along)
        if near.any():
            top = (peaks.new * near).argmax()
            course = near & (np.abs(peaks_cents - peaks_cents[top]) < _COURSE_CENTS)
            found_cents[number - 1] = np.average(peaks_cents, weights=peaks.new**2 * course)
            error_cents = 2 * _CENTS_PER_UNIT * peaks.error_hz[top] / (number * near_hz)
            # Loudness adds little to a partial's say, and one that lies over older sound has hardly any.
            say = peaks.new[top] ** 0.25 * (peaks.new[top] / peaks.amplitude[top]) ** 2
            points.append((along, found_cents[number - 1] - offset_cents, error_cents**2, say))
            power += float(peaks.amplitude**2 @ course)
    if not points:
        return 0.0, 0.0, 0.0, 0
    start_cents, error_cents = agreed_start(*np.array(points).T)
    found_cents[:] = (found_cents - start_cents) / (1 + start_cents / _CENTS_PER_UNIT)
    return start_cents, error_cents, power, len(points)


def agreed_start(along: Floats, cents: Floats, variances: Floats, says: Floats) -> tuple[float, float]:
    """Where the line through most of the points starts, and the standard error of that."""
    # Each slope is tried through each point. Of lines that are as good, the flattest wins.
    starts, widths = cents - _SLOPES[:, None] * along, _STRAY_CENTS**2 + variances
    support = (says / (widths + (starts[:, :, None] - starts[:, None, :]) ** 2)).sum(axis=2)
    best = np.unravel_index((support * (1 - 1e-6 * _SLOPES[:, None])).argmax(), support.shape)
    start, slope = starts[best], _SLOPES[best[0]]
    for _ in range(3):  # reweighted least squares
        squares = (cents - start - slope * along) ** 2
        trust = says / (1 + squares / widths) ** 2
        doubts = variances + trust @ squares / trust.sum()
        shares = trust / doubts / (trust / doubts).sum()
        middle = shares @ along
        slope_shares = shares * (along - middle)
        slope_shares /= shares @ (along - middle) ** 2 + shares**2 @ doubts / _SLOPE_DOUBT**2
        slope = min(max(slope_shares @ cents, 0), _SLOPES[-1])
        start = shares @ cents - slope * middle
    squares = np.minimum((cents - start - slope * along) ** 2, 4 * widths)
    disagreement = says @ squares / says.sum() * len(cents) / max(len(cents) - 1.5, 0.5)
    return float(start), math.sqrt((shares - middle * slope_shares) ** 2 @ np.maximum(variances, disagreement))
