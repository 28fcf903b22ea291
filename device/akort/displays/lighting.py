"""How brightly the wall and the Snail show a partial."""

import numpy as np

from akort.dsp.arrays import Floats

_LIGHT_RANGE_DB = 40.0
_FULL_LIGHT = 0.003  # the least amplitude that can count as full brightness
_PEAK_FALL_PER_S = 0.5


class Lighting:
    """Brightness from amplitude, against the loudest of late, so that it suits any mic."""

    def __init__(self) -> None:
        self._peak = _FULL_LIGHT

    def loudness(self, amplitude: Floats, elapsed_s: float, emphasis_db: float) -> Floats:
        self._peak = max(self._peak * _PEAK_FALL_PER_S**elapsed_s, float(amplitude.max()), _FULL_LIGHT)
        level_db = 20 * np.log10(amplitude / self._peak + 1e-9) + emphasis_db
        loudness: Floats = np.clip(1 + level_db / _LIGHT_RANGE_DB, 0, 1)
        return loudness
