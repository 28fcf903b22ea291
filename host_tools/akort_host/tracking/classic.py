"""Three classic pitch detectors, each judging every window on its own."""

import numpy as np
import scipy.fft

from akort.dsp.arrays import Floats
from akort_host.tracking.periods import (
    HIGHEST_HZ,
    LOWEST_HZ,
    Candidates,
    best_of_each,
    find_tops,
    normalised_difference,
)

_YIN_THRESHOLD = 0.15
_MPM_SHARE = 0.93
_HARMONIC_WEIGHTS = np.arange(1, 6) ** -0.4
_STEP_CENTS = 10.0
_FLOOR = 0.02


def yin(windows: Floats, rate_hz: float) -> Candidates:
    """De Cheveigné and Kawahara (2002): the first deep dip of the cumulative mean normalised difference."""
    similarity = normalised_difference(windows, rate_hz)
    difference = 1 - similarity.values
    normalised = difference * np.arange(difference.shape[1]) / (np.cumsum(difference, axis=1) + 1e-9)
    rows, hz, clarity = find_tops(1 - normalised, similarity.lag_rate_hz, 0.3)
    merit = np.where(clarity > 1 - _YIN_THRESHOLD, 2 + hz / rate_hz, clarity)
    return best_of_each(rows, hz, clarity, merit, similarity.level, 1)


def mpm(windows: Floats, rate_hz: float) -> Candidates:
    """McLeod and Wyvill (2005): the first top, past a zero crossing, that comes near the highest."""
    similarity = normalised_difference(windows, rate_hz)
    crossed = np.logical_or.accumulate(similarity.values < 0, axis=1)
    rows, hz, clarity = find_tops(np.where(crossed, similarity.values, -1), similarity.lag_rate_hz, 0.3)
    highest = np.zeros(len(windows))
    np.maximum.at(highest, rows, clarity)
    merit = np.where(clarity >= _MPM_SHARE * highest[rows], 2 + hz / rate_hz, clarity)
    return best_of_each(rows, hz, clarity, merit, similarity.level, 1)


def harmonic_product(windows: Floats, rate_hz: float) -> Candidates:
    """The pitch whose first harmonics have the greatest product. Its clarity is their share of the energy."""
    size = 4 * scipy.fft.next_fast_len(windows.shape[1], real=True)
    centred = windows - windows.mean(axis=1, keepdims=True)
    spectrum = np.abs(scipy.fft.rfft(centred * np.hanning(windows.shape[1]).astype(np.float32), size))
    level = np.log1p(spectrum / (_FLOOR * spectrum.max(axis=1, keepdims=True) + 1e-12))
    level[:, -2:] = 0
    grid_hz = LOWEST_HZ * 2 ** (np.arange(0, 1200 * np.log2(HIGHEST_HZ / LOWEST_HZ), _STEP_CENTS) / 1200)
    product = np.zeros((len(windows), len(grid_hz)), dtype=np.float32)
    for number, weight in enumerate(_HARMONIC_WEIGHTS, 1):
        place = np.minimum(number * grid_hz * size / rate_hz, level.shape[1] - 2)
        below, share = place.astype(int), (place % 1).astype(np.float32)
        product += np.float32(weight) * (level[:, below] * (1 - share) + level[:, below + 1] * share)

    best = np.clip(product.argmax(axis=1), 1, len(grid_hz) - 2)[:, None]
    left, top, right = (np.take_along_axis(product, best + step, axis=1) for step in (-1, 0, 1))
    shift = np.clip(0.5 * (left - right) / np.minimum(left - 2 * top + right, -1e-9), -1, 1)
    hz = grid_hz[best] * 2 ** (shift * _STEP_CENTS / 1200)
    harmonic = (np.arange(spectrum.shape[1]) * rate_hz / size / hz).astype(np.float32)
    nearness = np.cos(2 * np.pi * harmonic) * (harmonic > 0.5)
    clarity = (spectrum**2 * nearness).sum(axis=1) / ((spectrum**2).sum(axis=1) + 1e-20)
    return Candidates(hz.astype(np.float32), clarity[:, None], centred.std(axis=1), top)
