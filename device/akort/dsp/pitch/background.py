"""What was already sounding when a note was struck: hum, or the last string."""

import numpy as np

from akort.dsp import kernel
from akort.dsp.arrays import Floats
from akort.dsp.pitch.peaks import Peaks

# Of the way down to the present spectrum, each hop. A damped string is forgotten in about 0.1 s, and one dip
# where two partials cancel is not taken for that.
_FALL = 0.3
_WATCHED_PEAKS = 4  # a new note a fifth or an octave away hides some of the old one's partials, but seldom four


class Background:
    """Starts as the spectrum before the attack, and keeps only what has sounded without a break since."""

    def __init__(self, before: Peaks) -> None:
        self._spectrum = np.fmax(before.spectrum, 0)  # a copy, in which one sample of NaN cannot linger
        self._watched = before.bins[before.amplitude.argsort()[-_WATCHED_PEAKS:]]
        self._watched_before = before.spectrum[self._watched]

    def under(self, peaks: Peaks) -> Floats:
        """Its amplitude at each of the peaks. Call once a hop."""
        amplitude: Floats = self._spectrum[peaks.bins]
        self._fall_towards(peaks.spectrum)
        return amplitude

    def _fall_towards(self, present: Floats) -> None:
        if kernel.compiled:
            kernel.compiled.fall_towards(self._spectrum, present, _FALL)
        else:
            self._spectrum -= _FALL * np.fmax(self._spectrum - present, 0)

    @property
    def share_left(self) -> float:
        """How much of it remains, going by its most faded partial: the others may lie hidden under new ones."""
        return min((self._spectrum[self._watched] / self._watched_before).tolist(), default=0.0)
