"""The sinusoids in one window of sound, each with its frequency read from its phase."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from akort.dsp import kernel
from akort.dsp.arrays import Floats, Ints
from akort.dsp.resample import USABLE_BAND

_NUTTALL = (0.355768, -0.487396, 0.144232, -0.012604)  # zero at its ends, side lobes 93 dB down
_LOWEST_HZ = 42.0  # just under the lowest note; below it lie only rumble and the mic's offset
_FLOOR_BAND_HZ = 500.0  # enough bins for a steady quartile, and narrow enough to follow the slope of a room's noise
_FLOOR_PER_QUARTILE = 1.86  # RMS of noise's magnitudes over their lower quartile
_ABOVE_FLOOR = 3.6  # noise's magnitude passes this many times its RMS in about two bins of a million
_DYNAMIC_RANGE = 1e-3  # a partial 60 dB under the strongest has no weight in any fit, and only costs time
_QUIETEST = 3e-6  # 110 dB under full scale, where the rounding of 16-bit samples starts to make peaks of its own
_MOST_PEAKS = 32  # two strings' worth of partials, and some hum
_ERROR_BINS = 0.6  # standard error of a peak's frequency, in bins, per unit of noise over signal
_KERNEL_THRESHOLDS = (_FLOOR_PER_QUARTILE, _ABOVE_FLOOR, _DYNAMIC_RANGE, _QUIETEST)


@dataclass(slots=True)
class Peaks:
    """Spectral peaks by rising frequency. Amplitudes are those of the sinusoids themselves."""

    hz: Floats
    amplitude: Floats
    error_hz: Floats
    """The standard error that the noise around each peak causes."""
    bins: Ints
    """Where each peak lies in `spectrum`."""
    spectrum: Floats
    window_s: float
    power: float
    """Of the whole band, in the units of `amplitude` squared."""


@lru_cache(maxsize=96)
def _windows(count: int) -> tuple[Floats, float]:
    """The window above its derivative, scaled so that peaks read as amplitudes; and its energy."""
    order = np.arange(len(_NUTTALL))
    angle = np.outer(order, 2 * np.pi * (np.arange(count) + 0.5) / count)
    window = np.dot(_NUTTALL, np.cos(angle))
    slope = np.dot(-2 * np.pi / count * order * _NUTTALL, np.sin(angle))
    pair = np.array([window, slope]) * (2 / window.sum())
    return pair, float(pair[0] @ pair[0])


class PeakFinder:
    """Analyses windows of any length up to `longest_count` on one grid of frequencies."""

    def __init__(self, rate_hz: float, longest_count: int) -> None:
        self._rate_hz = rate_hz
        size = 1 << (longest_count - 1).bit_length()
        self._size = size
        self._bin_hz = rate_hz / size
        self._lowest_bin = round(_LOWEST_HZ / self._bin_hz)
        self._band = round(_FLOOR_BAND_HZ / self._bin_hz / 4) * 4
        bands = round(USABLE_BAND * rate_hz / _FLOOR_BAND_HZ)
        self.bin_count = bands * self._band
        self._band_centres = (np.arange(bands) + 0.5) * self._band

    def find(self, samples: Floats) -> Peaks:
        """The peaks that stand clear of the noise around them."""
        windows, energy = _windows(len(samples))
        if kernel.compiled:
            spectrum: Floats = np.empty(self.bin_count)
            rows: Floats = np.empty((4, _MOST_PEAKS))
            grid = (self._rate_hz, self._lowest_bin, self._band)
            count, sum_of_squares = kernel.compiled.find_peaks(
                samples, windows, kernel.turns(self._size), grid, _KERNEL_THRESHOLDS, spectrum, rows
            )
            rows = rows[:, :count]
        else:
            spectrum, rows, sum_of_squares = self._find_plainly(samples, windows)
        window_s = len(samples) / self._rate_hz
        error_hz = rows[2] * (_ERROR_BINS / window_s)
        power = 4 * sum_of_squares / (energy * self._size)
        return Peaks(rows[3], rows[1], error_hz, rows[0].astype(np.intp), spectrum, window_s, power)

    def _find_plainly(self, samples: Floats, windows: Floats) -> tuple[Floats, Floats, float]:
        """The spectrum; rows of the peaks' bins, amplitudes, shares of noise and Hz; and the band's sum of squares."""
        plain, sloped = np.fft.rfft(windows * (samples - samples @ windows[0] / 2), self._size)
        spectrum = np.abs(plain[: self.bin_count])

        inner = spectrum[self._lowest_bin : -1]
        least = max(_QUIETEST, _DYNAMIC_RANGE * inner.max())
        tops = (inner > spectrum[self._lowest_bin - 1 : -2]) & (inner >= spectrum[self._lowest_bin + 1 :])
        bins = (tops & (inner > least)).nonzero()[0] + self._lowest_bin
        floor = np.interp(bins, self._band_centres, self._noise_floor(spectrum))
        amplitude = spectrum[bins]
        kept = (amplitude > _ABOVE_FLOOR * floor).nonzero()[0]
        if len(kept) > _MOST_PEAKS:
            kept = np.sort(np.argpartition(amplitude * (amplitude > _ABOVE_FLOOR * floor), -_MOST_PEAKS)[-_MOST_PEAKS:])
        bins, amplitude = bins[kept], amplitude[kept]

        # The derivative window gives the rate at which each bin's phase advances (reassignment).
        hz = bins * self._bin_hz - (sloped[bins] / plain[bins]).imag * (self._rate_hz / (2 * np.pi))
        return spectrum, np.array([bins, amplitude, floor[kept] / amplitude, np.maximum(hz, 1.0)]), float(inner @ inner)

    def _noise_floor(self, spectrum: Floats) -> Floats:
        """The noise in each band, from a quartile: the partials of a low note fill most of a band."""
        bands = spectrum[::4].reshape(-1, self._band // 4).copy()
        bands.sort()
        return bands[:, self._band // 16] * _FLOOR_PER_QUARTILE + 1e-12
