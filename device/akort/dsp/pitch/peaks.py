"""The sinusoids in one window of sound, each with its frequency read from its phase."""

import math
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from akort.dsp import kernel
from akort.dsp.arrays import Floats
from akort.dsp.resample import USABLE_BAND

RATE_HZ = 16_000
"""Sound is measured at about this rate, which leaves a kanun's top course five partials."""

USUAL_WINDOW_S = 0.1  # a reading lags by half its window, and 50 ms is not felt while turning a peg
LONGEST_WINDOW_S = 0.24  # seven periods of the lowest note

_WANTED_PERIODS = 10  # the taper's main lobe is 6 bins wide, so neighbouring partials then stand well apart
_LOWEST_HZ = 24.0  # just under the lowest note; below it lies only rumble
_FLOOR_BANDS = 12  # each has enough bins for a steady quartile, and is narrow enough to follow a room's noise
_ABOVE_FLOOR = 6.7  # times the lower quartile, which noise passes in about two bins of a million
_DYNAMIC_RANGE = 1e-3  # a partial 60 dB under the strongest has no weight in any fit, and only costs time
_QUIETEST = 3e-6  # 110 dB under full scale, where the rounding of 16-bit samples starts to make peaks of its own
MOST_PEAKS = 36  # two strings' worth of partials, and some hum
_ERROR_BINS = 1.1  # standard error of a peak's frequency, per unit of that quartile over its amplitude


@dataclass(slots=True)
class Peaks:
    """Spectral peaks by rising frequency. Amplitudes are those of the sinusoids themselves."""

    rows: Floats
    """The four properties below, in that order."""
    spectrum: Floats
    bin_hz: float
    window_s: float
    power: float
    """Of the whole band, in the units of `amplitude` squared."""

    @property
    def hz(self) -> Floats:
        return self.rows[0, :]

    @property
    def amplitude(self) -> Floats:
        return self.rows[1, :]

    @property
    def error_hz(self) -> Floats:
        """The standard error that the noise around each peak causes."""
        return self.rows[2, :]

    @property
    def new(self) -> Floats:
        """The amplitude that is left once `Background` has taken older sound away."""
        return self.rows[3, :]

    def new_only(self) -> "Peaks":
        return replace(self, rows=self.rows[[0, 3, 2, 3]])


def window_s_for(hz: float) -> float:
    """The length of window that a note is followed with, in whole fiftieths of a second."""
    return min(max(math.ceil(50 * _WANTED_PERIODS / hz) / 50, USUAL_WINDOW_S), LONGEST_WINDOW_S)


@lru_cache(maxsize=128)
def _windows(count: int) -> tuple[Floats, float]:
    """The squared Hann window above its derivative, scaled so that peaks read as amplitudes; and its energy."""
    angle = np.pi * (np.arange(count) + 0.5) / count
    window = np.sin(angle) ** 4
    slope = 4 * np.pi / count * np.sin(angle) ** 3 * np.cos(angle)
    pair = np.array([window, slope]) * (2 / window.sum())
    return pair, float(pair[0] @ pair[0])


@lru_cache(maxsize=128)
def _layout(count: int, rate_hz: float) -> tuple[int, tuple[float, int, int, int], tuple[float, float, float, float]]:
    """The transform's size; its rate, lowest bin, and the width and stride of a floor's band; the thresholds."""
    size = max(1 << (count - 1).bit_length(), 1024)
    band = int(USABLE_BAND * size / _FLOOR_BANDS)
    grid = (rate_hz, max(1, round(_LOWEST_HZ * size / rate_hz)), band, max(1, band // 32))
    return size, grid, (_ABOVE_FLOOR, _DYNAMIC_RANGE, _QUIETEST, _ERROR_BINS / (count / rate_hz))


def find_peaks(samples: Floats, rate_hz: float, most: int = MOST_PEAKS) -> Peaks:
    """The strongest peaks that stand clear of the noise around them."""
    count = len(samples)
    windows, energy = _windows(count)
    size, grid, thresholds = _layout(count, rate_hz)
    if kernel.compiled:
        spectrum: Floats = np.empty(_FLOOR_BANDS * grid[2])
        room = np.empty(4 * most)
        found, squares = kernel.compiled.find_peaks(
            samples, windows, kernel.turns(size), grid, thresholds, spectrum, room
        )
        rows: Floats = room[: 4 * found].reshape(4, found)
    else:
        spectrum, rows, squares = _find_plainly(samples, windows, size, grid, most)
    return Peaks(rows, spectrum, rate_hz / size, count / rate_hz, 4 * squares / (energy * size))


def _find_plainly(
    samples: Floats, windows: Floats, size: int, grid: tuple[float, int, int, int], most: int
) -> tuple[Floats, Floats, float]:
    """The spectrum; the peaks' rows; and the band's sum of squares."""
    rate_hz, lowest_bin, band, stride = grid
    plain, sloped = np.fft.rfft(windows * (samples - samples @ windows[0] / 2), size)
    spectrum = np.abs(plain[: _FLOOR_BANDS * band])
    # A quartile, since the partials of a low note fill most of a band.
    bands = np.sort(spectrum.reshape(-1, band)[:, ::stride])
    floors = bands[:, bands.shape[1] // 4] + 1e-12

    inner = spectrum[lowest_bin:-1]
    least = max(_QUIETEST, _DYNAMIC_RANGE * inner.max())
    tops = (inner > spectrum[lowest_bin - 1 : -2]) & (inner >= spectrum[lowest_bin + 1 :])
    bins = (tops & (inner > least)).nonzero()[0] + lowest_bin
    floor = np.interp(bins, (np.arange(_FLOOR_BANDS) + 0.5) * band, floors)
    kept = (spectrum[bins] > _ABOVE_FLOOR * floor).nonzero()[0]
    kept = np.sort(kept[np.argsort(-spectrum[bins[kept]], kind="stable")[:most]])
    bins, amplitude = bins[kept], spectrum[bins[kept]]

    # The derivative window gives the rate at which each bin's phase advances (reassignment).
    hz = (bins / size - (sloped[bins] / plain[bins]).imag / (2 * np.pi)) * rate_hz
    error_hz = floor[kept] / amplitude * (_ERROR_BINS * rate_hz / len(samples))
    return spectrum, np.array([np.maximum(hz, 1.0), amplitude, error_hz, amplitude]), float(inner @ inner)
