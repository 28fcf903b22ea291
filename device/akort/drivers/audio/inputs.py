"""Making one sound of an interface's inputs."""

from collections import deque

import numpy as np

from akort.dsp.arrays import Floats

_CLEARLY_LOUDER = 2.0  # so that two mics on one instrument do not take turns in the middle of a note
_NEW_SOUND = 2.5  # over an input's own recent floor; hum in a short block swings by nearly 2
_FLOOR_BLOCKS = 48
_FORGOTTEN_DB_PER_S = 10.0
_DIGITAL_SILENCE = 1e-7  # under the last bit of 24
_SILENT_AFTER_S = 2.0


class LiveInput:
    """Follows the input on which notes begin, however loud the steady hum or hiss of another.

    A mix would halve a lone mic and hide its clipping, add an empty socket's hum, and cancel a pair out of phase.
    """

    def __init__(self) -> None:
        self.which = 0
        self._recent: deque[list[float]] = deque(maxlen=_FLOOR_BLOCKS)
        self._rise = 0.0
        """Of the chosen input's latest notes."""
        self._heard_s = 0.0
        self._has_sounded = self._has_risen = False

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
            self._follow(levels, duration_s)
        return np.ascontiguousarray(inputs[:, self.which])

    def _follow(self, levels: list[float], duration_s: float) -> None:
        self._recent.append(levels)
        floors = map(min, zip(*self._recent, strict=True))
        rises = [level * (level > _NEW_SOUND * floor) for level, floor in zip(levels, floors, strict=True)]
        self._has_risen |= max(rises) > 0
        self._rise = max(self._rise * 10 ** (-_FORGOTTEN_DB_PER_S * duration_s / 20), rises[self.which])
        # Until a note has begun there is only loudness to go by, as with a drone that was already sounding.
        claims, held = (rises, self._rise) if self._has_risen else (levels, levels[self.which])
        if max(claims) > _CLEARLY_LOUDER * held:
            self.which, self._rise = claims.index(max(claims)), max(rises)
