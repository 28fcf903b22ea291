"""A string that has slipped so far from its course that it sounds a note of its own, and no longer beats with it."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from akort.dsp.plucks.beats import Spread
from akort.dsp.plucks.partials import CENTS_PER_RATIO, likeliest_line, partial_numbers
from akort.dsp.plucks.spectra import PluckSpectrum
from akort.music.pitch import cents_between, transpose

_OFFSETS_CENTS = np.arange(-250.0, 251)
_NEAREST_CENTS = 35.0  # nearer strings are found by their beats
_OWN_CENTS = 10.0  # either way, within which a partial's top is looked for
_SMOOTHING = np.hanning(9) / 4
_MOST_PARTIALS, _FEWEST_PARTIALS = 8, 3
_SKIRT_HZ = 12.0  # a partial hides whatever lies this near to it
_FLOOR_DB = -40.0
_SAME_GAP_CENTS = 5.0
_NEARER_CENTS = 3.0  # than the measurement can be out

# Against the course's own partials, one string of three is at about -4 dB, and other people's notes reach -11.
_SURE_DB, _SUSPECT_DB = -10.0, -14.0
_LEAST_CONTRAST_DB = 12.0  # over the other offsets


class Slip(NamedTuple):
    cents: float
    """From the pitch that the pluck was given."""
    is_sure: bool


def find_slip(spectrum: PluckSpectrum, hz: float) -> Slip | None:
    """A second row of partials, which began with the pluck and keeps one distance from the first."""
    highest_hz = len(spectrum.new) * spectrum.bin_hz * np.exp(-_OFFSETS_CENTS[-1] / CENTS_PER_RATIO)
    number = partial_numbers(hz, highest_hz, _MOST_PARTIALS)[:, None]
    start_cents, stretch = likeliest_line(spectrum, hz)
    own_hz = number * hz * np.exp((start_cents + stretch * (number**2 - 1)) / CENTS_PER_RATIO)
    places_hz = own_hz * np.exp(_OFFSETS_CENTS / CENTS_PER_RATIO)
    level_db = 10 * np.log10(spectrum.new.take(np.rint(places_hz / spectrum.bin_hz).astype(int), mode="clip"))
    level_db -= level_db[:, np.abs(_OFFSETS_CENTS) < _OWN_CENTS].max(axis=1, keepdims=True)
    in_sight = np.abs(np.abs(places_hz - own_hz) - hz / 2) < hz / 2 - _SKIRT_HZ
    witnesses = in_sight.sum(axis=0)
    mean_db = (np.clip(level_db, _FLOOR_DB, 0) * in_sight).sum(axis=0) / np.maximum(witnesses, 1)
    mean_db = np.convolve(mean_db, _SMOOTHING, "valid")
    inner = slice(len(_SMOOTHING) // 2, -(len(_SMOOTHING) // 2))
    offsets_cents = _OFFSETS_CENTS[inner]
    searched = (np.abs(offsets_cents) >= _NEAREST_CENTS) & (witnesses[inner] >= _FEWEST_PARTIALS)
    tops = np.flatnonzero(searched[1:-1] & (mean_db[1:-1] > mean_db[:-2]) & (mean_db[1:-1] >= mean_db[2:])) + 1
    if not len(tops):
        return None
    top = tops[mean_db[tops].argmax()]
    if mean_db[top] < max(_SUSPECT_DB, float(np.median(mean_db[searched])) + _LEAST_CONTRAST_DB):
        return None
    return Slip(float(offsets_cents[top]), bool(mean_db[top] > _SURE_DB))


def course_and_slip(hz: float, slip: Slip | None, expected_hz: Sequence[float]) -> tuple[float, Slip | None]:
    """The slipped string may be the loudest. Of two notes, the course's is the one that is where a course should be."""
    if slip is None or not slip.is_sure or not len(expected_hz):
        return hz, slip
    other_hz = transpose(hz, slip.cents)
    off, other_off = (min(abs(cents_between(each, near_hz)) for near_hz in expected_hz) for each in (hz, other_hz))
    return (other_hz, Slip(-slip.cents, is_sure=True)) if other_off < off - _NEARER_CENTS else (hz, slip)


def with_slip(spread: Spread | None, slip: Slip | None, hz: float) -> Spread | None:
    """The spread of the whole course, from that of the strings which still beat."""
    if slip is None or (spread and spread.cents > abs(slip.cents) - _SAME_GAP_CENTS):
        return spread
    if not slip.is_sure:
        return spread if spread and not spread.is_clean else None
    slipped_hz = transpose(hz, slip.cents)
    if spread and spread.strings_hz:
        strings_hz = tuple(sorted((*spread.strings_hz, slipped_hz)))
        cents = cents_between(strings_hz[-1], strings_hz[0])
        return Spread(cents, strings_hz[-1] - strings_hz[0], strings_hz)
    return Spread(abs(slip.cents), abs(slipped_hz - hz), None)
