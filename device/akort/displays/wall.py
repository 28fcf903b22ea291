"""The strobe wall: a dial for each pitch class of the pack, with a ring for each octave."""

import math
from dataclasses import dataclass

import numpy as np

from akort.box import settings as keys
from akort.box.activity import Activity
from akort.box.listener import Listener
from akort.box.settings import Settings
from akort.displays.lighting import Lighting
from akort.dsp.constancy import Demodulator, cutoff_for_cents
from akort.packs import Frame, Pack
from akort.packs.pitches import nearest_frame, pitch_classes

OCTAVES = 6
_LOWEST_HZ = 52.0
_FASTEST_TURNS_PER_S = 4.0


@dataclass(frozen=True)
class Dial:
    name: str
    rings_hz: tuple[float, ...]
    """From the lowest octave up. Where the pack has a frame, it is that frame's pitch, stretched or not."""


def pack_dials(pack: Pack) -> list[Dial]:
    """Rising from the tonic, each named after its frame in the tonic's octave if there is one."""
    return [Dial(members[0].name, _rings_hz(members)) for members in pitch_classes(pack)]


def _rings_hz(members: list[Frame]) -> tuple[float, ...]:
    lowest_hz = members[0].hz / 2 ** math.floor(math.log2(members[0].hz / _LOWEST_HZ))
    rising, rings_hz = sorted(members, key=lambda frame: frame.hz), []
    for octave_hz in (lowest_hz * 2**octave for octave in range(OCTAVES)):
        nearest = rising[nearest_frame(rising, octave_hz)]
        rings_hz.append(nearest.hz * 2.0 ** round(math.log2(octave_hz / nearest.hz)))
    return tuple(rings_hz)


class Wall(Activity):
    """Its arrays are shaped (dials, octaves)."""

    def __init__(self, pack: Pack, listener: Listener, settings: Settings) -> None:
        self._listener, self._settings = listener, settings
        self._lighting = Lighting()
        self._built_for: object = None
        self.dials = pack_dials(pack)
        self.turns = self.steps = self.light = self.cents = self._hz = np.zeros((0, OCTAVES))
        self.update(0.0)

    def update(self, elapsed_s: float) -> None:
        settings, engine = self._settings, self._listener.engine
        wanted = (engine.rate_hz, settings[keys.WALL_WINDOW_MS], settings[keys.WALL_TRACKING])
        if wanted != self._built_for:
            self._built_for = wanted
            self._build(*wanted)
        amplitude, deviation_hz, constancy = (
            values.reshape(self._hz.shape) for values in self._demodulator.update(engine.history, elapsed_s)
        )
        self.cents = 1200 * np.log2(np.maximum(1 + deviation_hz / self._hz, 0.5))
        turns_per_s = np.clip(self.cents / settings[keys.CENTS_PER_TURN], -_FASTEST_TURNS_PER_S, _FASTEST_TURNS_PER_S)
        self.steps = turns_per_s * elapsed_s
        self.turns = (self.turns + self.steps) % 1
        self.light = self._lighting.loudness(amplitude, elapsed_s, settings[keys.WALL_EMPHASIS_DB]) * constancy**2

    def _build(self, rate_hz: float, window_ms: int, tracking: str) -> None:
        self._hz = np.array([dial.rings_hz for dial in self.dials])
        self.turns = np.zeros(self._hz.shape)
        width, unit = tracking.split("_")
        hz = self._hz.ravel()
        cutoff_hz = cutoff_for_cents(hz, float(width)) if unit == "cents" else np.full(len(hz), float(width))
        self._demodulator = Demodulator(hz, cutoff_hz, rate_hz, window_ms / 1000)
