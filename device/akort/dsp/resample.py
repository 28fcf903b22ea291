"""Changing the sample rate."""

import math

import numpy as np

from akort.dsp import kernel
from akort.dsp.arrays import Floats

ANALYSIS_RATE_HZ = 12_000
USABLE_BAND = 0.4
"""The share of a decimated rate, from 0 Hz up, that is free of aliases."""

_TAPS_PER_PHASE = 24
_LONGEST_BLOCK = 1 << 14  # keeps the work within the processor's cache
_LONGEST_KERNEL_BLOCK = 2048  # for more than a mic gives at once, numpy's matrix product is quicker


class Decimator:
    """Divides a stream's rate by the whole number that brings it nearest to the one wanted."""

    def __init__(self, input_rate_hz: float, wanted_rate_hz: float = ANALYSIS_RATE_HZ) -> None:
        self.factor = max(1, round(input_rate_hz / wanted_rate_hz + 0.01))
        self.rate_hz = input_rate_hz / self.factor
        self.delay_count = 0 if self.factor == 1 else _TAPS_PER_PHASE // 2 - 1
        """By about how many of its own samples the output lags."""
        count = _TAPS_PER_PHASE * self.factor
        taps = np.sinc((np.arange(count) - (count - 1) / 2) / self.factor) * np.kaiser(count, 8)
        self._taps = (taps / taps.sum()).reshape(-1, self.factor)
        self._pending: Floats = np.zeros(count - self.factor)

    def process(self, samples: Floats) -> Floats:
        """The output that these samples complete. Block sizes make no difference to the result."""
        if self.factor == 1:
            return samples
        if len(samples) > _LONGEST_BLOCK:
            starts = range(0, len(samples), _LONGEST_BLOCK)
            return np.concatenate([self.process(samples[start : start + _LONGEST_BLOCK]) for start in starts])
        stream = np.concatenate((self._pending, samples))
        count = max(0, len(stream) // self.factor - _TAPS_PER_PHASE + 1)
        self._pending = stream[count * self.factor :]
        return _filtered(stream, self._taps, count)


def _filtered(stream: Floats, taps: Floats, count: int) -> Floats:
    """The first `count` outputs of a filter that moves on by one row of its taps for each."""
    factor = taps.shape[1]
    output: Floats = np.empty(count)
    if kernel.compiled and len(stream) <= _LONGEST_KERNEL_BLOCK:
        kernel.compiled.decimate(stream, taps, factor, output)
    else:
        # Each row of taps meets each row of samples once; an output is the sum along one diagonal.
        products = taps @ stream[: len(stream) // factor * factor].reshape(-1, factor).T
        row_step, step = products.strides
        diagonals = np.ndarray((len(taps), count), products.dtype, products, strides=(row_step + step, step))
        diagonals.sum(axis=0, out=output)
    return output


def resample(clip: Floats, from_rate_hz: int, to_rate_hz: int) -> Floats:
    """A short clip at another rate. Its pitch is kept exactly, since no length is rounded."""
    if from_rate_hz == to_rate_hz:
        return clip
    step = from_rate_hz // math.gcd(from_rate_hz, to_rate_hz)
    padded = (len(clip) // step + 2) * step
    wanted = padded * to_rate_hz // from_rate_hz
    result: Floats = np.fft.irfft(np.fft.rfft(clip, padded), wanted) * (wanted / padded)
    return result[: len(clip) * to_rate_hz // from_rate_hz]
