"""The peaks of many windows' spectra at once: the partials of everything that is sounding."""

from typing import NamedTuple

import numpy as np
import scipy.fft

from akort.dsp.arrays import Floats, Ints, parabola_top
from akort.dsp.resample import USABLE_BAND

LOWEST_PARTIAL_HZ = 45.0

_PADDING = 2.0  # so that a parabola through three bins fits a peak closely
_RANGE_DB = 42.0  # below the window's strongest peak; fainter ones change no choice and cost time
_FLOOR_BAND_HZ = 330.0  # wide enough that most of its bins lie between partials
_ABOVE_FLOOR = 2.2  # times the band's geometric mean, which most of the peaks of noise stay under
_MOMENT_S = 0.1  # the length of a quick note


class Partials(NamedTuple):
    """One entry for each peak, in order of window."""

    window: Ints
    hz: Floats
    amplitude: Floats
    """Above the noise around it."""
    fresh: Floats
    """How much of that was not there a moment ago."""


class PartialFinder:
    """Takes a recording's windows in order, since it remembers what has been sounding."""

    def __init__(self, count: int, rate_hz: float, hop_s: float) -> None:
        self._size = scipy.fft.next_fast_len(round(_PADDING * count), real=True)
        self._bin_hz = rate_hz / self._size
        self._band = round(_FLOOR_BAND_HZ / self._bin_hz)
        self._bins = int(USABLE_BAND * self._size) // self._band * self._band
        taper = np.hanning(count + 2)[1:-1]
        self._taper = (2 * taper / taper.sum()).astype(np.float32)
        self._past: Floats = np.zeros((round(_MOMENT_S / hop_s), self._bins), dtype=np.float32)

    def find(self, windows: Floats) -> tuple[Partials, Floats]:
        """The peaks, and each window's RMS in the same band."""
        tapered = (windows - windows.mean(axis=1, keepdims=True)) * self._taper
        spectra = np.abs(scipy.fft.rfft(tapered, self._size)[:, : self._bins])
        spectra[:, : int(LOWEST_PARTIAL_HZ / self._bin_hz) - 1] *= 0.1  # so that rumble hides nothing
        logs = np.log(spectra + np.float32(1e-9))
        floors = np.exp(logs.reshape(len(logs), -1, self._band).mean(axis=2))

        window, place, left, top, right = row_peaks(logs, logs.max(axis=1) - np.float32(_RANGE_DB / 8.686))
        shift, log_height = parabola_top(left, top, right)
        hz, height = (place + shift) * self._bin_hz, np.exp(log_height)
        amplitude = height - _ABOVE_FLOOR * floors[window, place // self._band]

        history = np.concatenate((self._past, spectra))
        self._past = history[-len(self._past) :]
        fresh = amplitude * np.maximum(1 - history[window, place] / height, 0)
        kept = (amplitude > 0) & (hz > LOWEST_PARTIAL_HZ)
        bins_a_lobe = 1.5 * self._size / len(self._taper)
        level = np.sqrt(np.einsum("ij,ij->i", spectra, spectra) / (2 * bins_a_lobe) + 1e-20)
        return Partials(window[kept], hz[kept], amplitude[kept], fresh[kept]), level


def row_peaks(values: Floats, least: Floats) -> tuple[Ints, Ints, Floats, Floats, Floats]:
    """Each local maximum above its row's `least`: its row and column, and the values before, at and after it."""
    flat, tops = values.ravel(), values > least[:, None]
    tops[:, [0, -1]] = False
    tops.ravel()[1:-1] &= (flat[1:-1] > flat[:-2]) & (flat[1:-1] >= flat[2:])
    places = np.flatnonzero(tops)
    rows, columns = np.divmod(places, values.shape[1])
    return rows, columns, flat[places - 1], flat[places], flat[places + 1]
