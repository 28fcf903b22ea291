"""Whether a note is sounded at one pitch or at two: a second row of steady partials, in unison or an octave away.

Unlike instruments hardly beat, since one or the other is far the louder at each partial. So the rows are looked for
one after the other, and need have no partial in common.
"""

from typing import NamedTuple

import numpy as np

from akort.dsp.arrays import Flags, Floats
from akort.dsp.pitch.peaks import find_peaks
from akort.music.pitch import OCTAVE_CENTS

WINDOW_S = 0.3  # parts partials that are a comma apart from 700 Hz up, and fits in most notes
WIDEST_GAP_CENTS = 75  # further apart, it is the last perde that still rings

_STEADY_CENTS = 4.0  # from one window to the next; a slide moves further

# Rows: eight partials, of the note or its octave either way, stretched as little as a ney's or as much as a kanun's.
_NUMBERS = np.arange(1, 9)
_STRETCHES = np.array([0, 0.06, 0.12, 0.2])[:, None] * (_NUMBERS**2 - 1)
_SHAPES_CENTS = np.concatenate([OCTAVE_CENTS * (np.log2(_NUMBERS) + octave) + _STRETCHES for octave in (-1, 0, 1)])
_OFFSETS_CENTS = np.arange(-WIDEST_GAP_CENTS, WIDEST_GAP_CENTS + 1)
_PLACES_CENTS = np.rint(_SHAPES_CENTS[:, None] + _OFFSETS_CENTS[:, None]).astype(np.intp)
_GRID_CENTS = np.arange(_PLACES_CENTS.min(), _PLACES_CENTS.max() + 1)
_STRAY_CENTS = 3.0  # as a real string's partials do from their row
_OWN_CENTS = 7.0  # a peak this near to a row's place is that row's
_NARROWEST_GAP_CENTS = 10  # nearer than this, two rows would share their peaks
_FIRST_ROW_PARTIALS, _SECOND_ROW_PARTIALS = 4.0, 3.0  # chance lines up two peaks with ease

# One wavering voice has side lines too, but fills the space between and around them. Two players leave it empty.
_AROUND_CENTS = 25.0
_LOBE_HZ = 1.7 / WINDOW_S  # holds nearly all of a steady partial's power
_CLEAN_SHARE = 0.8


class _PartialRow(NamedTuple):
    partials: float
    """How many were found; one that strays counts for less."""
    offset_cents: int
    places_cents: Floats


class GapFinder:
    """Takes overlapping windows of `WINDOW_S`, one after another."""

    def __init__(self) -> None:
        self._last_hz: Floats = np.zeros(0)

    def gap_cents(self, samples: Floats, rate_hz: float, note_hz: float) -> int | None:
        """Between the two pitches, less any octave. 0 if there is only one, and none if nothing is steady."""
        peaks = find_peaks(samples, rate_hz)
        power, bin_hz = peaks.spectrum**2 + 1e-30, peaks.bin_hz
        last_cents, self._last_hz = _cents(self._last_hz, note_hz), np.sort(peaks.hz)
        peaks_cents = _cents(self._last_hz, note_hz)
        steady_cents = peaks_cents[_distances(peaks_cents, last_cents) < _STEADY_CENTS]
        first = _best_row(steady_cents)
        if first.partials < _FIRST_ROW_PARTIALS:
            return None
        rest_cents = steady_cents[_distances(steady_cents, first.places_cents) > _OWN_CENTS]
        second = _best_row(rest_cents, besides=first)
        gap_cents = abs(second.offset_cents - first.offset_cents)
        if second.partials < _SECOND_ROW_PARTIALS or gap_cents > WIDEST_GAP_CENTS:
            return 0
        found_cents = second.places_cents[_distances(second.places_cents, rest_cents) < _OWN_CENTS]
        middles_cents = found_cents + (first.offset_cents - second.offset_cents) / 2
        bins_hz = np.arange(1, len(power)) * bin_hz
        around = np.abs(_cents(bins_hz, note_hz) - middles_cents[:, None]) < gap_cents / 2 + _AROUND_CENTS
        on_rows = _on_partials(
            bins_hz, note_hz * np.exp2(np.r_[first.places_cents, second.places_cents] / OCTAVE_CENTS)
        )
        is_clean = np.mean((around * on_rows) @ power[1:] / (around @ power[1:])) > _CLEAN_SHARE
        return gap_cents if is_clean else 0


def _best_row(peaks_cents: Floats, besides: _PartialRow | None = None) -> _PartialRow:
    nearness = np.exp(-0.5 * (_distances(_GRID_CENTS.astype(float), peaks_cents) / _STRAY_CENTS) ** 2)
    partials = nearness[_PLACES_CENTS - _GRID_CENTS[0]].sum(axis=2)
    if besides:
        partials[:, np.abs(_OFFSETS_CENTS - besides.offset_cents) < _NARROWEST_GAP_CENTS] = 0
    shape, offset = np.unravel_index(partials.argmax(), partials.shape)
    places_cents = _PLACES_CENTS[shape, offset].astype(float)
    return _PartialRow(float(partials[shape, offset]), int(_OFFSETS_CENTS[offset]), places_cents)


def _on_partials(hz: Floats, partials_hz: Floats) -> Flags:
    """Which frequencies belong to one of the partials."""
    reach_hz = np.maximum(_LOBE_HZ, hz * (2 ** (_OWN_CENTS / OCTAVE_CENTS) - 1))
    belong: Flags = _distances(hz, np.sort(partials_hz)) < reach_hz
    return belong


def _distances(values: Floats, rising: Floats) -> Floats:
    """From each value to the nearest of some others."""
    bounds = np.r_[-np.inf, rising, np.inf]
    above = np.searchsorted(bounds, values)
    distances: Floats = np.minimum(values - bounds[above - 1], bounds[above] - values)
    return distances


def _cents(hz: Floats, reference_hz: float) -> Floats:
    cents: Floats = OCTAVE_CENTS * np.log2(hz / reference_hz)
    return cents
