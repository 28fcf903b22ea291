"""The Snail: the spectrum on a spiral of one turn to the octave, narrowed by phase constancy."""

import numpy as np

from akort.box import settings as keys
from akort.box.activity import Activity
from akort.box.box import Box
from akort.displays.wall import Lighting
from akort.dsp.arrays import Floats
from akort.dsp.constancy import Demodulator, cutoff_for_cents

TURNS = 6
POINTS_PER_TURN = 480
_LOWEST_HZ = 48.0
_MODES = {"tuner": (2.0, 0.16), "music": (5.0, 0.08)}  # cut-off in cents, window in seconds


class Snail(Activity):
    """Its arrays run along the spiral from the centre, which starts on an octave of the tonic."""

    def __init__(self, box: Box) -> None:
        self._box = box
        self._lighting = Lighting()
        self._built_for: object = None
        self.lowest_hz = _LOWEST_HZ
        self.thickness: Floats = np.zeros(TURNS * POINTS_PER_TURN)
        self.constancy: Floats = np.zeros(TURNS * POINTS_PER_TURN)

    def update(self, elapsed_s: float) -> None:
        settings, engine, pack = self._box.settings, self._box.listener.engine, self._box.tuner.pack
        self.lowest_hz = _LOWEST_HZ * 2 ** (np.log2((pack.tonic_hz or pack.frames[0].hz) / _LOWEST_HZ) % 1)
        wanted = (engine.rate_hz, settings[keys.SNAIL_MODE], self.lowest_hz)
        if wanted != self._built_for:
            self._built_for = wanted
            cents, window_s = _MODES[settings[keys.SNAIL_MODE]]
            hz = self.lowest_hz * 2 ** (np.arange(TURNS * POINTS_PER_TURN) / POINTS_PER_TURN)
            self._demodulator = Demodulator(hz, cutoff_for_cents(hz, cents), engine.rate_hz, window_s)
        amplitude, _, self.constancy = self._demodulator.update(engine.history, elapsed_s)
        self.thickness = self._lighting.loudness(amplitude, elapsed_s, settings[keys.WALL_EMPHASIS_DB]) * self.constancy
