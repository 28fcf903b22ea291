"""A drone on any of the pack's pitches."""

import math

from akort.box import settings as keys
from akort.box.activity import Activity
from akort.box.box import Box
from akort.dsp.loops import Sound, Tone
from akort.modes.usul.lesson import Lesson
from akort.modes.usul.practice import endless
from akort.music.makams import makam_by_id
from akort.music.pitch import transpose
from akort.packs.filling import filled
from akort.packs.sounds import frame_timbre

MOST_PITCHES = 4


class Drone(Activity):
    """The chosen pitches are kept as cents from the tonic, so they follow the ahenk."""

    def __init__(self, box: Box) -> None:
        self._box, self._settings = box, box.settings
        self.pack = filled(box.tuner.pack)
        self._tonic_hz = self.pack.tonic_hz or box.tuner.pack.frames[0].hz
        makam = makam_by_id(self.pack.makam)
        self.karar = self._index_at(0)
        self.guclu = self._index_at(makam.guclu.cents - makam.karar.cents if makam else 702)
        stored = [
            cents for cents in self._settings[keys.DRONE_CENTS] if type(cents) in (int, float) and abs(cents) < 9000
        ]
        self.chosen = list(dict.fromkeys(map(self._index_at, stored[:MOST_PITCHES])))
        self.on = False
        self.usul: Lesson | None = None
        self._drumming: tuple[Sound, ...] = ()

    def play(self, on: bool, usul: Lesson | None) -> None:
        """An usul is played at the tempo that it was last practised at."""
        self.on, self.usul = on, usul
        self._drumming = (
            (endless(self._box, usul, self._settings.tempo(usul.key, usul.tempo))[1],) if on and usul else ()
        )

    def toggle(self, index: int) -> None:
        chosen = [other for other in self.chosen if other != index]
        self.chosen = chosen if index in self.chosen else [*chosen[1 - MOST_PITCHES :], index]
        self._settings[keys.DRONE_CENTS] = [
            round(1200 * math.log2(self.pack.frames[i].hz / self._tonic_hz)) for i in self.chosen
        ]

    def sounds(self) -> tuple[Sound, ...]:
        frames = [self.pack.frames[index] for index in self.chosen if self.on]
        return self._drumming + tuple(Tone(frame.hz, frame_timbre(frame), 1 / MOST_PITCHES**0.5) for frame in frames)

    def _index_at(self, cents: float) -> int:
        hz = transpose(self._tonic_hz, cents)
        return min(range(len(self.pack.frames)), key=lambda index: abs(math.log2(self.pack.frames[index].hz / hz)))
