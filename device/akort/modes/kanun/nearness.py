"""Telling the player's plucks from those of other people, who go on playing while a peg is turned."""

import math
import statistics
from collections import deque

from akort.dsp.plucks import Pluck
from akort.dsp.plucks.clicks import ROOM_S

# Among real performances 6 to 12 dB down, other people's notes stand about 4 dB over the room and lie 8 to 14 dB under
# the player's plucks. The player's own stand 5 dB or more over it, and keep within 5 dB of each other.
_LEAST_MARGIN_DB = 2.0
_SOFTEST_USUAL_DB = -5.0  # also assumed until the player has been heard
_REMEMBERED_PLUCKS = 5
_REMEMBERED_S = 60.0  # after so long the player, or the mic, may have moved


class Nearness:
    def __init__(self) -> None:
        self._own: deque[Pluck] = deque(maxlen=_REMEMBERED_PLUCKS)
        self._room_db, self._room_s = math.inf, -math.inf

    def is_players(self, pluck: Pluck) -> bool:
        """The softer it is than the player's last few, the further it must stand over the room. Call once for each."""
        if self._own and pluck.start_s - self._own[-1].start_s > _REMEMBERED_S:
            self._own.clear()
        usual_db = statistics.median(own.level_db for own in self._own) if self._own else None
        louder_db = _SOFTEST_USUAL_DB if usual_db is None else pluck.level_db - usual_db
        room_db = pluck.level_db - pluck.prominence_db
        if pluck.start_s - self._room_s < ROOM_S:  # the player's own ringing has made it seem loud since
            room_db = min(room_db, self._room_db)
        if pluck.level_db - room_db + louder_db < _LEAST_MARGIN_DB:
            return False
        self._own.append(pluck)
        if louder_db >= _SOFTEST_USUAL_DB:
            self._room_db, self._room_s = room_db, pluck.start_s
        return True
