"""Three classic pitch detectors, each judging every window on its own."""

import numpy as np
import scipy.fft

from akort.dsp.arrays import Floats, parabola_top
from akort.dsp.hps import PitchGrid, log_product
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
_HARMONICS = 5
_STEP_CENTS = 10.0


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
    grid = PitchGrid(LOWEST_HZ, HIGHEST_HZ, _STEP_CENTS)
    product = log_product(spectrum, rate_hz / size, grid, _HARMONICS)
    best = np.clip(product.argmax(axis=1), 1, product.shape[1] - 2)[:, None]
    left, top, right = (np.take_along_axis(product, best + step, axis=1) for step in (-1, 0, 1))
    hz = grid.hz_at(best + np.clip(parabola_top(left, top, right)[0], -1, 1))
    harmonic = (np.arange(spectrum.shape[1]) * rate_hz / size / hz).astype(np.float32)
    nearness = np.cos(2 * np.pi * harmonic) * (harmonic > 0.5)
    clarity = (spectrum**2 * nearness).sum(axis=1) / ((spectrum**2).sum(axis=1) + 1e-20)
    return Candidates(hz.astype(np.float32), clarity[:, None], centred.std(axis=1), top)
