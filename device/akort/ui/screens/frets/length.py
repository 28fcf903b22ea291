"""Asking for a string's length, and querying one that looks like a slip."""

from collections.abc import Callable
from functools import partial

from akort.music.frets import Layout, is_possible
from akort.ui import widgets
from akort.ui.area import Area
from akort.ui.canvas import Action, Canvas
from akort.ui.screen import Navigator, Screen
from akort.ui.screens.keyboard import NumberScreen
from akort.ui.theme import TOUCH


def ask_length(navigator: Navigator, layout: Layout, done: Callable[[float], object]) -> None:
    def check(typed: float) -> None:
        if layout.is_usual(typed):
            done(typed)
        else:
            navigator.open(LengthQueryScreen(navigator, layout, typed, done))

    navigator.open(NumberScreen(navigator, "string_length", "mm", check))


class LengthQueryScreen(Screen):
    def __init__(self, navigator: Navigator, layout: Layout, typed: float, done: Callable[[float], object]) -> None:
        super().__init__(navigator)
        self._layout, self._typed, self._done = layout, typed, done

    def draw(self, canvas: Canvas, area: Area) -> None:
        say, layout, typed = canvas.say, self._layout, self._typed
        card = area.middle(min(560, area.width), 296)
        canvas.panel(card)
        others, words = card.inset(16).cut_bottom(TOUCH)
        if (meant_mm := layout.meant_mm(typed)) is not None:
            place, words = words.cut_bottom(TOUCH)
            label = say("length.meant", mm=say.number(meant_mm), cm=say.number(meant_mm / 10))
            self._answer(canvas, place, "meant", label, partial(self._done, meant_mm))
        if is_possible(typed):
            others, place = others.columns(2)
            label = say("length.keep", mm=say.number(typed))
            self._answer(canvas, place, "keep", label, partial(self._done, typed))
        again = partial(ask_length, self.navigator, layout, self._done)
        self._answer(canvas, others, "again", say("length.again"), again)

        doubt, usual = words.bands(2, 1)
        key = "length.unusual" if is_possible(typed) else "length.impossible"
        canvas.text(say(key, mm=say.number(typed)), doubt, 24, bold=True, lines=2)
        least, most = map(say.number, layout.usual_mm)
        canvas.text(say("length.usual", least=least, most=most), usual, 19, canvas.theme.quiet)

    def _answer(self, canvas: Canvas, area: Area, name: str, label: str, action: Action) -> None:
        def answer() -> None:
            self.navigator.back()
            action()

        widgets.button(canvas, area, name, answer, label=label, selected=name == "meant")
