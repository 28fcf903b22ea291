"""How clean a course is, from the beats of its partials.

A real course's partials do not split into sharp lines, since all its strings glide and waver together. Their levels
are free of that: two strings 4 cents apart make partial n swell and fade at 4 cents of its own frequency. So the
spectra of the partials' levels, laid on one axis of cents, have a line at every gap between two strings.
"""

from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from akort.dsp.arrays import Complexes, Floats, Ints, faded, parabola_top
from akort.dsp.pitch.line import Line, agreed_start
from akort.dsp.resample import USABLE_BAND
from akort.music.pitch import cents_between

CLEAN_CENTS = 2.0
"""Strings nearer than this count as one."""

ROUGH_CENTS = 8.0
"""The courses of a kanun that was recorded as in tune measure up to 7."""

_CENTS_PER_RATIO = 1200 / np.log(2)
_MOST_PARTIALS, _HIGHEST_HZ = 16, 9200.0  # the higher a partial, the sooner it shows a slow beat
_STEP_CENTS = 0.2
_GAPS_CENTS = np.arange(0, 50, _STEP_CENTS)  # further apart than this, two strings are heard as two notes
_POINTS = 512  # of each partial's course in time: 350 a second or more
_EDGE_S = 0.025
_SHORTEST_S = 0.25
_SEARCH_RATIO = 0.015  # how far a partial may lie from the line
_BAND_RATIO, _NARROWEST_BAND_HZ, _WIDEST_BAND = 0.035, 25.0, 0.45  # either way; the widest is of the fundamental

_CLICK_S = 0.12  # until then, what lies between the partials is the pluck's own noise

_LIVE_DB = 40.0  # under its loudest, the course has died or been damped
_CLEAR_OF_NOISE = 10.0  # a partial with this much more power than the noise in its band counts half
_FEWEST_BEATS = 0.7  # a slower beat than this in the time heard cannot be told from the decay
_ENOUGH_PARTIALS, _ENOUGH_IN_A_CROWD = 2.0, 4.0  # each counted by how clear it stands
_WITNESSED_SHARE, _LONG_SHARE = 0.15, 0.1  # of those: must be able to show a gap; to show the narrowest
_CROWDED_SHARE = 0.1  # of a course's power between its partials: others' notes then beat with it as its own would

# Depths of beating. Two of three equal strings reach 0.67, and a room or one string's own swing about 0.2.
# Strings that waver each in its own way spread a line out, but at wide gaps a clean course has less of its own.
_FAINTEST_LINES = ((12.0, 22.0), (0.3, 0.2))  # at two gaps, in cents
_FAINTEST_DOUBTED_LINE = 0.4
_FAINTEST_HUMP, _HUMP_EDGE = 0.42, 0.8  # the second is a share of its top
_LINE_OVER_VALLEY, _SHARP_OVER_VALLEY = 1.5, 1.8  # for a line to count; for strings to be placed by it
_GAP_SLACK_CENTS = 1.0
_MIRROR_MARGIN = 1.1


@dataclass(frozen=True)
class Spread:
    cents: float
    """From the course's lowest string to its highest."""
    beat_hz: float
    """Of those two strings' first partials."""
    strings_hz: tuple[float, ...] | None
    """Each string that differs, rising; none where the sound does not show them."""
    is_sure: bool = False
    """Whether it rang long, clear of other sound, and any beats were deep."""

    @property
    def is_clean(self) -> bool:
        return self.cents < CLEAN_CENTS

    @property
    def is_rough(self) -> bool:
        return self.cents > ROUGH_CENTS


@dataclass(frozen=True)
class PartialBands:
    """Each partial of a pluck on its own, brought down to about 0 Hz: a row for each."""

    course_hz: float
    numbers: Ints
    hz: Floats
    series: Complexes
    rate_hz: float
    noise_power: Floats
    band_hz: Floats

    @classmethod
    def of(cls, samples: Floats, rate_hz: float, line: Line) -> "PartialBands | None":
        """None if the sound is too short."""
        if len(samples) < (_SHORTEST_S + 2 * _EDGE_S) * rate_hz:
            return None
        course_hz, highest_hz = line.hz, min(_HIGHEST_HZ, USABLE_BAND * rate_hz)
        numbers = np.arange(1, np.clip(highest_hz // course_hz, 1, _MOST_PARTIALS) + 1, dtype=int)
        size = 1 << len(samples).bit_length()
        bins, bin_hz = np.fft.rfft(faded(samples, round(_EDGE_S / 5 * rate_hz)), size), rate_hz / size
        centres = np.array([[_middle_bin(bins, place)] for place in line.places_hz(numbers) / bin_hz])
        band_hz = np.minimum(np.maximum(_BAND_RATIO * centres * bin_hz, _NARROWEST_BAND_HZ), _WIDEST_BAND * course_hz)
        band_hz = np.minimum(band_hz, _POINTS / 2 * bin_hz)
        offsets = np.fft.fftfreq(_POINTS, 1 / _POINTS).astype(int)
        gain = np.clip(3 * (1 - np.abs(offsets) * bin_hz / band_hz), 0, 1)
        series = np.fft.ifft(bins.take(centres + offsets, mode="clip") * gain)
        edge = round(_EDGE_S * _POINTS * bin_hz)
        kept = slice(edge, len(samples) * _POINTS // size - edge)
        series = series[:, kept]
        spacing = course_hz / bin_hz
        gap = np.clip(3 * (1 - np.abs(offsets) / min(0.3 * spacing, _POINTS / 2)), 0, 1)
        between = (
            np.abs(np.fft.ifft(bins.take(centres + round(spacing / 2) + offsets, mode="clip") * gap)[:, kept]) ** 2
        )
        density = between[:, round(_CLICK_S * _POINTS * bin_hz) :].mean(axis=1) / (gap @ gap)
        density = (density + np.r_[density[0], density[:-1]]) / 2
        noise_power = (density * (gain**2).sum(axis=1))[:, None]
        return cls(
            course_hz,
            numbers,
            centres * bin_hz,
            series[:, : _live_count(series)],
            _POINTS * bin_hz,
            noise_power,
            band_hz,
        )

    @property
    def is_crowded(self) -> bool:
        return bool(np.median(self.noise_power[:8, 0] / (np.abs(self.series[:8]) ** 2).mean(axis=1)) > _CROWDED_SHARE)


def _middle_bin(bins: Complexes, place: float) -> int:
    """Of the power near a place."""
    low = int(place * (1 - _SEARCH_RATIO))
    power = np.abs(bins[low : int(place * (1 + _SEARCH_RATIO)) + 2]) ** 2 + 1e-30
    return low + round(float(power @ np.arange(len(power)) / power.sum()))


def _live_count(series: Complexes) -> int:
    power = (np.abs(series) ** 2).sum(axis=0)
    return int(np.flatnonzero(power >= power.max() * 10 ** (-_LIVE_DB / 10))[-1]) + 1


class _Gap(NamedTuple):
    cents: float
    depth: float
    sharpness: float
    """How many times higher it is than the valleys that part it from the rest."""


def with_far_string(spread: Spread | None, course_hz: float, far_hz: float) -> Spread:
    """The spread of the whole course, from that of the strings which still beat."""
    far_cents = abs(cents_between(far_hz, course_hz))
    if spread and spread.cents > far_cents - ROUGH_CENTS:
        return spread  # it beats with them all the same
    if not (spread and spread.strings_hz):
        return Spread(far_cents, abs(far_hz - course_hz), None)
    strings_hz = tuple(sorted((*spread.strings_hz, far_hz)))
    return Spread(cents_between(strings_hz[-1], strings_hz[0]), strings_hz[-1] - strings_hz[0], strings_hz)


def spread_of(bands: PartialBands) -> Spread | None:
    """None if the sound is too short or too crowded to tell."""
    if bands.series.shape[1] < _SHORTEST_S * bands.rate_hz:
        return None
    depth, witnesses = _beat_depths(bands)
    if witnesses.max() < (_ENOUGH_IN_A_CROWD if bands.is_crowded else _ENOUGH_PARTIALS):
        return None
    # In a short sound the room's first echoes pass for a slow beat, and a slow beat for the decay.
    heard_long = witnesses[round(CLEAN_CENTS / _STEP_CENTS)] >= _LONG_SHARE * witnesses.max()
    is_plain = heard_long and not bands.is_crowded
    seen = slice(int(np.argmax(witnesses >= _WITNESSED_SHARE * witnesses.max())), None)
    lines = _gaps(_GAPS_CENTS[seen], depth[seen])
    is_deep = not lines or lines[-1].depth > _FAINTEST_DOUBTED_LINE
    if lines and (is_plain or is_deep):
        cents, strings_hz = lines[-1].cents, _strings_hz(bands, lines)
    elif is_plain:
        # Strings that lie within a few cents, and waver, give one hump in place of lines.
        cents = float(_GAPS_CENTS[depth >= max(_FAINTEST_HUMP, _HUMP_EDGE * depth.max())].max(initial=0))
        strings_hz = (bands.course_hz,) if cents < CLEAN_CENTS else None
    else:
        return None
    return Spread(cents, float(bands.course_hz * cents / _CENTS_PER_RATIO), strings_hz, bool(is_plain and is_deep))


def _beat_depths(bands: PartialBands) -> tuple[Floats, Floats]:
    """For each of the gaps, how deeply the partials beat at it, from 0 to 1; and how many of them could show that."""
    power = np.abs(bands.series) ** 2 + 1e-30
    decay = _smooth_decay(power)
    noise = np.maximum(bands.noise_power, decay.max(axis=1, keepdims=True) * 10 ** (-_LIVE_DB / 10))
    clear = 1 / (1 + (_CLEAR_OF_NOISE * noise / decay) ** 2)
    weight = clear * np.hanning(power.shape[1] + 2)[1:-1] ** 0.35 + 1e-12
    total = weight.sum(axis=1, keepdims=True)
    # Power, unlike amplitude or decibels, swings at the gaps between the strings and at none of their multiples.
    spectra = np.abs(np.fft.rfft((power / decay - 1) * weight, 4 * _POINTS)) * (2 / total)
    beats_hz = bands.hz * _GAPS_CENTS / _CENTS_PER_RATIO
    grid_hz = np.fft.rfftfreq(4 * _POINTS, 1 / bands.rate_hz)
    depths = np.array([np.interp(hz, grid_hz, spectrum) for hz, spectrum in zip(beats_hz, spectra, strict=True)])
    heard_s = total**2 / (weight**2).sum(axis=1, keepdims=True) / bands.rate_hz
    say = (
        np.clip(beats_hz * heard_s - _FEWEST_BEATS, 0, 1)
        * (beats_hz < 1.2 * bands.band_hz)
        * (weight * clear).sum(axis=1, keepdims=True)
        / total
    )
    witnesses = say.sum(axis=0)
    # A mean of roots, so that one partial that beats with some other sound does not make a line.
    return ((np.cbrt(depths) * say).sum(axis=0) / (witnesses + 0.13)) ** 3, witnesses


def _smooth_decay(power: Floats) -> Floats:
    """Each row's mean power as it dies away, which is a parabola in decibels. A beat's nulls do not pull it down."""
    basis = np.vander(np.linspace(-1, 1, power.shape[1]), 3)
    fit = np.linalg.solve(basis.T @ basis, basis.T).T
    level = np.log(power) @ fit @ basis.T
    for _ in range(3):
        level += np.minimum(power * np.exp(-level) - 1, 3) @ fit @ basis.T
    decay: Floats = np.exp(level)
    return decay


def _gaps(gaps_cents: Floats, depth: Floats) -> list[_Gap]:
    inner, faintest = depth[1:-1], np.interp(gaps_cents[1:-1], *_FAINTEST_LINES)
    is_top = (inner > depth[:-2]) & (inner >= depth[2:]) & (inner > faintest) & (gaps_cents[1:-1] >= CLEAN_CENTS)
    lines = []
    for top in (np.flatnonzero(is_top) + 1).tolist():
        valley = max(_valley(depth[top::-1]), _valley(depth[top:]), 1e-9)
        if depth[top] > _LINE_OVER_VALLEY * valley:
            shift, _ = parabola_top(depth[top - 1], depth[top], depth[top + 1])
            lines.append(_Gap(float(gaps_cents[top] + shift * _STEP_CENTS), depth[top], depth[top] / valley))
    return lines


def _valley(from_top: Floats) -> float:
    """The lowest point on the way from a peak to anything higher."""
    higher = np.flatnonzero(from_top > from_top[0])
    return float(from_top[: higher[0] if len(higher) else None].min())


def _strings_hz(bands: PartialBands, lines: list[_Gap]) -> tuple[float, ...] | None:
    """The strings whose gaps these lines are, if two or three strings explain them all."""
    *inner, spread = (line.cents for line in lines)
    if len(inner) > 2 or min(line.sharpness for line in lines) < _SHARP_OVER_VALLEY:
        return None
    if len(inner) == 2 and abs(sum(inner) - spread) > _GAP_SLACK_CENTS:
        return None
    # Gaps do not say which is the lower one, but the partials' own spectra do.
    middles = [(inner[0] + spread - inner[-1]) / 2 if len(inner) == 2 else inner[0]] if inner else []
    shapes = [np.array([0, *middles, spread]), np.array([0, *(spread - each for each in middles), spread])]
    (fit, lowest_cents, shape), (other_fit, *_) = sorted(
        ((*_place(bands, shape), shape) for shape in shapes), key=lambda each: -each[0]
    )
    is_lopsided = np.abs(shapes[0] - shapes[1]).max() > _GAP_SLACK_CENTS
    if (is_lopsided and fit < _MIRROR_MARGIN * other_fit) or min(b - a for a, b in pairwise(shape)) < CLEAN_CENTS:
        return None
    return tuple((bands.course_hz * np.exp((lowest_cents + shape) / _CENTS_PER_RATIO)).tolist())


def _place(bands: PartialBands, shape_cents: Floats) -> tuple[float, float]:
    """How well strings of this shape fit the partials' spectra, and the lowest one's cents from the course's pitch."""
    spectra = np.abs(
        np.fft.fft(bands.series * np.hanning(2 * bands.series.shape[1])[bands.series.shape[1] :], 2 * _POINTS)
    )
    spectra /= spectra.max(axis=1, keepdims=True) + 1e-30
    lowest_cents = np.arange(-shape_cents[-1] - 6, 6, 2 * _STEP_CENTS)
    places = bands.hz[:, :, None] * np.expm1((lowest_cents[:, None] + shape_cents) / _CENTS_PER_RATIO)
    bins = np.rint(places * (2 * _POINTS / bands.rate_hz)).astype(int) % (2 * _POINTS)
    fits = spectra[np.arange(len(spectra))[:, None, None], bins].prod(axis=2) ** (1 / len(shape_cents))
    number = bands.numbers
    cents = _CENTS_PER_RATIO * np.log(bands.hz[:, 0] / (number * bands.course_hz)) + lowest_cents[fits.argmax(axis=1)]
    power = (np.abs(bands.series) ** 2).mean(axis=1)
    weight = power / (power + _CLEAR_OF_NOISE * bands.noise_power[:, 0]) * np.minimum(number, 4) + 1e-12
    start_cents, _ = agreed_start(number**2 - 1.0, cents, np.full(len(cents), _STEP_CENTS**2), weight * power**0.25)
    return float(weight @ fits.max(axis=1)), start_cents
