"""The Snail: the spectrum on a spiral of one turn to the octave, narrowed by phase constancy."""

import numpy as np

from akort.box import settings as keys
from akort.box.activity import Activity
from akort.box.listener import Listener
from akort.box.settings import Settings
from akort.displays.lighting import Lighting
from akort.dsp.arrays import Floats
from akort.dsp.constancy import Demodulator, cutoff_for_cents
from akort.packs import Pack
from akort.packs.pitches import base_hz

TURNS = 6
POINTS_PER_TURN = 480
_LOWEST_HZ = 48.0
_MODES = {"tuner": (2.0, 0.16), "music": (5.0, 0.08)}  # cut-off in cents, window in seconds


class Snail(Activity):
    """Its arrays run along the spiral from the centre, which starts on an octave of the tonic."""

    def __init__(self, pack: Pack, listener: Listener, settings: Settings) -> None:
        self._listener, self._settings = listener, settings
        self._lighting = Lighting()
        self._built_for: object = None
        self.lowest_hz = float(_LOWEST_HZ * 2 ** (np.log2(base_hz(pack) / _LOWEST_HZ) % 1))
        self.thickness: Floats = np.zeros(TURNS * POINTS_PER_TURN)
        self.constancy: Floats = np.zeros(TURNS * POINTS_PER_TURN)

    def update(self, elapsed_s: float) -> None:
        settings, engine = self._settings, self._listener.engine
        wanted = (engine.rate_hz, settings[keys.SNAIL_MODE])
        if wanted != self._built_for:
            self._built_for = wanted
            cents, window_s = _MODES[settings[keys.SNAIL_MODE]]
            hz = self.lowest_hz * 2 ** (np.arange(TURNS * POINTS_PER_TURN) / POINTS_PER_TURN)
            self._demodulator = Demodulator(hz, cutoff_for_cents(hz, cents), engine.rate_hz, window_s)
        amplitude, _, self.constancy = self._demodulator.update(engine.history, elapsed_s)
        self.thickness = self._lighting.loudness(amplitude, elapsed_s, settings[keys.WALL_EMPHASIS_DB]) * self.constancy
