"""Which note was plucked, and its pitch from its partials."""

from collections.abc import Sequence

import numpy as np

from akort.dsp.arrays import Floats, Ints
from akort.dsp.pitch import HIGHEST_HZ, LOWEST_HZ
from akort.dsp.plucks.spectra import PluckSpectrum, treble_weight

CENTS_PER_RATIO = 1200 / np.log(2)
MOST_PARTIALS = 12

# Choosing the note.
_PEAK_CELL_HZ = 12.0  # about a main lobe, within which a course's strings count as one peak
_MOST_PEAKS, _SEEDS = 40, 8
_DIVISORS = np.arange(1, 13)  # a kanun's low courses are loudest around their tenth partial
_SCORED_HARMONICS = 20
_HARMONIC_FALL = 0.42  # higher harmonics count for less, so that a subharmonic has to explain more to win
_LOUDNESS_POWER = 0.6  # of amplitude: many partials count for more than one loud one
_REACH_RATIO, _REACH_HZ, _WIDEST_REACH = 0.012, 2.0, 0.14  # from a harmonic's place; the widest is of the fundamental
_EXPECTED_CENTS = 50.0
_EXPECTED_FAVOUR = 1.1  # settles a near tie, and never outvotes a string that is plainly somewhere else

# Measuring it.
_SEARCH_CENTS = np.arange(-60.0, 61)
_SMOOTHING = np.exp(-0.5 * (np.subtract.outer(_SEARCH_CENTS, _SEARCH_CENTS) / 3) ** 2)
_LOBE_HZ = 3.0
_COURSE_CENTS = 6.0  # a partial's centre is taken over about this much, so that it is the course's and not one string's
_STRAY_CENTS = 5.0  # a partial that lies this far from the others' line counts half
_UNSTEADY_HZ = 600.0  # below it a cent is a small part of a lobe, and the body's resonances pull partials about
_CLEAR_OF_NOISE = 100.0  # a partial with this much more power than the median around it counts half
_FIRST_PARTIAL_WEIGHT = 0.3  # on a kanun it lies up to 10 cents from what the others imply
_USUAL_STRETCH, _STRETCH_DOUBT = 0.08, 0.12  # cents for each unit of n² - 1: an oud has 0.03, and a kanun 0.13
_STRETCHES = np.arange(0, 0.36, 0.02)  # up to that of short, thick steel


def plucked_note(spectrum: PluckSpectrum, expected_hz: Sequence[float]) -> float | None:
    """Roughly, the fundamental that best explains the new peaks. Its own partial may be missing."""
    bins = _strongest_peaks(spectrum)
    hz = bins * spectrum.bin_hz
    amplitude = np.sqrt(np.sqrt(spectrum.new[bins] * spectrum.sudden[bins]) * treble_weight(hz))
    candidates = (hz[:_SEEDS, None] / _DIVISORS).ravel()
    candidates = candidates[candidates >= LOWEST_HZ, None]
    if not len(candidates):
        return None
    number = np.maximum(np.rint(hz / candidates), 1)
    miss = (hz / candidates - number) / np.minimum(_REACH_RATIO * number + _REACH_HZ / candidates, _WIDEST_REACH)
    fit = np.maximum(1 - miss * miss, 0) * (number <= _SCORED_HARMONICS)
    score = (fit * number**-_HARMONIC_FALL) @ amplitude**_LOUDNESS_POWER
    off_cents = CENTS_PER_RATIO * np.abs(np.log(candidates / np.array(expected_hz))).min(axis=1, initial=np.inf)
    best = (score * np.where(off_cents < _EXPECTED_CENTS, _EXPECTED_FAVOUR, 1)).argmax()
    weight = fit[best] * amplitude**2 / number[best]
    rough_hz = float(weight @ (hz / number[best]) / weight.sum())
    return rough_hz if rough_hz <= HIGHEST_HZ else None


def _strongest_peaks(spectrum: PluckSpectrum) -> Ints:
    """Their bins, strongest first."""
    power, cell = spectrum.new, round(_PEAK_CELL_HZ / spectrum.bin_hz)
    cells = power[: len(power) // cell * cell].reshape(-1, cell)
    bins = cells.argmax(axis=1) + cell * np.arange(len(cells))
    bins = bins[(bins * spectrum.bin_hz >= LOWEST_HZ) & (bins < len(power) - cell)]
    bins = bins[power[bins] >= power[bins[:, None] + np.arange(-cell, cell + 1)].max(axis=1)]
    strongest: Ints = bins[np.argsort(-power[bins] * treble_weight(bins * spectrum.bin_hz))[:_MOST_PEAKS]]
    return strongest


def partial_numbers(hz: float, highest_hz: float, most: int = MOST_PARTIALS) -> Ints:
    """Those that lie under `highest_hz`, with room to be sharp."""
    return np.arange(1, max(1, min(most, int(highest_hz / (1.04 * hz)))) + 1)


def in_cents(power: Floats, bin_hz: float, rough_hz: float) -> Floats:
    """A row of amplitudes for each partial, on one axis with a step of a cent and `rough_hz` in its middle."""
    places = np.outer(partial_numbers(rough_hz, len(power) * bin_hz), np.exp(_SEARCH_CENTS / CENTS_PER_RATIO))
    return np.sqrt(power.take(np.rint(places * (rough_hz / bin_hz)).astype(int), mode="clip"))


def first_partial_hz(spectrum: PluckSpectrum, rough_hz: float) -> float:
    """The first partial's frequency as all the partials imply it. One that lies over older sound counts for little."""
    number = partial_numbers(rough_hz, len(spectrum.new) * spectrum.bin_hz)
    start_cents, stretch = likeliest_line(spectrum, rough_hz)
    trust = np.where(number == 1, _FIRST_PARTIAL_WEIGHT, 1) / (1 + (_UNSTEADY_HZ / (number * rough_hz)) ** 2)
    trust *= _clearness(spectrum, number * rough_hz, rough_hz)
    for _ in range(4):
        line_cents = start_cents + stretch * (number**2 - 1)
        hz, power, new_share = _centres(spectrum, number * rough_hz * np.exp(line_cents / CENTS_PER_RATIO))
        cents = CENTS_PER_RATIO * np.log(hz / (number * rough_hz))
        start_cents, stretch = stiff_line(number, cents, trust * power**0.25 * new_share**2, line_cents)
    return float(rough_hz * np.exp(start_cents / CENTS_PER_RATIO))


def likeliest_line(spectrum: PluckSpectrum, rough_hz: float) -> tuple[float, float]:
    """The cents and the stretch at which the partials add up highest."""
    rows = np.sqrt(in_cents(spectrum.new, spectrum.bin_hz, rough_hz)) @ _SMOOTHING
    number, starts = np.arange(1, len(rows) + 1), np.arange(len(_SEARCH_CENTS) * 2 // 3)
    shifts = np.rint(np.outer(_STRETCHES, number**2 - 1)).astype(int)
    sums = rows[number[:, None] - 1, np.minimum(shifts[:, :, None] + starts, rows.shape[1] - 1)].sum(axis=1)
    stretch, start = np.unravel_index(sums.argmax(), sums.shape)
    return float(_SEARCH_CENTS[start]), float(_STRETCHES[stretch])


def _clearness(spectrum: PluckSpectrum, partials_hz: Floats, spacing_hz: float) -> Floats:
    """From 0 for a partial that is missing or lost in noise, to 1."""
    places = (partials_hz[:, None] + spacing_hz * np.linspace(-0.5, 0.5, 161)) / spectrum.bin_hz
    power = np.sort(spectrum.whole.take(np.rint(places).astype(int), mode="clip"))
    clearness: Floats = 1 / (1 + (_CLEAR_OF_NOISE * power[:, 80] / power[:, -1]) ** 2)
    return clearness


def _centres(spectrum: PluckSpectrum, near_hz: Floats) -> tuple[Floats, Floats, Floats]:
    """The middle of the power about each frequency; the new power there, and its share of all."""
    width_hz = np.hypot(_LOBE_HZ, near_hz * (_COURSE_CENTS / CENTS_PER_RATIO))[:, None]
    reach = int(3 * width_hz.max() / spectrum.bin_hz) + 4
    bins = np.rint(near_hz / spectrum.bin_hz).astype(int)[:, None] + np.arange(-reach, reach + 1)
    hz, new, whole = bins * spectrum.bin_hz, *(each.take(bins, mode="clip") for each in (spectrum.new, spectrum.whole))
    for _ in range(3):
        nearness = np.exp(-0.5 * ((hz - near_hz[:, None]) / width_hz) ** 2)
        near_hz = (nearness * whole * hz).sum(axis=1) / (nearness * whole).sum(axis=1)
    power = (nearness * new).sum(axis=1)
    return near_hz, power, power / (nearness * whole).sum(axis=1)


def stiff_line(number: Ints, cents: Floats, weight: Floats, guess_cents: Floats) -> tuple[float, float]:
    """A stiff string's partial n is sharp by a stretch times n² - 1. Gives the first one's cents, and the stretch.

    The more the partials scatter about `guess_cents`, the less they can say of the stretch, and the usual one holds.
    """
    x, stray = number**2 - 1.0, cents - guess_cents
    weight = weight / (1 + (stray / _STRAY_CENTS) ** 2)
    weight /= weight.sum()
    mean_x, mean_cents = weight @ x, weight @ cents
    prior = weight @ stray**2 / _STRETCH_DOUBT**2 + 1e-9
    covariance, variance = weight @ ((x - mean_x) * (cents - mean_cents)), weight @ (x - mean_x) ** 2
    stretch = min(max(float((covariance + prior * _USUAL_STRETCH) / (variance + prior)), 0.0), float(_STRETCHES[-1]))
    return float(mean_cents - stretch * mean_x), stretch
