"""The quick check: pluck up the instrument, and see which courses are out."""

from itertools import groupby
from typing import NamedTuple

from akort.box.activity import Silent
from akort.box.listener import Listener
from akort.box.plucks import PluckListener
from akort.drivers.audio.ports import Block
from akort.dsp.plucks import Pluck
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
    def __init__(self, instrument: Instrument, listener: Listener) -> None:
        self.instrument = instrument
        self._plucks = PluckListener(listener, instrument.targets_hz)
        self._nearness = Nearness(player_is_first=True)
        self._by_course: dict[int, Pluck] = {}
        self._last: _Heard | None = None
        self.pluck_count = 0

    @property
    def heard(self) -> dict[int, float]:
        """Cents by course."""
        return {index: self._cents(self._by_course[index], index) for index in sorted(self._by_course)}

    def has_slipped(self, index: int) -> bool:
        """Whether one of the course's strings lies far from the others."""
        return self._by_course[index].spread is not None

    def out(self) -> list[int]:
        """The courses that are beyond the tolerance or have a slipped string, worst first."""
        heard, tolerance_cents = self.heard, self.instrument.tolerance_cents
        beyond = [index for index, cents in heard.items() if abs(cents) > tolerance_cents or self.has_slipped(index)]
        return sorted(beyond, key=lambda index: (not self.has_slipped(index), -abs(heard[index])))

    def unheard(self) -> list[range]:
        """Runs of neighbouring courses."""
        runs = (
            list(run) for heard, run in groupby(range(self.instrument.count), self._by_course.__contains__) if not heard
        )
        return [range(run[0], run[-1] + 1) for run in runs]

    def hear_sound(self, block: Block, clock_s: float) -> None:
        for pluck in filter(self._nearness.is_players, self._plucks.verdicts(block)):
            index = self.instrument.nearest(pluck.hz, max(self._by_course, default=-1) + 1)
            if abs(self._cents(pluck, index)) < _FURTHEST_CENTS:
                self.pluck_count += 1
                for heard in self._shared_out(_Heard(index, pluck)):
                    self._record(heard)

    def _shared_out(self, new: _Heard) -> list[_Heard]:
        """Two quick plucks that differ, yet are nearest to one course, are that course and a neighbour far out.

        The nearer keeps the course. The other is given to the neighbour if it can be that, and otherwise to none.
        """
        last, index = self._last, new.course
        if last is None or last.course != index or new.pluck.start_s - last.pluck.start_s > _PEG_TURN_S:
            return [new]
        if abs(cents_between(new.pluck.hz, last.pluck.hz)) < _SAME_COURSE_CENTS:
            return [new]
        own, other = sorted((last, new), key=lambda heard: abs(self._cents(heard.pluck, index)))
        neighbour = index + (1 if other.pluck.hz > own.pluck.hz else -1)
        is_free = 0 <= neighbour < self.instrument.count and neighbour not in self._by_course
        if not (is_free and abs(self._cents(other.pluck, neighbour)) < _FURTHEST_CENTS):
            return [own]
        return sorted((own, _Heard(neighbour, other.pluck)), key=lambda heard: heard.pluck.start_s)

    def _record(self, heard: _Heard) -> None:
        self._last, self._by_course[heard.course] = heard, heard.pluck
        self.instrument.record(heard.course, heard.pluck.hz, done=heard.course not in self.out())

    def _cents(self, pluck: Pluck, index: int) -> float:
        return cents_between(pluck.hz, self.instrument.target_hz(index))
