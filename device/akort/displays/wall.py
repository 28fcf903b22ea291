"""The strobe wall: a dial for each pitch class of the pack, with a ring for each octave."""

import math
from dataclasses import dataclass

import numpy as np

from akort.box import settings as keys
from akort.box.activity import Activity
from akort.box.box import Box
from akort.dsp.arrays import Floats
from akort.dsp.constancy import Demodulator, cutoff_for_cents
from akort.music.pitch import cents_between, fold_cents
from akort.packs import Frame, Pack

OCTAVES = 6
_LOWEST_HZ = 52.0
_SAME_CLASS_CENTS = 11.0
_LIGHT_RANGE_DB = 40.0
_FULL_LIGHT = 0.003  # the least amplitude that can count as full brightness
_PEAK_FALL_PER_S = 0.5
_FASTEST_TURNS_PER_S = 4.0


@dataclass(frozen=True)
class Dial:
    name: str
    rings_hz: tuple[float, ...]
    """From the lowest octave up. Where the pack has a frame, it is that frame's pitch, stretched or not."""


def pack_dials(pack: Pack) -> list[Dial]:
    """Rising from the tonic, each named after its frame in the tonic's octave if there is one."""
    base_hz = pack.tonic_hz or pack.frames[0].hz
    classes: list[list[Frame]] = []
    for frame in sorted(pack.frames, key=lambda frame: abs(cents_between(frame.hz, base_hz) - 590)):
        for members in classes:
            apart_cents = cents_between(frame.hz, members[0].hz)
            if abs(apart_cents) > 600 and abs(fold_cents(apart_cents)) < _SAME_CLASS_CENTS:
                members.append(frame)
                break
        else:
            classes.append([frame])
    classes.sort(key=lambda members: (cents_between(members[0].hz, base_hz) + 10) % 1200)
    return [Dial(members[0].name, _rings_hz(members)) for members in classes]


def _rings_hz(members: list[Frame]) -> tuple[float, ...]:
    lowest_hz = members[0].hz / 2 ** math.floor(math.log2(members[0].hz / _LOWEST_HZ))
    rings_hz = []
    for octave_hz in (lowest_hz * 2**octave for octave in range(OCTAVES)):
        nearest = min(members, key=lambda frame: abs(math.log2(frame.hz / octave_hz)))
        rings_hz.append(nearest.hz * 2.0 ** round(math.log2(octave_hz / nearest.hz)))
    return tuple(rings_hz)


class Lighting:
    """Brightness from amplitude, against the loudest of late, so that it suits any mic."""

    def __init__(self) -> None:
        self._peak = _FULL_LIGHT

    def loudness(self, amplitude: Floats, elapsed_s: float, emphasis_db: float) -> Floats:
        self._peak = max(self._peak * _PEAK_FALL_PER_S**elapsed_s, float(amplitude.max()), _FULL_LIGHT)
        level_db = 20 * np.log10(amplitude / self._peak + 1e-9) + emphasis_db
        loudness: Floats = np.clip(1 + level_db / _LIGHT_RANGE_DB, 0, 1)
        return loudness


class Wall(Activity):
    """Its arrays are shaped (dials, octaves)."""

    def __init__(self, box: Box) -> None:
        self._box = box
        self._lighting = Lighting()
        self._pack = box.tuner.pack
        self._built_for: object = None
        self.dials: list[Dial] = []
        self.turns = self.steps = self.light = self.cents = self._hz = np.zeros((0, OCTAVES))
        self.update(0.0)

    def update(self, elapsed_s: float) -> None:
        settings, engine = self._box.settings, self._box.listener.engine
        wanted = (engine.rate_hz, settings[keys.WALL_WINDOW_MS], settings[keys.WALL_TRACKING])
        if wanted != self._built_for or self._pack is not self._box.tuner.pack:
            self._built_for, self._pack = wanted, self._box.tuner.pack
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
        self.dials = pack_dials(self._pack)
        self._hz = np.array([dial.rings_hz for dial in self.dials])
        self.turns = np.zeros(self._hz.shape)
        width, unit = tracking.split("_")
        hz = self._hz.ravel()
        cutoff_hz = cutoff_for_cents(hz, float(width)) if unit == "cents" else np.full(len(hz), float(width))
        self._demodulator = Demodulator(hz, cutoff_hz, rate_hz, window_ms / 1000)
