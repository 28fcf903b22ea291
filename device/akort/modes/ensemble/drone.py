"""A drone on any of the pack's pitches."""

from collections.abc import Callable

from akort.box import settings as keys
from akort.box.activity import Activity
from akort.box.open_pack import OpenPack
from akort.box.settings import Settings
from akort.dsp.loops import Sound, Tone
from akort.dsp.rhythm.groove import Groove
from akort.modes.usul.lesson import COUNT_IN_TICKS, LEAD_S, Lesson
from akort.music.makams import makam_by_id
from akort.music.pitch import cents_between, transpose
from akort.packs import Pack
from akort.packs.pitches import base_hz, nearest_frame
from akort.packs.sounds import frame_timbre

MOST_PITCHES = 4
_FIFTH_CENTS = 702
_FARTHEST_CENTS = 9000


class Drone(Activity):
    """The chosen pitches are kept as cents from the tonic, so they follow the ahenk."""

    def __init__(self, open_pack: OpenPack, settings: Settings, clock: Callable[[], float]) -> None:
        self._open_pack, self._settings, self._clock = open_pack, settings, clock
        self.on = False
        self.usul: Lesson | None = None
        self._drumming: tuple[Sound, ...] = ()

    @property
    def pack(self) -> Pack:
        return self._open_pack.filled

    @property
    def karar(self) -> int:
        return self._index_at(0)

    @property
    def guclu(self) -> int:
        makam = makam_by_id(self.pack.makam)
        return self._index_at(makam.guclu.cents - makam.karar.cents if makam else _FIFTH_CENTS)

    @property
    def chosen(self) -> list[int]:
        stored = [c for c in self._settings[keys.DRONE_CENTS] if type(c) in (int, float) and abs(c) < _FARTHEST_CENTS]
        return list(dict.fromkeys(map(self._index_at, stored[:MOST_PITCHES])))

    def play(self, on: bool, usul: Lesson | None) -> None:
        """An usul is played at the tempo that it was last practised at, and keeps to it."""
        self.on, self.usul, self._drumming = on, usul, ()
        if on and usul:
            timeline, kit = usul.timeline(1, self._settings.tempo(usul.key, usul.tempo)), self._settings[keys.USUL_KIT]
            hits, (start_s, end_s) = usul.hits(timeline, kit), timeline.cycle_starts_s.tolist()
            count_in, cycle = hits[:COUNT_IN_TICKS], hits[COUNT_IN_TICKS:]
            self._drumming = (Groove(self._clock() + LEAD_S, kit, count_in, cycle, end_s - start_s),)

    def toggle(self, index: int) -> None:
        others = [other for other in self.chosen if other != index]
        chosen = others if index in self.chosen else [*others[1 - MOST_PITCHES :], index]
        tonic_hz = base_hz(self._open_pack.placed)
        self._settings[keys.DRONE_CENTS] = [round(cents_between(self.pack.frames[i].hz, tonic_hz)) for i in chosen]

    def sounds(self) -> tuple[Sound, ...]:
        frames = [self.pack.frames[index] for index in self.chosen if self.on]
        return self._drumming + tuple(Tone(frame.hz, frame_timbre(frame), 1 / MOST_PITCHES**0.5) for frame in frames)

    def _index_at(self, cents: float) -> int:
        return nearest_frame(self.pack.frames, transpose(base_hz(self._open_pack.placed), cents))
