"""Telling notes apart by their harmonic product spectrum and nearest neighbours (Ozcan and others).

The paper's product is taken over bins 4.4 Hz wide, which cannot part microtonal frets. Here it is taken on
a grid of 5 cents and interpolated, and the feature is its few highest peaks with their strengths.
"""

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from akort.dsp.arrays import Floats, Ints, parabola_top
from akort.dsp.resample import USABLE_BAND
from akort.music.pitch import cents_between

FEATURE_PEAKS = 4
_HARMONICS = 8
_WEIGHT_POWER = -0.4  # higher harmonics count for less, or a pure tone would fit each of its subharmonics as well
_FLOOR = 0.02  # of the strongest partial: a missing harmonic counts as this loud, and so cannot zero the product
_SIZE = 8192
_LIKENESS_CENTS = 30.0
_SECOND_OPINION = 1.5
_NEIGHBOURS = 3


class PitchGrid(NamedTuple):
    lowest_hz: float
    highest_hz: float
    step_cents: float

    def cents(self) -> Floats:
        """Of each step, from the lowest."""
        return np.arange(0, cents_between(self.highest_hz, self.lowest_hz), self.step_cents)

    def hz_at(self, steps: Floats | Ints) -> Floats:
        hz: Floats = self.lowest_hz * 2 ** (steps * self.step_cents / 1200)
        return hz


_GRID = PitchGrid(48.0, 2170.0, 5.0)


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


def log_product(spectra: Floats, bin_hz: float, grid: PitchGrid, harmonics: int) -> Floats:
    """The logarithm of the harmonic product: from magnitudes shaped (..., bins), one shaped (..., grid's steps)."""
    level = np.log1p(spectra / (_FLOOR * spectra.max(axis=-1, keepdims=True) + 1e-20))
    level[..., :2] = 0  # where the harmonics that are out of the band are looked up
    product = np.zeros((), dtype=level.dtype)
    for number, (below, share) in enumerate(_harmonic_bins(bin_hz, spectra.shape[-1], grid, harmonics), 1):
        product = product + number**_WEIGHT_POWER * (level[..., below] * (1 - share) + level[..., below + 1] * share)
    return product


@lru_cache(maxsize=8)
def _harmonic_bins(bin_hz: float, bin_count: int, grid: PitchGrid, harmonics: int) -> list[tuple[Ints, Floats]]:
    """For each harmonic of the grid's pitches, the bin below it and how far it is on to the next."""
    places = np.outer(np.arange(1, harmonics + 1), grid.hz_at(grid.cents() / grid.step_cents)) / bin_hz
    places[places >= bin_count - 1] = 0
    return [(place.astype(np.intp), (place % 1).astype(np.float32)) for place in places]


def product_feature(spectrum: Floats, rate_hz: float, likely_hz: float | None = None) -> Feature:
    """The feature of a spectrum from `spectrum_of`. A second opinion, `likely_hz`, settles a close call."""
    product = log_product(spectrum[: int(USABLE_BAND * _SIZE) + 2], round(rate_hz) / _SIZE, _GRID, _HARMONICS)
    if likely_hz is not None:
        from_likely_cents = _GRID.cents() - cents_between(likely_hz, _GRID.lowest_hz)
        product += _SECOND_OPINION * np.exp(-((from_likely_cents / 200) ** 4))
    tops = np.flatnonzero((product[1:-1] > product[:-2]) & (product[1:-1] >= product[2:])) + 1
    tops = np.resize(tops[np.argsort(-product[tops])], FEATURE_PEAKS) if len(tops) else np.ones(FEATURE_PEAKS, int)
    shift, _ = parabola_top(product[tops - 1], product[tops], product[tops + 1])
    return Feature(_GRID.hz_at(tops + np.clip(shift, -1, 1)), np.exp((product[tops] - product[tops[0]]) / 2))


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
