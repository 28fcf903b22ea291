"""Making one sound of an interface's inputs."""

import numpy as np

from akort.dsp.arrays import Floats

_CLEARLY_LOUDER = 2.0  # so that two mics on one instrument do not take turns in the middle of a note
_FORGOTTEN_DB_PER_S = 10.0
_DIGITAL_SILENCE = 1e-7  # under the last bit of 24
_SILENT_AFTER_S = 2.0


class LiveInput:
    """Follows the input that is being played into.

    A mix would halve a lone mic and hide its clipping, add an empty socket's hum, and cancel a pair out of phase.
    """

    def __init__(self) -> None:
        self.which = 0
        self._level = 0.0
        self._heard_s = 0.0
        self._has_sounded = False

    @property
    def silent(self) -> bool:
        """Only if it always has been, since some mics shut between notes."""
        return not self._has_sounded and self._heard_s >= _SILENT_AFTER_S

    def take(self, inputs: Floats, rate_hz: int) -> Floats:
        """From a block shaped (samples, inputs)."""
        duration_s = len(inputs) / rate_hz
        self._heard_s += duration_s
        if inputs.shape[1] > 1 or not self._has_sounded:
            rows = np.ascontiguousarray(inputs.T)
            levels = (rows.max(axis=1) - rows.min(axis=1)).tolist()
            self._has_sounded |= max(levels) > _DIGITAL_SILENCE
            self._level = max(self._level * 10 ** (-_FORGOTTEN_DB_PER_S * duration_s / 20), levels[self.which])
            if max(levels) > _CLEARLY_LOUDER * self._level:
                self.which, self._level = levels.index(max(levels)), max(levels)
        return np.ascontiguousarray(inputs[:, self.which])
