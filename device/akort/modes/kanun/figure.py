"""The figure that is shown for the last pluck. While the pluck rings, it follows the peg as the tuner's does."""

import math

from akort.box.tuner import Verdict
from akort.dsp.pitch import Measurement, Note, is_same_note
from akort.modes.kanun.course import MOVED_CENTS, CourseState
from akort.modes.kanun.plucks import Goal, Plucks
from akort.music.pitch import cents_between, transpose

_FRESH_S = 1.5  # for so long after a verdict, which is until its beats are known, it is shown bright
_MOVING_S = 0.4
_SINKS_CENTS = 12.0  # a slack string falls so far as it dies


class Figure:
    def __init__(self, note: Note, now_s: float) -> None:
        self.note, self.judged_s = note, now_s
        self.judged_hz = note.hz
        """As it was judged, which may rest on earlier plucks too."""
        self.is_turned = False
        """Whether it has moved further than a course does by itself."""
        self._moved_cents, self._moved_s, self._is_outdated = 0.0, -math.inf, False

    @property
    def hz(self) -> float:
        return transpose(self.judged_hz, self._moved_cents)

    def is_fresh(self, now_s: float) -> bool:
        return not self._is_outdated and (now_s - self.judged_s < _FRESH_S or now_s - self._moved_s < _MOVING_S)

    def hear_begin(self, note: Note) -> None:
        """If the next pluck of the course gets no verdict, the figure must not pass for that one's."""
        self._is_outdated |= note.start_s > self.note.end_s and is_same_note(note.hz, self.note.hz)

    def hear_move(self, note: Note, state: CourseState, goal: Goal) -> None:
        """One that asked for no turn stands if it only sinks as it dies, or if the next string is being asked for."""
        moved_cents, plucks = cents_between(note.hz, self.note.hz), state.last_plucked
        is_left = bool(plucks and plucks.passed and state.strings)
        is_sinking = bool(plucks and not plucks.is_out(goal) and not self.is_turned and -_SINKS_CENTS < moved_cents < 0)
        stands = is_left or is_sinking
        self._moved_cents, self._moved_s = 0.0 if stands else moved_cents, note.end_s
        self.is_turned |= abs(self._moved_cents) > MOVED_CENTS

    def verdict(self, cents: float, state: CourseState, goal: Goal) -> Verdict | None:
        """`cents` are its own, from the course's target."""
        if (plucks := state.last_plucked) is None:
            return None
        if state.strings and state.last_string is None:
            return Verdict.APART if state.strings.spread_cents else Verdict.UNSURE
        is_still_out = plucks.is_out(goal) and not self.is_turned and cents * plucks.cents(goal) > 0
        if not self._moved_cents or is_still_out:
            return plucks.verdict(goal)
        # Its moving can show it to be out, but only another pluck can show it to be in.
        live = Plucks((Measurement(transpose(goal.hz, cents), self.note.pitch.error_cents),))
        if live.is_out(goal):
            return live.verdict(goal)
        return Verdict.IN_TUNE if plucks.passed else Verdict.UNSURE
