"""The stage's lock. Only it can be touched, and it takes a second tap, at the other side, to do anything."""

from functools import partial

from akort.box.box import Box
from akort.box.settings import STAGE
from akort.ui import widgets
from akort.ui.area import Area
from akort.ui.canvas import Action, Canvas
from akort.ui.theme import GAP, TOUCH

_OFFERED_S = 3.0


class StageLock:
    def __init__(self, box: Box) -> None:
        self._box = box
        self._offered_until_s = -1.0

    @property
    def on(self) -> bool:
        return self._box.settings[STAGE]

    @property
    def is_offered(self) -> bool:
        """Whether the ways out are on show."""
        return self._box.clock() < self._offered_until_s

    def turn(self, *, on: bool) -> None:
        self._box.settings[STAGE], self._offered_until_s = on, -1.0

    def offer(self) -> None:
        self._offered_until_s = self._box.clock() + _OFFERED_S

    def keep_offering(self) -> None:
        """Finding a button with the knob takes longer than tapping it."""
        if self.is_offered:
            self.offer()

    def draw_button(self, canvas: Canvas, area: Area) -> None:
        widgets.button(canvas, area, "stage", partial(self.turn, on=True), icon="lock", label=canvas.say("stage"))

    def draw_bar(self, canvas: Canvas, area: Area, title: str, others: dict[str, Action]) -> None:
        """In place of the screen's own. `others` are offered beside Unlock, by their phrases."""
        lock, bar = area.cut_right(TOUCH)
        widgets.button(canvas, lock, "lock", self.offer, icon="lock", selected=True)
        if not self.is_offered:
            canvas.text(title, bar.inset(GAP, 0), 26, align="left", bold=True, lines=2 if canvas.compact else 1)
            return
        ways: dict[str, Action] = {"unlock": partial(self.turn, on=False), **others}
        for key, action in ways.items():
            place, bar = bar.cut_left(160)
            widgets.button(canvas, place, key, partial(self._take, action), label=canvas.say(key))

    def _take(self, action: Action) -> None:
        self._offered_until_s = -1.0
        action()
