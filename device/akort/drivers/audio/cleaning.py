"""Cleaning a mic's sound where it enters, so that nothing further in has to doubt it."""

import numpy as np

from akort.drivers.audio.ports import Block
from akort.dsp.arrays import Floats

CLIPPING = 0.985
_OFFSET_S = 0.05  # the time constant of a filter at 3 Hz, a tenth of the lowest note
_LONGEST_COUNT = 2048  # at a time, so that the filter's powers stay in range


class Cleaner:
    """Silences samples that are not numbers, holds the rest to full scale, and takes out a DC offset."""

    def __init__(self) -> None:
        self._rate_hz = 0
        self._offset = 0.0
        self._decay: Floats = np.zeros(0)

    def clean(self, block: Block) -> Block:
        samples = block.samples
        peak = float(np.abs(samples).max(initial=0))
        if not peak <= 1:
            samples = np.nan_to_num(samples, posinf=0, neginf=0).clip(-1, 1)
            peak = float(np.abs(samples).max())
        if block.rate_hz != self._rate_hz and len(samples):
            self._rate_hz, self._offset = block.rate_hz, float(np.median(samples))
            self._decay = np.exp(-np.arange(1, _LONGEST_COUNT + 1) / (_OFFSET_S * block.rate_hz))
        cleaned = np.empty(len(samples), samples.dtype)
        for start in range(0, len(samples), _LONGEST_COUNT):
            part = samples[start : start + _LONGEST_COUNT]
            decay = self._decay[: len(part)]
            offsets = decay * (self._offset + (1 - decay[0]) * np.cumsum(part / decay))
            cleaned[start : start + _LONGEST_COUNT], self._offset = part - offsets, float(offsets[-1])
        return block._replace(samples=cleaned, clipped=peak >= CLIPPING)
