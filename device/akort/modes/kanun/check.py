"""The quick check: pluck up the instrument, and see which courses are out."""

from itertools import groupby
from typing import NamedTuple

from akort.box.activity import Silent
from akort.box.tuner import Verdict
from akort.dsp.pitch import NoteEvent, Pluck, is_same_note
from akort.modes.kanun.instrument import Instrument
from akort.modes.kanun.nearness import Nearness
from akort.music.pitch import cents_between

_FURTHEST_CENTS = 110.0  # midway between courses a tone apart; anything further is another instrument's note
_SAME_COURSE_CENTS = 20.0  # two plucks of one course agree within this, unless its peg was turned between them
_PEG_TURN_S = 2.0  # which takes at least this long


class _Heard(NamedTuple):
    course: int
    pluck: Pluck


class QuickCheck(Silent):
    def __init__(self, instrument: Instrument) -> None:
        self.instrument = instrument
        self._nearness = Nearness(player_is_first=True)
        self._by_course: dict[int, Pluck] = {}
        self._last: _Heard | None = None
        self.pluck_count = 0

    @property
    def heard(self) -> dict[int, float]:
        """Cents by course."""
        return {index: self.instrument.cents(index) or 0.0 for index in sorted(self._by_course)}

    def has_far_string(self, index: int) -> bool:
        """Whether one of the course's strings lies far from the others."""
        return self._by_course[index].far_string is not None

    def out(self) -> list[int]:
        """The courses that are beyond the tolerance or have a string far out, worst first."""
        heard, settled = self.heard, (Verdict.IN_TUNE, Verdict.UNSURE)
        beyond = [
            index for index in heard if self.instrument.verdict(index) not in settled or self.has_far_string(index)
        ]
        return sorted(beyond, key=lambda index: (not self.has_far_string(index), -abs(heard[index])))

    def is_unsure(self, index: int) -> bool:
        """Whether the course was heard, and needs another pluck before it can be called in or out."""
        is_heard = index in self._by_course and not self.has_far_string(index)
        return is_heard and self.instrument.verdict(index) is Verdict.UNSURE

    def wanted(self) -> list[range]:
        """Runs of neighbouring courses that are still to be plucked."""
        groups = groupby(
            range(self.instrument.count), lambda index: index not in self._by_course or self.is_unsure(index)
        )
        runs = (list(run) for is_wanted, run in groups if is_wanted)
        return [range(run[0], run[-1] + 1) for run in runs]

    def expected_hz(self) -> list[float]:
        return self.instrument.targets_hz()

    def hear_note(self, event: NoteEvent) -> None:
        if event.kind == "plucked" and (pluck := event.note.pluck) and self._nearness.is_players(pluck):
            index = self.instrument.nearest(pluck.pitch.hz, max(self._by_course, default=-1) + 1)
            if abs(self._cents(pluck, index)) < _FURTHEST_CENTS and not self._is_stray(pluck, index):
                self.pluck_count += 1
                for heard in self._shared_out(_Heard(index, pluck)):
                    self._record(heard)

    def _is_stray(self, pluck: Pluck, index: int) -> bool:
        """A course that was heard near its pitch a while ago has not become another note since."""
        earlier, target_hz = self._by_course.get(index), self.instrument.target_hz(index)
        if earlier is None or pluck.start_s - earlier.start_s <= _PEG_TURN_S:
            return False
        return is_same_note(earlier.pitch.hz, target_hz) and not is_same_note(pluck.pitch.hz, target_hz)

    def _shared_out(self, new: _Heard) -> list[_Heard]:
        """Two quick plucks that differ, yet are nearest to one course, are that course and a neighbour far out.

        The nearer keeps the course. The other is given to the neighbour if it can be that, and otherwise to none.
        """
        last, index = self._last, new.course
        if last is None or last.course != index or new.pluck.start_s - last.pluck.start_s > _PEG_TURN_S:
            return [new]
        if abs(cents_between(new.pluck.pitch.hz, last.pluck.pitch.hz)) < _SAME_COURSE_CENTS:
            return [new]
        own, other = sorted((last, new), key=lambda heard: abs(self._cents(heard.pluck, index)))
        neighbour = index + (1 if other.pluck.pitch.hz > own.pluck.pitch.hz else -1)
        is_free = 0 <= neighbour < self.instrument.count and neighbour not in self._by_course
        if not (is_free and abs(self._cents(other.pluck, neighbour)) < _FURTHEST_CENTS):
            return [own]
        return sorted((own, _Heard(neighbour, other.pluck)), key=lambda heard: heard.pluck.start_s)

    def _record(self, heard: _Heard) -> None:
        self._last, self._by_course[heard.course] = heard, heard.pluck
        self.instrument.record(heard.course, heard.pluck.pitch)
        if heard.pluck.far_string:
            self.instrument.undo(heard.course)

    def _cents(self, pluck: Pluck, index: int) -> float:
        return cents_between(pluck.pitch.hz, self.instrument.target_hz(index))
