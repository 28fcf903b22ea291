"""Candidate periods of many windows at once, by McLeod's normalised square difference."""

from typing import NamedTuple

import numpy as np
import scipy.fft

from akort.dsp.arrays import Floats

WINDOW_S = 0.04
LOWEST_HZ = 50.0
HIGHEST_HZ = 2100.0

_CANDIDATES = 5
_OVERSAMPLING = 2  # a high note's period is only a few samples long
OCTAVE_COST = 0.03
"""Every multiple of a period fits as well as the period does; this favours the shortest."""


class Candidates(NamedTuple):
    hz: Floats
    """Shaped (windows, candidates)."""
    clarity: Floats
    """How periodic the window is at each candidate: 1 is perfectly, and an unused place holds -1."""
    level: Floats
    """Each window's RMS."""


def find_candidates(windows: Floats, rate_hz: float) -> Candidates:
    """The best few periods in each row of `windows`."""
    windows = windows - windows.mean(axis=1, keepdims=True)
    similarity, energy = _normalised_difference(windows, round(rate_hz / LOWEST_HZ) + 2)
    lag_rate_hz = rate_hz * _OVERSAMPLING
    first = max(1, int(lag_rate_hz / HIGHEST_HZ))
    middle = similarity[:, first:-1]
    rows, lags = np.nonzero(
        (middle > similarity[:, first - 1 : -2]) & (middle >= similarity[:, first + 1 :]) & (middle > 0.25)
    )
    lags += first
    left, top, right = (similarity[rows, lags + step] for step in (-1, 0, 1))
    shift = 0.5 * (left - right) / np.minimum(left - 2 * top + right, -1e-9)
    peak_hz = lag_rate_hz / (lags + shift)
    peak_clarity = np.minimum(top - 0.25 * (left - right) * shift, 1)

    order = np.argsort(4.0 * rows - (peak_clarity + OCTAVE_COST * np.log2(peak_hz)))
    rank = np.arange(len(rows)) - np.searchsorted(rows, rows)
    kept = rank < _CANDIDATES
    hz = np.full((len(windows), _CANDIDATES), LOWEST_HZ, dtype=np.float32)
    clarity = np.full_like(hz, -1)
    hz[rows[kept], rank[kept]] = peak_hz[order[kept]]
    clarity[rows[kept], rank[kept]] = peak_clarity[order[kept]]
    return Candidates(hz, clarity, np.sqrt(energy / windows.shape[1]))


def _normalised_difference(windows: Floats, lag_count: int) -> tuple[Floats, Floats]:
    """Similarity from -1 to 1 at oversampled lags, shaped (windows, lags); and each window's energy."""
    count = windows.shape[1]
    size = scipy.fft.next_fast_len(count + lag_count, real=True)
    spectrum = scipy.fft.rfft(windows, size)
    power = spectrum.real**2 + spectrum.imag**2
    correlation = scipy.fft.irfft(power, size * _OVERSAMPLING)[:, : lag_count * _OVERSAMPLING]

    squares = windows * windows
    energy = squares.sum(axis=1)
    # The energy of the two parts that overlap at each lag.
    ends = squares[:, :lag_count] + squares[:, : count - lag_count - 1 : -1]
    overlap = np.empty_like(correlation)
    overlap[:, 0] = 0
    overlap[:, 1:] = np.cumsum(np.repeat(ends / _OVERSAMPLING, _OVERSAMPLING, axis=1)[:, :-1], axis=1)
    overlap = np.maximum(2 * energy[:, None] - overlap, 1e-3 * energy[:, None] + 1e-20)
    return 2 * _OVERSAMPLING * correlation / overlap, energy
