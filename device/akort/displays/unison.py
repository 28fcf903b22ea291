"""How clean one course is."""

from typing import Literal

from akort.box.activity import Activity
from akort.box.listener import Listener
from akort.box.unisons import RungOut, UnisonListener
from akort.dsp.pitch import Estimate, NoteEvent, Pluck, is_same_note
from akort.dsp.pitch.beats import Spread


class Unison(Activity):
    def __init__(self, listener: Listener) -> None:
        self._listener, self._unisons = listener, UnisonListener(listener, self._take)
        self._pluck: Pluck | None = None
        self.state: Literal["waiting", "listening", "told", "unsure"] = "waiting"
        self.spread: Spread | None = None
        """Of the last pluck that rang out. It stays while the same course is plucked again."""

    @property
    def hz(self) -> float | None:
        return self._pluck.pitch.hz if self._pluck else None

    def hear(self, estimate: Estimate) -> None:
        self._unisons.update(estimate)

    def hear_note(self, event: NoteEvent) -> None:
        if event.kind == "plucked" and (pluck := event.note.pluck) and not self._listener.leak.leaking:
            self._unisons.add(pluck)
            self.spread = self._unisons.first_spread(pluck) or (self.spread if self._is_in_hand(pluck) else None)
            self._pluck, self.state = pluck, "listening"

    def _take(self, rung: RungOut) -> None:
        if self._is_in_hand(rung.pluck):
            self.spread = rung.spread
        if rung.pluck is self._pluck:
            self.state = "told" if rung.spread else "unsure"

    def _is_in_hand(self, pluck: Pluck) -> bool:
        return self.hz is not None and is_same_note(pluck.pitch.hz, self.hz)
