"""The room's noise at each frequency."""

from collections import deque

import numpy as np

from akort.dsp.arrays import Floats, History
from akort.dsp.leaks.spectra import taper

_COUNT = 1536
_BAND_BINS = 16  # 125 Hz, of which a partial takes up a quarter
_REMEMBERED = 40  # looks, or five seconds, within which there is usually a pause
_QUIET_SHARE = 0.25


class RoomNoise:
    """The level between the peaks of each band, at the quieter of the moments that it has been shown."""

    def __init__(self) -> None:
        self._bands: deque[Floats] = deque(maxlen=_REMEMBERED)
        self._floor: Floats | None = None

    def hear(self, history: History) -> None:
        power = np.abs(np.fft.rfft(history.last(_COUNT) * taper(_COUNT))[:-1]) ** 2
        self._bands.append(np.sort(power.reshape(-1, _BAND_BINS), axis=1)[:, _BAND_BINS // 2])
        self._floor = None

    def power(self, cycles_per_sample: Floats, count: int) -> Floats:
        """What noise alone reads at these frequencies, in a window of `count` samples."""
        if self._floor is None:
            self._floor = np.sort(np.array(self._bands), axis=0)[int(_QUIET_SHARE * len(self._bands))]
        centres = (np.arange(len(self._floor)) + 0.5) * _BAND_BINS / _COUNT
        power: Floats = np.interp(cycles_per_sample, centres, self._floor) * (_COUNT / count)
        return power
