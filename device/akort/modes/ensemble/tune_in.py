"""Each player in turn plucks or holds a note, and the box lists everyone's offset."""

import dataclasses
from dataclasses import dataclass
from typing import NamedTuple

from akort.box.activity import Silent
from akort.box.open_pack import OpenPack
from akort.box.settings import TOLERANCE_CENTS, Settings
from akort.box.tuner import Verdict, judge
from akort.dsp.pitch import Estimate, Note, NoteEvent, is_same_note
from akort.files.fields import Fields
from akort.files.folder import Folder
from akort.files.kinds import TUNE_IN
from akort.music.pitch import cents_between
from akort.packs import Frame
from akort.packs.pitches import NEAR_FRAME_CENTS, nearest_frame

MOST_PLAYERS = 60
_FINISHED_S = 2.0  # of silence; a player who is in tune plucks once more, to be sure, sooner than this


@dataclass(frozen=True)
class Member:
    name: str = ""
    hz: float | None = None
    error_cents: float = 0.0


class Standing(NamedTuple):
    frame: Frame
    """The nearest."""
    cents: float
    verdict: Verdict


class TuneIn(Silent):
    """A player keeps the turn through any pause, until it is passed on, or they are in tune and stop."""

    def __init__(self, open_pack: OpenPack, folder: Folder, settings: Settings) -> None:
        self._open_pack, self._file, self._settings = open_pack, folder.file(TUNE_IN), settings
        self.players, self.turn = self._file.load(_read) or ([Member()], 0)
        self._now_s = self._last_sound_s = self._turn_began_s = 0.0
        self._taken_s: float | None = None
        """When the note began that the player's figure comes from."""
        self._has_played = False

    def standing(self, player: Member) -> Standing | None:
        if player.hz is None:
            return None
        frames = self._open_pack.filled.frames
        frame = frames[nearest_frame(frames, player.hz)]
        cents = cents_between(player.hz, frame.hz)
        is_that_note = abs(cents) <= NEAR_FRAME_CENTS
        verdict = judge(cents, self._settings[TOLERANCE_CENTS], None, player.error_cents)
        return Standing(frame, cents, verdict if is_that_note else Verdict.FAR)

    def hear(self, estimate: Estimate) -> None:
        self._now_s = estimate.t_s
        if estimate.hz is not None:
            self._last_sound_s = estimate.t_s
        if estimate.t_s - self._last_sound_s > _FINISHED_S and self._is_finished():
            self._move_on()

    def hear_note(self, event: NoteEvent) -> None:
        kind, note = event
        is_given = kind in ("plucked", "held") and note.start_s >= self._turn_began_s
        if is_given or (kind == "moved" and note.start_s == self._taken_s):
            self._take(note, is_new=is_given)

    def expected_hz(self) -> list[float]:
        return [frame.hz for frame in self._open_pack.filled.frames]

    def step(self, by: int) -> None:
        """On from the empty place at the end, it goes round to the first player who is not in tune."""
        goes_round = by > 0 and self.players[self.turn :] == [Member()]
        self._hand_over(self._next_out_of_tune(0) if goes_round else self.turn + by)

    def rename(self, index: int, name: str) -> None:
        self.players[index] = dataclasses.replace(self.players[index], name=name)
        self.save()

    def start_again(self) -> None:
        """Players who have names stay."""
        self.players = [Member(player.name) for player in self.players if player.name] or [Member()]
        self._hand_over(0)

    def save(self) -> None:
        self._file.save({"players": [dataclasses.asdict(player) for player in self.players], "turn": self.turn})

    def _give_turn(self, index: int) -> None:
        """Past the last player there is always room for one more."""
        if index == len(self.players) < MOST_PLAYERS and self.players[-1] != Member():
            self.players.append(Member())
        self.turn, self._has_played = min(max(index, 0), len(self.players) - 1), False
        self.save()

    def _hand_over(self, index: int) -> None:
        """Whatever is still sounding is the last player's."""
        self._give_turn(index)
        self._turn_began_s, self._taken_s = self._now_s, None

    def _is_finished(self) -> bool:
        return self._has_played and self._is_in_tune(self.turn)

    def _move_on(self) -> None:
        """Whatever is sounding by now is the next player's."""
        self._give_turn(self._next_out_of_tune(self.turn + 1))

    def _next_out_of_tune(self, first: int) -> int:
        count = len(self.players)
        return next((index for index in range(first, count) if not self._is_in_tune(index)), count)

    def _is_in_tune(self, index: int) -> bool:
        standing = self.standing(self.players[index])
        return standing is not None and standing.verdict is Verdict.IN_TUNE

    def _take(self, note: Note, *, is_new: bool) -> None:
        """Once a player is in tune, another note is another player's."""
        if is_new and self._is_finished() and not is_same_note(note.hz, self.players[self.turn].hz or note.hz):
            self._move_on()
        self.players[self.turn] = Member(self.players[self.turn].name, *note.pitch)
        self._has_played, self._last_sound_s, self._taken_s = True, self._now_s, note.start_s


def _read(fields: Fields) -> tuple[list[Member], int]:
    """The players, and whose turn it is. If that is not stored, it is the first who has not played."""
    entries = map(Fields, fields.items("players", MOST_PLAYERS))
    players = [
        Member(
            each.text("name"), each.optional_number("hz", 1, 20_000), each.optional_number("error_cents", 0, 1200) or 0
        )
        for each in entries
    ] or [Member()]
    turn = fields.optional_number("turn", 0, len(players) - 1)
    first_unheard = next((index for index, player in enumerate(players) if player.hz is None), 0)
    return players, first_unheard if turn is None else int(turn)
