"""Candidate periods of many windows at once, by McLeod's normalised square difference."""

from typing import NamedTuple

import numpy as np
import scipy.fft

from akort.dsp.arrays import Floats, Ints, parabola_top

LOWEST_HZ = 50.0
HIGHEST_HZ = 2100.0
OCTAVE_COST = 0.03
"""Every multiple of a period fits as well as the period does; this favours the shortest."""

_CANDIDATES = 4
_LEAST_CLARITY = 0.3


class Candidates(NamedTuple):
    hz: Floats
    """Shaped (windows, candidates)."""
    clarity: Floats
    """How periodic the window is at each candidate: 1 is perfectly, and an unused place holds -1."""
    level: Floats
    """Each window's RMS."""
    merit: Floats
    """What ranks the candidates; an unused place holds -1."""


class Similarity(NamedTuple):
    values: Floats
    """From -1 to 1, shaped (windows, lags)."""
    overlap: Floats
    """The energy of the two parts that are compared at each lag."""
    lag_rate_hz: float
    level: Floats


def find_candidates(windows: Floats, rate_hz: float) -> Candidates:
    """The best few periods in each row of `windows`."""
    similarity = normalised_difference(windows, rate_hz)
    rows, hz, clarity = find_tops(similarity.values, similarity.lag_rate_hz, _LEAST_CLARITY)
    return best_of_each(rows, hz, clarity, clarity + OCTAVE_COST * np.log2(hz), similarity.level, _CANDIDATES)


def find_tops(values: Floats, lag_rate_hz: float, least: float) -> tuple[Ints, Floats, Floats]:
    """The row, frequency and height of every local maximum above `least`, interpolated."""
    flat, width = values.ravel(), values.shape[1]
    places = np.flatnonzero((flat[1:-1] > least) & (flat[1:-1] > flat[:-2]) & (flat[1:-1] >= flat[2:])) + 1
    rows, lags = np.divmod(places, width)
    inside = (lags >= max(1, int(lag_rate_hz / HIGHEST_HZ))) & (lags < width - 1)
    places, rows, lags = places[inside], rows[inside], lags[inside]
    shift, height = parabola_top(flat[places - 1], flat[places], flat[places + 1])
    return rows, lag_rate_hz / (lags + shift), np.minimum(height, 1)


def best_of_each(rows: Ints, hz: Floats, clarity: Floats, merit: Floats, level: Floats, count: int) -> Candidates:
    """The `count` tops of greatest merit in each row. Merit must span less than 4."""
    order = np.argsort(4.0 * rows - merit, kind="stable")
    rank = np.arange(len(rows)) - np.searchsorted(rows, np.arange(len(level)))[rows]
    kept = np.flatnonzero(rank < count)
    shape = len(level), count

    def table(values: Floats, unused: float) -> Floats:
        best = np.full(shape, unused, dtype=np.float32)
        best[rows[kept], rank[kept]] = values[order[kept]]
        return best

    return Candidates(table(hz, LOWEST_HZ), table(clarity, -1), level, table(merit, -1))


def normalised_difference(windows: Floats, rate_hz: float) -> Similarity:
    """At every half sample of lag, since a high note's period is only a few samples long."""
    count, lag_count = windows.shape[1], round(rate_hz / LOWEST_HZ) + 2
    size = 2 * scipy.fft.next_fast_len((count + lag_count + 1) // 2, real=True)
    padded = np.zeros((len(windows), size), dtype=np.float32)
    centred = np.subtract(windows, np.einsum("ij->i", windows)[:, None] / count, out=padded[:, :count])
    parts = np.square(scipy.fft.rfft(padded).view(np.float32))
    power = (parts[:, ::2] + parts[:, 1::2]) * (2 / size)
    # Twice the autocorrelation. The power is real and even, so cosine transforms give it in half the time.
    at_whole, at_half = scipy.fft.dct(power, 1)[:, :lag_count], scipy.fft.dct(power[:, :-1], 3)[:, :lag_count]

    energy = at_whole[:, :1]
    ends = np.square(centred[:, :lag_count]) + np.square(centred[:, : count - lag_count - 1 : -1])
    remaining = energy - np.cumsum(ends, axis=1)
    values, overlap = np.empty((2, len(windows), 2 * lag_count), dtype=np.float32)
    values[:, ::2], values[:, 1::2] = at_whole, at_half
    overlap[:, ::2], overlap[:, 1::2] = remaining + ends, remaining + 0.5 * ends
    values /= np.maximum(overlap, 5e-4 * energy + 1e-20, out=overlap)
    return Similarity(values, overlap, 2 * rate_hz, np.sqrt(np.maximum(energy[:, 0], 0) / (2 * count)))
