"""The stretches of a pitch track that hold one pitch (Bozkurt 2012), judged on the vibrato's centre."""

from collections import deque
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from scipy import ndimage

from akort.dsp.arrays import Floats, Ints, runs
from akort.music.pitch import A4_HZ, transpose
from akort_host.tracking.track import Track

MAX_DEVIATION_CENTS = 25.0
MIN_DURATION_S = 0.25

_VIBRATO_CYCLE_S = 0.23  # the slowest vibrato, a little over 4 Hz
_WIDEST_VIBRATO_CENTS = 170.0
_LEAP_CENTS = 70.0  # from one window to the next
_ATTACK_RISE = 1.6
_ATTACK_S = 0.03
_SMALLEST_STEP_CENTS = 12.0


@dataclass(frozen=True)
class Take:
    """One occasion on which a pitch was held."""

    start_s: float
    end_s: float
    cents: float
    """From A4."""
    wobble_cents: float
    """The RMS of the pitch about its middle, vibrato included."""
    confidence: float
    level: float

    @property
    def duration_s(self) -> float:
        return self.end_s - self.start_s

    @property
    def hz(self) -> float:
        return transpose(A4_HZ, self.cents)


def find_takes(
    track: Track, max_deviation_cents: float = MAX_DEVIATION_CENTS, min_duration_s: float = MIN_DURATION_S
) -> list[Take]:
    """Every stretch whose centre line spans at most `max_deviation_cents` for `min_duration_s` or more."""
    cents = 1200 * np.log2(np.where(track.hz > 0, track.hz, A4_HZ) / A4_HZ)
    fewest = max(2, round(min_duration_s / track.hop_s))
    takes = []
    for first, last in _unbroken(track, cents):
        if last - first < fewest:
            continue
        centre = centre_line(cents[first:last], track.hop_s)
        for start, stop in _steady_spans(centre, max_deviation_cents, fewest):
            span = slice(first + start, first + stop)
            middle = _median(centre[start:stop])
            wobble = float(np.sqrt(np.mean((cents[span] - middle) ** 2)))
            times_s = (span.start * track.hop_s, span.stop * track.hop_s)
            takes.append(
                Take(*times_s, middle, wobble, float(track.confidence[span].mean()), float(track.level[span].mean()))
            )
    return takes


def centre_line(cents: Floats, hop_s: float) -> Floats:
    """Midway between the pitch's upper and lower envelopes; NaN where they are too far apart for vibrato.

    Unlike an average, this flattens vibrato without smearing the steps and slides between notes.
    """
    size = round(_VIBRATO_CYCLE_S / hop_s) | 1
    before, after = np.concatenate((cents[:1], cents[:-1])), np.concatenate((cents[1:], cents[-1:]))
    smooth = np.maximum(np.minimum(before, after), np.minimum(np.maximum(before, after), cents))  # a median of three
    upper = ndimage.minimum_filter1d(ndimage.maximum_filter1d(smooth, size), size)
    lower = ndimage.maximum_filter1d(ndimage.minimum_filter1d(smooth, size), size)
    return np.where(upper - lower <= _WIDEST_VIBRATO_CENTS, (upper + lower) / 2, np.nan)


def _unbroken(track: Track, cents: Floats) -> Iterator[tuple[int, int]]:
    """Spans of the track with no silence, leap or fresh attack inside."""
    lag = round(_ATTACK_S / track.hop_s)
    earlier = np.r_[np.zeros(lag), ndimage.maximum_filter1d(track.level, 3)][: len(cents)]
    joined = (track.hz > 0) & (track.level < _ATTACK_RISE * earlier)
    joined[1:] &= np.abs(np.diff(cents)) < _LEAP_CENTS
    yield from runs(joined)


def _steady_spans(centre: Floats, max_deviation_cents: float, fewest: int) -> list[tuple[int, int]]:
    """Non-overlapping steady spans, the longest chosen first so that a slide cannot eat a note's start."""
    all_steady = centre.max() - centre.min() <= max_deviation_cents
    reach = np.full(len(centre), len(centre)) if all_steady else _reach(centre.tolist(), max_deviation_cents)
    starts = np.arange(len(centre))
    spans = []
    while (length := reach - starts).max() >= fewest:
        start = int(length.argmax())
        stop = int(reach[start])
        reach[start:stop] = starts[start:stop]
        reach[:start] = np.minimum(reach[:start], start)
        edges = [start, *(start + step for step in _steps(centre[start:stop], fewest)), stop]
        spans += [_trimmed(centre, *span, fewest) for span in pairwise(edges) if span[1] - span[0] >= fewest]
    return sorted(spans)


def _reach(values: list[float], limit: float) -> Ints:
    """For each start, the end of the longest span whose values lie within `limit` of each other."""
    reach = np.full(len(values), len(values))
    highs: deque[int] = deque()
    lows: deque[int] = deque()
    start = 0
    for stop, value in enumerate(values):
        while start < stop and not (values[highs[0]] - value <= limit and value - values[lows[0]] <= limit):
            reach[start] = stop
            start += 1
            for extremes in (highs, lows):
                if extremes[0] < start:
                    extremes.popleft()
        while highs and values[highs[-1]] <= value:
            highs.pop()
        while lows and values[lows[-1]] >= value:
            lows.pop()
        highs.append(stop)
        lows.append(stop)
    return reach


def _steps(centre: Floats, fewest: int) -> list[int]:
    """Where a span steps cleanly between two pitches that are closer than the allowed deviation."""
    if len(centre) < 2 * fewest or centre.max() - centre.min() < _SMALLEST_STEP_CENTS:
        return []
    middle = (centre.max() + centre.min()) / 2
    high = centre > middle
    if high.all() or not high.any():
        return []
    levels = np.where(high, _median(centre[high]), _median(centre[~high]))
    step_cents = float(np.ptp(levels))
    if step_cents < _SMALLEST_STEP_CENTS or np.percentile(np.abs(centre - levels), 80) > step_cents / 10:
        return []
    return (np.flatnonzero(np.diff(high)) + 1).tolist()


def _trimmed(centre: Floats, start: int, stop: int, fewest: int) -> tuple[int, int]:
    """A span without the ends of slides, as long as it stays long enough."""
    offset = np.abs(centre[start:stop] - _median(centre[start:stop]))
    close = np.flatnonzero(offset <= 2 + 4 * _median(offset))
    return (start + int(close[0]), start + int(close[-1]) + 1) if close[-1] - close[0] + 1 >= fewest else (start, stop)


def _median(values: Floats) -> float:
    """numpy's takes ten times as long on so few values."""
    ordered = np.sort(values)
    return float(ordered[len(ordered) // 2] + ordered[(len(ordered) - 1) // 2]) / 2
