"""Telling the player's plucks from those of other people, who go on playing while a peg is turned.

Among real performances 6 to 12 dB down, other people's notes stand up to 10 dB over the room, and lie 8 to 14 dB under
the player's plucks. The player's own stand 13 dB or more over it, and keep within 5 dB of each other.
"""

import math
from collections import deque

from akort.dsp.pitch import Pluck, is_same_note
from akort.dsp.pitch.onsets import ROOM_S

_USUAL_SPREAD_DB = 5.0
_ONE_STRING_DB = 7.0  # under its whole course
_OVER_ROOM_DB = 11.0
_REMEMBERED_PLUCKS = 5
_REMEMBERED_S = 60.0  # after so long the player, or the mic, may have moved


class Nearness:
    def __init__(self, *, player_is_first: bool = False) -> None:
        """`player_is_first` where the player has just been told to begin, and will do so at once."""
        self._player_is_first = player_is_first
        self._own: deque[Pluck] = deque(maxlen=_REMEMBERED_PLUCKS)
        self._last: Pluck | None = None
        self._room_db, self._room_s = math.inf, -math.inf

    def is_players(self, pluck: Pluck, *, is_one_string: bool = False) -> bool:
        """One that is softer than the last few must stand all the further over the room. Call once for each."""
        if self._own and pluck.start_s - self._own[-1].start_s > _REMEMBERED_S:
            self._own.clear()
        room_db = math.inf if pluck.attack.room_db is None else pluck.attack.room_db
        if pluck.start_s - self._room_s < ROOM_S:  # the player's own ringing makes it seem louder than it is
            room_db = min(room_db, self._room_db)
        if self._own:
            usual_db = self._usual_db() - _ONE_STRING_DB * is_one_string
            short_db = max(usual_db - _USUAL_SPREAD_DB - pluck.attack.loudest_db, 0)
            is_own = not short_db or pluck.attack.loudest_db - room_db >= _OVER_ROOM_DB + 3 * short_db
        else:
            short_db, is_own = 0.0, self._may_be_first(pluck)
        self._last = pluck
        if is_own:
            self._own.append(pluck)
        if is_own and not short_db:
            self._room_db, self._room_s = room_db, pluck.start_s
        return is_own

    def _usual_db(self) -> float:
        """Among the louder, so that a stray which was let in does not lower the bar for the next."""
        return sorted(own.attack.loudest_db for own in self._own)[3 * len(self._own) // 4]

    def _may_be_first(self, pluck: Pluck) -> bool:
        """With nothing to compare it with, it has to stand over the room, or be plucked again."""
        if (
            self._player_is_first
            or pluck.attack.room_db is None
            or pluck.attack.loudest_db - pluck.attack.room_db >= _OVER_ROOM_DB
        ):
            return True
        last = self._last
        is_soon = last is not None and pluck.start_s - last.start_s < ROOM_S
        return last is not None and is_soon and is_same_note(pluck.pitch.hz, last.pitch.hz)
