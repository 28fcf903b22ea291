"""What was already sounding when a note was struck: hum, or the last string."""

import math

import numpy as np

from akort.dsp.arrays import Floats
from akort.dsp.pitch.peaks import Peaks

_FALL = 0.3  # of the way down to the present spectrum, each hop


class Background:
    """Starts as the spectrum before the attack, and keeps only what has sounded without a break since."""

    def __init__(self, spectrum: Floats) -> None:
        self._spectrum = spectrum
        self._first_power = float(spectrum @ spectrum) + 1e-20

    def under(self, peaks: Peaks) -> Floats:
        """Its amplitude at each of the peaks. Call once a hop."""
        amplitude: Floats = self._spectrum[peaks.bins]
        self._spectrum = self._spectrum - _FALL * np.maximum(self._spectrum - peaks.spectrum, 0)
        return amplitude

    @property
    def share_left(self) -> float:
        """How much of its amplitude remains. What lies hidden under a new partial fades likewise."""
        return math.sqrt(float(self._spectrum @ self._spectrum) / self._first_power)
