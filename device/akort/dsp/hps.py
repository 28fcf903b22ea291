"""Telling notes apart by their harmonic product spectrum and nearest neighbours (Ozcan and others).

The paper's product is taken over bins 4.4 Hz wide, which cannot part microtonal frets. Here it is taken on
a grid of 5 cents and interpolated, and the feature is its few highest peaks with their strengths.
"""

from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

import numpy as np

from akort.dsp.arrays import Floats, Ints
from akort.dsp.resample import USABLE_BAND

FEATURE_PEAKS = 4
_LOWEST_HZ = 48.0
_STEP_CENTS = 5.0
_GRID_CENTS = np.arange(0, 6600, _STEP_CENTS)
_WEIGHTS = np.arange(1, 9) ** -0.4  # or a pure tone would fit each of its subharmonics as well
_FLOOR = 0.02
_SIZE = 8192
_LIKENESS_CENTS = 30.0
_SECOND_OPINION = 1.5
_NEIGHBOURS = 3


class Feature(NamedTuple):
    """The product's peaks, highest first."""

    hz: Floats
    strength: Floats
    """The highest has 1."""


def spectrum_of(samples: Floats) -> Floats:
    """Magnitudes, scaled so that a sinusoid's peak is its amplitude."""
    window = np.hanning(len(samples))
    spectrum: Floats = np.abs(np.fft.rfft((samples - samples.mean()) * window, _SIZE)) * (2 / window.sum())
    return spectrum


@cache
def _harmonic_bins(rate_hz: float) -> tuple[Ints, Floats]:
    """For each harmonic of each pitch of the grid, the bin below it and the way to the next."""
    hz = np.outer(np.arange(1, len(_WEIGHTS) + 1), _LOWEST_HZ * 2 ** (_GRID_CENTS / 1200))
    place = np.where(hz < USABLE_BAND * rate_hz, hz * _SIZE / rate_hz, 0)
    return place.astype(np.intp), place % 1


def product_feature(spectrum: Floats, rate_hz: float, likely_hz: float | None = None) -> Feature:
    """The feature of a spectrum from `spectrum_of`. A second opinion, `likely_hz`, settles a close call."""
    level = np.log1p(spectrum / (_FLOOR * spectrum.max() + 1e-20))
    level[:2] = 0
    bins, share = _harmonic_bins(round(rate_hz))
    product = _WEIGHTS @ (level[bins] + np.diff(level)[bins] * share)  # as a sum of logarithms
    if likely_hz is not None:
        product += _SECOND_OPINION * np.exp(-(((_GRID_CENTS - 1200 * np.log2(likely_hz / _LOWEST_HZ)) / 200) ** 4))
    tops = np.flatnonzero((product[1:-1] > product[:-2]) & (product[1:-1] >= product[2:])) + 1
    tops = np.resize(tops[np.argsort(-product[tops])], FEATURE_PEAKS) if len(tops) else np.ones(FEATURE_PEAKS, int)
    left, top, right = product[tops - 1], product[tops], product[tops + 1]
    cents = _GRID_CENTS[tops] + _STEP_CENTS * (left - right) / (2 * np.minimum(left - 2 * top + right, -1e-12))
    return Feature(_LOWEST_HZ * 2 ** (cents / 1200), np.exp((top - top[0]) / 2))


class Neighbours:
    """Labelled features, and a vote among the few most like a new one."""

    def __init__(self, labels: Sequence[int], features: Sequence[Feature]) -> None:
        self._labels = np.array(labels)
        self._cents = 1200 * np.log2([feature.hz for feature in features])
        self._strength = np.array([feature.strength for feature in features])
        self._norm = np.sqrt(_overlap(self._cents, self._strength, self._cents, self._strength))

    def classify(self, feature: Feature) -> int:
        cents, strength = 1200 * np.log2(feature.hz)[None], feature.strength[None]
        likeness = _overlap(self._cents, self._strength, cents, strength) / self._norm
        distance = 1 - likeness / np.sqrt(_overlap(cents, strength, cents, strength))
        nearest = np.argsort(distance)[:_NEIGHBOURS]
        # A pack gives one example of each note, so the nearest must be able to outvote two that are far.
        votes = np.bincount(self._labels[nearest], 1 / (distance[nearest] - 0.9 * distance[nearest[0]] + 1e-6))
        return int(votes.argmax())


def _overlap(cents: Floats, strength: Floats, other_cents: Floats, other_strength: Floats) -> Floats:
    """For each row, how much two sets of peaks coincide."""
    closeness = 1 / (1 + ((cents[:, :, None] - other_cents[:, None, :]) / _LIKENESS_CENTS) ** 2)
    overlap: Floats = (closeness * strength[:, :, None] * other_strength[:, None, :]).sum(axis=(1, 2))
    return overlap
