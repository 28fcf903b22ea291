"""What a sound at the loop's pitch shows of whose it is."""

import math

import numpy as np

from akort.dsp.arrays import Floats
from akort.dsp.leaks.envelope import Envelope
from akort.dsp.leaks.lines import LONG_WINDOW_S, Sidebands
from akort.dsp.leaks.noise import RoomNoise
from akort.dsp.leaks.spectra import TINY, Streams

_GAPS_WINDOW_S = 0.25  # the shortest that shows the gaps between the lines
_WINDOWS_S = (0.125, _GAPS_WINDOW_S, LONG_WINDOW_S)  # from the quickest to the one that sees furthest into a rough note
_WAVERING = math.log(7)  # a flute or a violin shows this half of the time, and a tone under talk hardly ever
_NO_CONTRAST = 0.0  # the lines are no stronger than the gaps
_PLAIN_CONTRAST = math.log(8)  # which chance seldom gives
_MOST_OF_IT = 0.25  # of the power, allowing for a room that takes 6 dB more from the lines than from the partial


class Suspect:
    """The latest sound, at the partials of one pitch."""

    def __init__(self, streams: Streams, partials_hz: Floats, noise: RoomNoise) -> None:
        self._streams, self._partials_hz, self._noise = streams, partials_hz, noise
        self._envelope = Envelope(streams, partials_hz)
        self._measured: dict[float, Sidebands] = {}
        self.power, self.is_held = self._envelope.power, self._envelope.is_held

    def lacks_mark(self, margin: float) -> bool:
        """It is so clean where the lines would be that it has `margin` times the power of any leak in it."""
        return any(margin * self._most_leak(window_s) < self.power for window_s in _WINDOWS_S)

    @property
    def bears_mark(self) -> bool:
        """The lines are plain, and as strong as if the sound were mostly the loop."""
        plain = self._sidebands(_GAPS_WINDOW_S).contrast > _PLAIN_CONTRAST
        return plain and self._most_leak(_GAPS_WINDOW_S) > _MOST_OF_IT * self.power

    @property
    def is_plucked(self) -> bool:
        """It dies away as a string does, and does not bear the mark."""
        return self._envelope.is_dying(self._noise) and not self.bears_mark

    @property
    def wavers(self) -> bool:
        """It is held but not steady, as under a bow or a breath, and shows no trace of the lines."""
        if not self.is_held or self._sidebands(LONG_WINDOW_S).wavering < _WAVERING:
            return False
        return all(self._sidebands(window_s).contrast < _NO_CONTRAST for window_s in (_GAPS_WINDOW_S, LONG_WINDOW_S))

    def _most_leak(self, window_s: float) -> float:
        """A partial that has faded within the window is taken at what is left of it, and a new one at its mean."""
        sidebands, now = self._sidebands(window_s), self._envelope.partials
        shares = sidebands.leak_by_lines / (np.minimum(sidebands.partials, now) + TINY)
        return float(np.minimum(shares, 1) @ now)

    def _sidebands(self, window_s: float) -> Sidebands:
        if window_s not in self._measured:
            self._measured[window_s] = Sidebands.measure(self._streams, self._partials_hz, window_s)
        return self._measured[window_s]
