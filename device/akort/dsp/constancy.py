"""Demodulated phase and its constancy, for the strobe wall and the Snail (Hélie and others, 2023).

At each analysed frequency, the spectrum's phase less that frequency's own advance stands still if the
sound is exactly there, and turns if it is beside it. Low-passing that turning unit vector leaves a length
near 1 only in the first case, which singles out a far narrower band than the window could.
"""

from typing import NamedTuple

import numpy as np

from akort.dsp.arrays import Floats, History

_STEP_S = 0.005  # between the two spectra whose phases are compared
_QUIETEST = 3e-5
_DYNAMIC_RANGE = 0.01


class Demodulation(NamedTuple):
    """One value for each analysed frequency."""

    amplitude: Floats
    deviation_hz: Floats
    """How far above that frequency the sound near it lies."""
    constancy: Floats
    """From 0 to 1."""


def cutoff_for_cents(hz: Floats, cents: float) -> Floats:
    """The cut-off that passes `cents` either way. The paper's formula lacks the `- 1`."""
    cutoff_hz: Floats = (2 ** (cents / 1200) - 1) * hz
    return cutoff_hz


class Demodulator:
    def __init__(self, hz: Floats, cutoff_hz: Floats, rate_hz: float, window_s: float) -> None:
        self._hz = hz
        self._pole = 2 * np.pi * cutoff_hz
        self._window = np.hanning(round(window_s * rate_hz))
        self._window *= 2 / self._window.sum()
        self._size = 1 << (2 * len(self._window) - 1).bit_length()
        self._bins = np.minimum(np.rint(hz * self._size / rate_hz).astype(np.intp), self._size // 2)
        self._step = round(_STEP_S * rate_hz)
        self._step_s = self._step / rate_hz
        self._own_advance = np.exp(-2j * np.pi * hz * self._step_s)
        self._filtered = np.zeros(len(hz), dtype=complex)

    def update(self, history: History, elapsed_s: float) -> Demodulation:
        """Analyse the newest sound, `elapsed_s` after the last call."""
        samples = history.last(len(self._window) + self._step)
        pair = np.array([samples[: -self._step], samples[self._step :]]) * self._window
        before, now = np.fft.rfft(pair, self._size)
        amplitude = np.abs(now)[self._bins]
        loud = np.flatnonzero(amplitude > max(_QUIETEST, _DYNAMIC_RANGE * amplitude.max()))
        bins, pole = self._bins[loud], self._pole[loud]
        turning = np.angle(now[bins] * before[bins].conj() * self._own_advance[loud]) / self._step_s

        # The one-pole filter is solved exactly over the step, in a frame that turns with its input, so
        # the result does not depend on the frame rate.
        rate = pole + 1j * turning
        settled = pole / rate
        filtered = settled + (self._filtered[loud] - settled) * np.exp(-rate * elapsed_s)
        self._filtered[:] = 0
        self._filtered[loud] = filtered
        deviation_hz = np.zeros(len(self._hz))
        deviation_hz[loud] = turning / (2 * np.pi)
        return Demodulation(amplitude, deviation_hz, np.abs(self._filtered))
