"""Telling a player's düm from their tek, from a few examples of each."""

from collections.abc import Sequence

import numpy as np

from akort.dsp.arrays import Floats

_LEAST_APART_DB = 12.0
_LEAST_APART_SPREADS = 4.0


class StrokeSounds:
    """The nearer of two mean colours wins."""

    def __init__(self, lows: Sequence[Floats], highs: Sequence[Floats]) -> None:
        self._low, self._high = np.mean(lows, axis=0), np.mean(highs, axis=0)
        apart_db = float(np.linalg.norm(self._low - self._high))
        self._axis = (self._low - self._high) / (apart_db + 1e-9)
        strays = np.concatenate((np.array(lows) - self._low, np.array(highs) - self._high)) @ self._axis
        self.distinct = apart_db > max(_LEAST_APART_DB, _LEAST_APART_SPREADS * float(strays.std()))
        """False if the two sound too much alike to be judged, as claps do."""

    def is_low(self, colour: Floats) -> bool:
        return float((colour - (self._low + self._high) / 2) @ self._axis) > 0
