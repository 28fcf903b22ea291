"""How clean one course is."""

from collections.abc import Callable, Sequence
from typing import Literal

from akort.box.activity import Activity
from akort.box.listener import Listener
from akort.box.plucks import PluckListener
from akort.drivers.audio.ports import Block
from akort.dsp.plucks import Pluck, Spread
from akort.music.pitch import cents_between

_SAME_COURSE_CENTS = 45.0


class Unison(Activity):
    def __init__(self, listener: Listener, expected_hz: Callable[[], Sequence[float]] = tuple) -> None:
        self._listener, self._plucks = listener, PluckListener(listener, expected_hz)
        self._pluck: Pluck | None = None
        self.spread: Spread | None = None
        """Of the last pluck that rang out. It stays while the same course is plucked again."""

    @property
    def hz(self) -> float | None:
        return self._pluck.hz if self._pluck else None

    @property
    def state(self) -> Literal["waiting", "listening", "told", "unsure"]:
        if self._pluck is None:
            return "waiting"
        if not self._pluck.complete:
            return "listening"
        return "told" if self.spread else "unsure"

    def hear_sound(self, block: Block, clock_s: float) -> None:
        for pluck in self._plucks.hear(block):
            if not self._listener.leak.leaking:
                self._take(pluck)

    def _take(self, pluck: Pluck) -> None:
        latest = self._pluck or pluck
        if abs(cents_between(pluck.hz, latest.hz)) < _SAME_COURSE_CENTS:
            self.spread = pluck.spread if pluck.complete else pluck.spread or self.spread
        elif not pluck.complete:
            self.spread = pluck.spread
        if pluck.start_s >= latest.start_s:
            self._pluck = pluck
