"""The latest plucks that changed the map, so that one can be recorded anew or taken back."""

from collections import deque
from typing import NamedTuple

from akort.modes.kanun.course import CoursePluck, CourseState
from akort.modes.kanun.instrument import Instrument


class RecordedPluck(NamedTuple):
    start_s: float
    course: int
    pluck: CoursePluck
    before: CourseState
    after: CourseState


class Journal:
    def __init__(self, instrument: Instrument) -> None:
        self._instrument = instrument
        self._entries: deque[RecordedPluck] = deque(maxlen=2 * instrument.count)

    def record(self, start_s: float, course: int, pluck: CoursePluck) -> None:
        before = self._instrument.state(course)
        self._instrument.record(course, pluck)
        self._entries.append(RecordedPluck(start_s, course, pluck, before, self._instrument.state(course)))

    def revise(self, start_s: float, pluck: CoursePluck) -> int | None:
        """Put a better account in place of the last pluck, and give its course; none if that has changed since."""
        last = self._entries[-1] if self._entries else None
        if last is None or last.start_s != start_s or self._instrument.state(last.course) is not last.after:
            return None
        self.take_back(start_s)
        self.record(start_s, last.course, pluck._replace(source=last.pluck.source))
        return last.course

    def take_back(self, since_s: float) -> list[RecordedPluck]:
        taken = []
        while self._entries and self._entries[-1].start_s >= since_s:
            taken.append(entry := self._entries.pop())
            self._instrument.restore(entry.course, entry.before)
        return taken
