"""Which note a window's peaks belong to."""

from typing import NamedTuple

import numpy as np

from akort.dsp import kernel
from akort.dsp.arrays import Floats
from akort.dsp.pitch.peaks import Peaks
from akort.music.pitch import cents_between

# The range of 30 to 2000 Hz, and a semitone or so more for a string at either end that is out of tune.
LOWEST_HZ, HIGHEST_HZ = 28.0, 2150.0
SAME_NOTE_CENTS = 50.0
"""Two pitches that are nearer than this are one note: half of a scale's smallest step, and more than a peg's turn."""

_SEEDS = 5  # the strongest peaks; one of them is the note's own even where hum or another string is louder
_DIVISORS = 16  # when a low string is plucked again, its highest partials may be all that is new
_SCORED_HARMONICS = 20
# Higher harmonics count for less, so that a subharmonic has to explain more to win.
_HARMONIC_WEIGHT = np.r_[0, np.arange(1, _SCORED_HARMONICS + 1) ** -0.38, 0]
# How far from its place a harmonic may lie, in units of the fundamental: 35 cents, but never so far that
# peaks at random would often fit.
_REACH = np.minimum(0.02 * np.arange(1, _SCORED_HARMONICS + 3), 0.16)
_EXPECTED_FAVOUR = 1.1  # settles a near tie, and never outvotes a string that is plainly somewhere else
_KERNEL_THRESHOLDS = (_SEEDS, _DIVISORS, _HARMONIC_WEIGHT, _REACH, _EXPECTED_FAVOUR)
NO_PITCHES: Floats = np.zeros(0)


class Guess(NamedTuple):
    hz: float
    power: float
    """The new power of the peaks that it explains."""


def is_same_note(hz: float, other_hz: float) -> bool:
    return abs(cents_between(hz, other_hz)) < SAME_NOTE_CENTS


def is_overtone(hz: float, fundamental_hz: float) -> bool:
    return is_same_note(hz, max(2, round(hz / fundamental_hz)) * fundamental_hz)


def guess_fundamental(peaks: Peaks, expected_hz: Floats = NO_PITCHES) -> Guess | None:
    """The fundamental that best explains what is new in the peaks.

    Candidates are the strongest peaks and their subharmonics, so the first partial may be missing. Those beyond
    the tuner's range compete too, or a note out there would pass for the nearest relative that is within it.
    """
    if not len(peaks.hz):
        return None
    if kernel.compiled:
        hz, power = kernel.compiled.best_fundamental(peaks.rows, expected_hz, _KERNEL_THRESHOLDS)
    else:
        hz, power = _best_fundamental(peaks.hz, peaks.new, expected_hz)
    return Guess(hz, power) if hz else None


def _best_fundamental(hz: Floats, amplitude: Floats, expected_hz: Floats) -> tuple[float, float]:
    """Where the winning candidate's harmonics place it, or zero if it has none; and their power."""
    seeds = hz[amplitude.argsort(kind="stable")[: -_SEEDS - 1 : -1]]
    candidates = (seeds[:, None] / np.arange(1, _DIVISORS + 1)).ravel()
    ratio = hz / candidates[:, None]
    number = np.minimum(ratio + 0.5, _SCORED_HARMONICS + 1).astype(np.intp)
    miss = (ratio - number) / _REACH[number]
    fit = np.maximum(1 - miss * miss, 0)
    is_expected = (np.abs(candidates[:, None] / expected_hz - 1) < _REACH[0]).any(axis=1)
    best = ((fit * _HARMONIC_WEIGHT[number]) @ np.sqrt(amplitude) * np.where(is_expected, _EXPECTED_FAVOUR, 1)).argmax()
    power = amplitude * amplitude * (fit[best] > 0)
    # A low harmonic places the note better than a high one, which stiffness has pushed sharp.
    weight = np.sqrt(power) / np.maximum(number[best], 1) * (number[best] > 0)
    total = weight.sum()
    fitted_hz = weight @ (hz / np.maximum(number[best], 1)) / total if total > 0 else 0
    return float(fitted_hz), float(power.sum())
