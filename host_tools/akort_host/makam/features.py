"""What the makam model sees of a performance, from each pitch that might be its tonic.

Makams that share a scale differ in their seyir, the path that the melody takes. So besides the histogram
of the whole there are those of the opening, of the close, of where phrases rest and of rising and falling
steps; which note follows which; and how high the melody lies as it goes.
"""

from typing import NamedTuple

import numpy as np
from scipy import ndimage

from akort.dsp.arrays import Flags, Floats, runs
from akort.music.pitch import A4_HZ, fold_cents

CANDIDATES = 9
FINE_BINS = 96
"""A row of features opens with the whole performance's pitch classes, in this many bins."""

_FINE, _COARSE = np.arange(FINE_BINS) * 1200 / FINE_BINS, np.arange(36) * 1200 / 36
_HEIGHTS = np.arange(-700, 2000, 100.0)
_REACH = 6000  # cents either side of A4
_NOTE_S = 0.16
_REST_S = 0.2
_SECTIONS = np.array((0.04, 0.1, 0.2, 0.35, 0.55, 0.8))


class Description(NamedTuple):
    tonics_hz: Floats
    features: Floats
    """A row for each."""
    pitched_s: float


def describe(hz: Floats, hop_s: float, tonic_hz: float | None = None) -> Description:
    """From a pitch track with at least one pitch in it; 0 is none. A given tonic is the only candidate."""
    voiced = hz > 0
    cents = np.clip(1200 * np.log2(hz[voiced] / A4_HZ), -_REACH, _REACH - 1).astype(float)
    count, size = len(cents), max(3, round(_NOTE_S / hop_s)) | 1
    steady = ndimage.maximum_filter1d(cents, size) - ndimage.minimum_filter1d(cents, size) < 45
    held, share, from_end_s = 0.15 + steady, np.arange(count) / count, np.arange(count)[::-1] * hop_s

    opening = [held * np.exp(-share / span) for span in (0.05, 0.2)]
    closing = [held * np.exp(-from_end_s / 1.5), held * np.exp(-from_end_s / 6), held * np.exp((share - 1) / 0.15)]
    long = ndimage.uniform_filter1d(steady.astype(float), max(1, round(0.9 / hop_s))) ** 4
    rise = cents[size:] - cents[:-size]
    arrivals, departures = np.r_[np.zeros(size), rise][:count], np.r_[rise, np.zeros(size)][:count]
    steps = [1.0 * (np.abs(way * step - 195) < 135) for step in (arrivals, departures) for way in (1, -1)]
    whole = _folded(cents, held, 7)
    classes = [
        _folded(cents, weights, 16) for weights in (*opening, *closing, _rests(voiced, hop_s) * held, long, *steps)
    ]
    heights = [_unfolded(cents, weights) for weights in (held, *opening)]
    notes = np.array([cents[start:stop].mean() for start, stop in runs(steady)])
    parts = np.split(cents, (count * _SECTIONS).astype(int))
    contour = np.ravel([np.percentile(part if len(part) else cents, (15, 50, 85)) for part in parts])

    def row(tonic: float) -> Floats:
        return np.concatenate(
            [
                1.2 * _rooted(whole, tonic + _FINE),
                *(0.7 * _rooted(histogram, tonic + _COARSE) for histogram in classes),
                *(0.7 * _rooted(histogram, tonic + _REACH + _HEIGHTS) for histogram in heights),
                7 * _moves(notes - tonic),
                np.clip(contour - tonic - 600, -1200, 1200) / 600,
            ]
        )

    tonics = (
        np.array([1200 * np.log2(tonic_hz / A4_HZ)]) if tonic_hz else _tonic_candidates(whole, classes[len(opening)])
    )
    lowest = float(np.median(cents)) - 1100  # a karar lies low in the melody's range
    tonics = lowest + (tonics - lowest) % 1200
    rows = np.array([row(tonic) for tonic in tonics], dtype=np.float32)
    return Description(A4_HZ * 2 ** (tonics / 1200), rows, count * hop_s)


def _folded(cents: Floats, weights: Floats, blur_cents: float) -> Floats:
    counts = np.bincount(np.floor(cents).astype(int) % 1200, weights + 1e-9, minlength=1200)
    smooth: Floats = ndimage.gaussian_filter1d(counts, blur_cents, mode="wrap") / counts.mean()
    return smooth


def _unfolded(cents: Floats, weights: Floats) -> Floats:
    counts = np.bincount(np.floor(cents).astype(int) + _REACH, weights + 1e-9, minlength=2 * _REACH)
    smooth: Floats = ndimage.gaussian_filter1d(counts, 40) * (1200 / counts.sum())
    return smooth


def _rooted(histogram: Floats, cents: Floats) -> Floats:
    """The square root keeps a rare note from being lost beside a common one."""
    rooted: Floats = np.sqrt(histogram[np.floor(cents).astype(int) % len(histogram)])
    return rooted


def _rests(voiced: Flags, hop_s: float) -> Floats:
    """For each pitch, 1 if it is in the last half second before a pause."""
    resting = np.zeros(len(voiced))
    for start, stop in runs(~np.r_[voiced, False]):
        if (stop - start) * hop_s > _REST_S or stop > len(voiced):
            resting[max(0, start - round(0.5 / hop_s)) : start] = 1
    return resting[voiced]


def _moves(notes_cents: Floats) -> Floats:
    """How often each semitone is followed by each other within a fourth."""
    semitones = np.rint(notes_cents / 100).astype(int)
    step = np.diff(semitones)
    near = (np.abs(step) <= 5) & (step != 0)
    counts = np.bincount(semitones[:-1][near] % 12 * 11 + step[near] + 5, minlength=12 * 11)
    moves: Floats = np.sqrt(counts / max(counts.sum(), 1))
    return moves


def _tonic_candidates(whole: Floats, last: Floats) -> Floats:
    """The histogram's main peaks, and the last note."""
    smooth = ndimage.gaussian_filter1d(whole, 8, mode="wrap")
    peaks = np.flatnonzero((smooth == ndimage.maximum_filter1d(smooth, 71, mode="wrap")) & (smooth > 1e-3))
    if np.abs(fold_cents(peaks - last.argmax())).min() > 30:
        peaks = np.r_[peaks, last.argmax()]
    chosen: Floats = peaks[np.argsort(-(smooth + last)[peaks])[:CANDIDATES]] + 0.5
    return chosen
