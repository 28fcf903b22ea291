"""Telling vibrato from melody, and finding the line that it swings about."""

import numpy as np
from scipy import ndimage

from akort.dsp.arrays import Floats

_SWING_S = (0.045, 0.14)  # half a cycle, at 11 down to 3.6 Hz
_SWING_CENTS = (12.0, 220.0)  # less is a steady note, and more is a trill
_STEEPEST = 2.3  # times a swing's mean slope. A sine reaches 1.57, and a step between two plucked notes far more
_LEAN = 0.4  # how far a swing's middle may lie from the next one's, as a share of the smaller swing
_FEWEST_SWINGS = 3  # two are only a visit to the next note
_SMOOTHING_S = 0.012


def centre_line(cents: Floats, hop_s: float) -> Floats:
    """The pitch with its vibrato flattened. Steps, slides and quick notes stay as they are, and so does NaN.

    An average would smear notes of a tenth of a second into their neighbours. So vibrato is found first, as
    a run of even swings between turning points, and only there is the pitch replaced by the swings' middles.
    """
    slopes = np.diff(ndimage.gaussian_filter1d(cents, _SMOOTHING_S / hop_s, truncate=2))
    turns = np.flatnonzero(slopes[1:] * slopes[:-1] < 0) + 1
    if len(turns) <= _FEWEST_SWINGS:
        return cents
    counts, extents = np.diff(turns), np.abs(np.diff(cents[turns]))
    middles = (cents[turns[1:]] + cents[turns[:-1]]) / 2
    steepest = np.maximum.reduceat(np.abs(np.diff(cents)), turns)[:-1]  # NaN across a rest
    timely = (counts * hop_s >= _SWING_S[0]) & (counts * hop_s <= _SWING_S[1])
    swinging = (
        timely & (extents > _SWING_CENTS[0]) & (extents < _SWING_CENTS[1]) & (steepest * counts < _STEEPEST * extents)
    )
    even = np.abs(np.diff(middles)) < _LEAN * np.minimum(extents[1:], extents[:-1])
    linked = ndimage.binary_opening(swinging[1:] & swinging[:-1] & even, np.ones(_FEWEST_SWINGS - 1))
    if not linked.any():
        return cents
    in_vibrato = np.zeros(len(cents), dtype=bool)
    in_vibrato[turns[0] : turns[-1]] = np.repeat(np.r_[linked, False] | np.r_[False, linked], counts)
    # Each turn between two linked swings gives the middle of a whole cycle. A window takes the nearest.
    places, centres = turns[1:-1][linked], ((middles[1:] + middles[:-1]) / 2)[linked]
    nearest = np.searchsorted((places[1:] + places[:-1]) / 2, np.arange(len(cents)))
    return np.where(in_vibrato, centres[nearest], cents)
