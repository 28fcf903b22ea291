"""Which note a set of spectral peaks belongs to, and which of the peaks are its partials."""

from typing import NamedTuple

import numpy as np

from akort.dsp import kernel
from akort.dsp.arrays import Floats
from akort.dsp.pitch.peaks import Peaks
from akort.dsp.pitch.stiffness import Partial
from akort.music.pitch import cents_between

MOST_PARTIALS = 12  # above that, stiffness may carry a partial a fifth of the way to the next one's place

_SEEDS = 5  # the strongest peaks; one of them is the note's own even where hum or another string is louder
_DIVISORS = 10  # the loudest partials of a low kanun course may be its ninth and tenth
_SCORED_HARMONICS = 20  # up to 1 kHz for the lowest note, which is where most of its sound lies
# Higher harmonics count for less, so that a subharmonic has to explain more to win.
_HARMONIC_WEIGHT = np.r_[0, np.arange(1, _SCORED_HARMONICS + 1) ** -0.38, 0]
# How far from its place a harmonic may lie, in units of the fundamental: 35 cents, but never so far that
# peaks at random would often fit.
_REACH = np.minimum(0.02 * np.arange(1, _SCORED_HARMONICS + 3), 0.16)
_MATCH_RATIO = 0.015  # 26 cents: room for the guess's error, and well short of a neighbouring string's partial
_STIFFEST = 3e-4  # the stiffness B of a short, thick steel string, which pushes partial n sharp by B·n²/2
_PULL_BINS = 0.8  # how far an unresolved neighbour as loud as a partial moves it
_SAME_NOTE_CENTS = 70.0  # more than a guess's error or a vibrato, and less than a semitone
_GUESS_THRESHOLDS = (_SEEDS, _DIVISORS, _HARMONIC_WEIGHT, _REACH)
_MATCH_THRESHOLDS = (MOST_PARTIALS, _MATCH_RATIO, _STIFFEST, _PULL_BINS)


class Guess(NamedTuple):
    hz: float
    power: float
    """Of the peaks that it explains."""


def is_same_note(hz: float, other_hz: float) -> bool:
    return abs(cents_between(hz, other_hz)) < _SAME_NOTE_CENTS


def is_overtone(hz: float, fundamental_hz: float) -> bool:
    return is_same_note(hz, max(2, round(hz / fundamental_hz)) * fundamental_hz)


def guess_fundamental(hz: Floats, amplitude: Floats, lowest_hz: float) -> Guess | None:
    """The fundamental that best explains the peaks; none if that lies under `lowest_hz`.

    Candidates are the strongest peaks and their subharmonics, so the first partial may be missing. Those beyond
    the tuner's range compete too, or a note out there would pass for the nearest relative that is within it.
    """
    if not len(hz):
        return None
    candidate_hz, fitted_hz, power = _best_fundamental(hz, amplitude)
    return Guess(fitted_hz, power) if fitted_hz and candidate_hz >= lowest_hz else None


def _best_fundamental(hz: Floats, amplitude: Floats) -> tuple[float, float, float]:
    """The winning candidate; where its harmonics place it, or zero if it has none; and their power."""
    if kernel.compiled:
        return kernel.compiled.best_fundamental(hz, amplitude, _GUESS_THRESHOLDS)
    seeds = hz[amplitude.argsort(kind="stable")[: -_SEEDS - 1 : -1]]
    candidates = (seeds[:, None] / np.arange(1, _DIVISORS + 1)).ravel()
    ratio = hz / candidates[:, None]
    number = np.minimum(ratio + 0.5, _SCORED_HARMONICS + 1).astype(np.intp)
    miss = (ratio - number) / _REACH[number]
    fit = np.maximum(1 - miss * miss, 0)
    best = ((fit * _HARMONIC_WEIGHT[number]) @ np.sqrt(amplitude)).argmax()
    power = amplitude * amplitude * (fit[best] > 0)
    # A low harmonic places the note better than a high one, which stiffness has pushed sharp.
    weight = power / np.maximum(number[best], 1) ** 2 * (number[best] > 0)
    total = weight.sum()
    fitted_hz = weight @ (hz / np.maximum(number[best], 1)) / total if total > 0 else 0
    return float(candidates[best]), float(fitted_hz), float(power.sum())


def match_partials(peaks: Peaks, near_hz: float, background: Floats) -> list[Partial]:
    """The partials of a note at about `near_hz`, rising. `background` is older sound under each peak."""
    if kernel.compiled:
        return kernel.compiled.match_partials(
            peaks.hz, peaks.amplitude, peaks.error_hz, background, near_hz, peaks.window_s, _MATCH_THRESHOLDS
        )
    strongest: dict[int, Partial] = {}
    amplitudes: dict[int, float] = {}
    columns = (peaks.hz.tolist(), peaks.amplitude.tolist(), peaks.error_hz.tolist(), background.tolist())
    for hz, amplitude, error_hz, older in zip(*columns, strict=True):
        number = round(hz / near_hz)
        if not 1 <= number <= MOST_PARTIALS:
            continue
        fits = -_MATCH_RATIO < hz / near_hz / number - 1 < _MATCH_RATIO + _STIFFEST / 2 * number * number
        if fits and amplitude > amplitudes.get(number, 0):
            amplitudes[number] = amplitude
            strongest[number] = (number, hz, amplitude, error_hz, older / amplitude * _PULL_BINS / peaks.window_s)
    return list(strongest.values())
