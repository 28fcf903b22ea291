"""How a performance's pitch and scale change over time."""

import itertools
from dataclasses import dataclass

import numpy as np

from akort.dsp.arrays import Floats
from akort_host.analysis.comparison import overlap
from akort_host.analysis.distributions import ClassHistogram
from akort_host.tracking.track import Track

_WINDOW_S = 12.0
_REACH_CENTS = 30  # from one window to the next
_LEAST_OVERLAP = 0.25
_FEWEST_PITCHED_S = 2.0


@dataclass(frozen=True, eq=False)
class Drift:
    times_s: Floats
    cents: Floats
    """How sharp the music is at each of those times, against its own middle pitch."""

    @property
    def total_cents(self) -> float:
        """From start to end, along the straight line that fits best."""
        return float(np.polyfit(self.times_s, self.cents, 1)[0] * np.ptp(self.times_s)) if len(self.cents) > 2 else 0.0

    def at(self, times_s: Floats) -> Floats:
        return np.interp(times_s, self.times_s, self.cents)

    def taken_out_of(self, track: Track) -> Track:
        return track.shifted(-self.at(track.times_s))


@dataclass(frozen=True)
class Section:
    start_s: float
    end_s: float
    peaks_hz: list[float]
    overlap: float | None
    """With the section before; none for the first."""


def find_drift(track: Track) -> Drift:
    """Each few seconds are slid onto all that came before, so a change of melody is not taken for drift."""
    times_s, drift_cents, so_far, offset = [], [], np.zeros(1200), 0
    shifts = np.arange(-_REACH_CENTS, _REACH_CENTS + 1)
    for start_s in np.arange(0, len(track.hz) * track.hop_s, _WINDOW_S / 2).tolist():
        part = _part(track, start_s, start_s + _WINDOW_S)
        if part.pitched_s < _FEWEST_PITCHED_S:
            continue
        shares = ClassHistogram.of_track(part).smoothed().seconds / part.pitched_s
        if so_far.any():
            moved = shares[(np.arange(1200) + offset + shifts[:, None]) % 1200]
            fits = np.sqrt(moved * (so_far / so_far.sum())).sum(axis=1)
            if fits.max() < _LEAST_OVERLAP or fits.argmax() in (0, len(fits) - 1):
                so_far += np.roll(shares, -offset)
                continue
            offset += int(shifts[fits.argmax()])
        so_far += np.roll(shares, -offset)
        times_s.append(start_s + float(part.times_s[part.hz > 0].mean()))
        drift_cents.append(offset)
    if not times_s:
        return Drift(np.zeros(1), np.zeros(1))
    # The windows' middles stop short of the ends, so the line is carried on to them.
    slope = np.polyfit(times_s, drift_cents, 1)[0] if len(set(times_s)) > 2 else 0.0
    first_s, last_s = track.times_s[track.hz > 0][[0, -1]]
    cents = np.r_[
        drift_cents[0] + slope * (first_s - times_s[0]), drift_cents, drift_cents[-1] + slope * (last_s - times_s[-1])
    ]
    return Drift(np.r_[first_s, times_s, last_s], cents - np.median(cents))


def scale_over_time(track: Track, section_s: float = 30.0) -> list[Section]:
    """The pitch classes of each section. A low overlap marks a change of scale."""
    sections, before = [], None
    total_s = len(track.hz) * track.hop_s
    edges_s = np.linspace(0, total_s, max(1, round(total_s / section_s)) + 1).tolist()
    for start_s, end_s in itertools.pairwise(edges_s):
        if (part := _part(track, start_s, end_s)).pitched_s >= _FEWEST_PITCHED_S:
            histogram = ClassHistogram.of_track(part).smoothed(10)
            sections.append(
                Section(start_s, end_s, histogram.peaks_hz(), None if before is None else overlap(before, histogram))
            )
            before = histogram
    return sections


def _part(track: Track, start_s: float, end_s: float) -> Track:
    span = slice(round(start_s / track.hop_s), round(end_s / track.hop_s))
    return Track(track.hop_s, track.hz[span], track.confidence[span], track.level[span])
