"""Each player in turn plucks or holds a note, and the box lists everyone's offset."""

import dataclasses
from dataclasses import dataclass

from akort.box.activity import Silent
from akort.box.listener import Listener
from akort.box.open_pack import OpenPack
from akort.box.plucks import PluckListener
from akort.box.sustain import Sustain
from akort.drivers.audio.ports import Block
from akort.dsp.pitch import Estimate
from akort.files.fields import Fields
from akort.files.folder import Folder
from akort.files.kinds import TUNE_IN
from akort.music.pitch import cents_between
from akort.packs import Frame
from akort.packs.pitches import nearest_frame

MOST_PLAYERS = 60
_BETWEEN_PLAYERS_S = 0.7


@dataclass(frozen=True)
class Musician:
    name: str = ""
    hz: float | None = None


class TuneIn(Silent):
    """A turn ends when its player falls silent, so plucking again only renews their own reading."""

    def __init__(self, open_pack: OpenPack, folder: Folder, listener: Listener) -> None:
        self._open_pack, self._file = open_pack, folder.file(TUNE_IN)
        self._plucks, self._sustain = PluckListener(listener, self._frames_hz), Sustain()
        self.players = self._file.load(_read_players) or [Musician()]
        self.turn = next((index for index, player in enumerate(self.players) if player.hz is None), 0)
        self._now_s = self._last_sound_s = 0.0
        self._has_played = False

    def result(self, player: Musician) -> tuple[Frame, float] | None:
        """The nearest frame, and the cents from it."""
        if player.hz is None:
            return None
        frames = self._open_pack.filled.frames
        frame = frames[nearest_frame(frames, player.hz)]
        return frame, cents_between(player.hz, frame.hz)

    def hear(self, estimate: Estimate) -> None:
        self._now_s = estimate.t_s
        if hz := self._sustain.hear(estimate):
            self._take(hz)
        if estimate.hz is not None:
            self._last_sound_s = estimate.t_s
        elif self._has_played and estimate.t_s - self._last_sound_s > _BETWEEN_PLAYERS_S:
            self.step(1)

    def hear_sound(self, block: Block, clock_s: float) -> None:
        for pluck in self._plucks.verdicts(block):
            self._take(pluck.hz)

    def step(self, by: int) -> None:
        """Past the last player there is always room for one more."""
        if self.turn + by == len(self.players) < MOST_PLAYERS and self.players[-1] != Musician():
            self.players.append(Musician())
        self.turn, self._has_played = min(max(self.turn + by, 0), len(self.players) - 1), False
        self.save()

    def rename(self, index: int, name: str) -> None:
        self.players[index] = dataclasses.replace(self.players[index], name=name)
        self.save()

    def start_again(self) -> None:
        """Players who have names stay."""
        self.players = [Musician(player.name) for player in self.players if player.name] or [Musician()]
        self.turn, self._has_played = 0, False
        self.save()

    def save(self) -> None:
        self._file.save({"players": [dataclasses.asdict(player) for player in self.players]})

    def _frames_hz(self) -> list[float]:
        return [frame.hz for frame in self._open_pack.filled.frames]

    def _take(self, hz: float) -> None:
        self.players[self.turn] = dataclasses.replace(self.players[self.turn], hz=hz)
        self._has_played, self._last_sound_s = True, self._now_s


def _read_players(fields: Fields) -> list[Musician]:
    players = map(Fields, fields.items("players", MOST_PLAYERS))
    return [Musician(player.text("name"), player.optional_number("hz", 1, 20_000)) for player in players]
