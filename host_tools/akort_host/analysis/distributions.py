"""How long a performance spends at each pitch, and the peaks of that (Six, Cornelis and Leman, 2013)."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import product

import numpy as np
from scipy import ndimage

from akort.dsp.arrays import Floats
from akort.music.pitch import A4_HZ, fold_cents, transpose
from akort.packs import Histogram
from akort_host.tracking.track import Track

_PACK_STEP_CENTS = 5
_PACK_SMOOTHING_CENTS = 7.5
_WINDOWS_CENTS = (40, 50, 60, 80, 100, 120, 150)
_THRESHOLDS = (0.6, 0.8, 1.0, 1.2)
_FAINTEST_PEAK = 0.04  # of the highest; the height score alone finds peaks in empty stretches too


@dataclass(frozen=True, eq=False)
class PitchHistogram:
    """Seconds at each whole cent, from `lowest_cents` above A4."""

    lowest_cents: int
    seconds: Floats

    @classmethod
    def of_track(cls, track: Track) -> "PitchHistogram":
        cents = np.rint(track.cents[track.hz > 0]).astype(int)
        lowest = (int(cents.min()) if len(cents) else 0) - 100
        return cls(lowest, np.pad(np.bincount(cents - lowest, minlength=1), (0, 100)) * track.hop_s)

    @property
    def cents(self) -> Floats:
        return self.lowest_cents + np.arange(len(self.seconds), dtype=float)

    def smoothed(self, spread_cents: float = 7.0) -> "PitchHistogram":
        """By a Gaussian of this standard deviation."""
        return PitchHistogram(self.lowest_cents, ndimage.gaussian_filter1d(self.seconds, max(spread_cents, 0.01)))

    def folded(self) -> "ClassHistogram":
        return ClassHistogram(np.bincount(self.cents.astype(int) % 1200, self.seconds, minlength=1200).astype(float))


@dataclass(frozen=True, eq=False)
class ClassHistogram:
    """Seconds at each of the octave's 1200 cents, counted from A."""

    seconds: Floats

    @classmethod
    def of_track(cls, track: Track) -> "ClassHistogram":
        return PitchHistogram.of_track(track).folded()

    @classmethod
    def of_pitches(cls, pitches_hz: Sequence[float], spread_cents: float = 12.0) -> "ClassHistogram":
        """A template: a Gaussian at each pitch class, none counting twice."""
        cents = 1200 * np.log2(np.array(pitches_hz, dtype=float) / A4_HZ)
        apart = np.full(1200, np.inf)
        for some in np.array_split(cents, len(cents) // 1000 + 1):  # so that a huge scale takes little memory
            apart = np.minimum(apart, np.abs(fold_cents(np.arange(1200) - some[:, None])).min(axis=0, initial=np.inf))
        return cls(np.exp(-0.5 * (apart / spread_cents) ** 2))

    def smoothed(self, spread_cents: float = 7.0) -> "ClassHistogram":
        """By a Gaussian of this standard deviation, wrapping at the octave."""
        return ClassHistogram(ndimage.gaussian_filter1d(self.seconds, max(spread_cents, 0.01), mode="wrap"))

    def shifted(self, cents: int) -> "ClassHistogram":
        return ClassHistogram(np.roll(self.seconds, cents))

    def from_tonic(self, tonic_hz: float) -> Floats:
        """The same values, counted from the tonic."""
        return np.roll(self.seconds, -round(1200 * np.log2(tonic_hz / A4_HZ)))

    def height_score(self, window_cents: int) -> Floats:
        """Each height's distance above the mean of the window around it, in that window's standard deviations."""
        heights = self.seconds / max(float(self.seconds.max()), 1e-12)
        mean, square = (
            ndimage.uniform_filter1d(values, window_cents | 1, mode="wrap") for values in (heights, heights**2)
        )
        score: Floats = (heights - mean) / np.sqrt(np.maximum(square - mean**2, 1e-9))
        return score

    def peaks_hz(self, window_cents: int | None = None, threshold: float = 1.0) -> list[float]:
        """The pitch classes, in the octave from A4. With no window, those on which most settings agree."""
        if window_cents is None:
            found = Counter(tuple(self.peaks_hz(*setting)) for setting in product(_WINDOWS_CENTS, _THRESHOLDS))
            return list(max(found, key=lambda peaks: (bool(peaks), found[peaks], len(peaks))))
        heights, score = self.seconds, self.height_score(window_cents)
        tops = (
            (heights > np.roll(heights, 1))
            & (heights >= np.roll(heights, -1))
            & (heights > _FAINTEST_PEAK * heights.max())
        )
        peaks: list[int] = []
        for top in sorted(np.flatnonzero(tops & (score >= threshold)).tolist(), key=lambda top: -score[top]):
            if all(abs(fold_cents(top - other)) > window_cents / 2 for other in peaks):
                peaks.append(top)
        return [transpose(A4_HZ, peak) for peak in sorted(peaks)]


def degrees_cents(pitches_hz: Sequence[float], tonic_hz: float) -> list[float]:
    """Pitch classes above a tonic, rising. One just under the tonic counts as the tonic's own."""
    return sorted(float((1200 * np.log2(hz / tonic_hz) + 25) % 1200 - 25) for hz in pitches_hz)


def pack_histogram(tracks: Sequence[Track]) -> Histogram | None:
    """The master's histogram as a pack keeps it; none if nothing in the tracks has a pitch."""
    hz = np.concatenate([track.hz[track.hz > 0] for track in tracks]).astype(float)
    if not len(hz):
        return None
    lowest_hz = round(float(np.percentile(hz, 0.2)) * 0.95, 3)
    steps = np.rint(1200 * np.log2(hz / lowest_hz) / _PACK_STEP_CENTS).astype(int)
    count = int(np.percentile(steps, 99.8)) + 20
    counts = np.bincount(steps[(steps >= 0) & (steps < count)], minlength=count).astype(float)
    smooth = ndimage.gaussian_filter1d(counts, _PACK_SMOOTHING_CENTS / _PACK_STEP_CENTS)
    values = tuple(np.round(smooth / smooth.max(), 3).tolist())
    return Histogram(lowest_hz=lowest_hz, step_cents=_PACK_STEP_CENTS, values=values)
