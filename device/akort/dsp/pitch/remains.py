"""What is left of the last note, which must not be taken for a new one.

The partials of a course beat. One that comes back from a null looks like an attack, and one that outlives
the others looks like a note of its own.
"""

import math
from collections.abc import Callable

from akort.dsp.pitch.harmonics import Guess, is_overtone, is_same_note
from akort.dsp.pitch.note import Note

_FADED_POWER = 10 ** (-12 / 10)  # of the note's peak; the octave above, if it is slurred into, is louder than this
_SPENT_POWER = 10 ** (-25 / 10)  # likewise; even a soft pluck is louder, so only a quick beat can be this sudden
_BEAT_RISE = 2.0  # over the note's recent power; strings that drift into step gain no more
_FORGOTTEN_DB_PER_S = 15.0  # slow enough to bridge a beat's null, and quick enough to free a soft pluck after a rest


class Remains:
    """Remembers the last trusted note, and how loud it has lately been."""

    def __init__(self) -> None:
        self._hz = 1.0
        self._peak_power = self._power = self._heard_s = 0.0

    def follow(self, note: Note, now_s: float) -> None:
        """Call after each measurement of a trusted note."""
        if not (is_same_note(note.hz, self._hz) and self._is_only_a_beat(note, now_s)):
            self._peak_power = note.peak_power
        self._hz = note.smoothed_hz
        self._hear(note.power, now_s)

    def claim(self, guess: Guess, now_s: float, is_sudden: Callable[[], bool]) -> bool:
        """Whether the guess is only an overtone of that note, which then counts as still sounding."""
        if not is_overtone(guess.hz, self._hz) or guess.power > _BEAT_RISE * self._recent_power(now_s):
            return False
        if guess.power > (_SPENT_POWER if is_sudden() else _FADED_POWER) * self._peak_power:
            return False
        self._hear(guess.power, now_s)
        return True

    def _is_only_a_beat(self, note: Note, now_s: float) -> bool:
        """A note that starts again so faintly, with the last one still about, was not plucked again."""
        is_faint = not note.sudden or note.peak_power < _FADED_POWER * self._peak_power
        return is_faint and note.peak_power < min(self._peak_power, self._recent_power(now_s) / _FADED_POWER)

    def _hear(self, power: float, now_s: float) -> None:
        self._power, self._heard_s = max(power, self._recent_power(now_s)), now_s

    def _recent_power(self, now_s: float) -> float:
        return self._power * math.pow(10, -_FORGOTTEN_DB_PER_S * (now_s - self._heard_s) / 10)
