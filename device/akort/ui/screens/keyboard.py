"""Typing a name or a number."""

import re
from collections.abc import Callable
from functools import partial

from akort.files.names import printable
from akort.ui import widgets
from akort.ui.area import Area
from akort.ui.canvas import Canvas
from akort.ui.controls import Control
from akort.ui.screen import Navigator, Screen
from akort.ui.theme import TOUCH
from akort.ui.words import Words

_LONGEST = 40
_SHIFT, _MORE = "\x0e", "\x0f"
# The Turkish Q layout. A small screen has room for only eight keys across, so there they run in alphabetical order.
_PAGES = {
    False: (("1234567890-.", "qwertyuıopğü", "asdfghjklşi'", "zxcvbnmöçâîû", f"{_SHIFT}     "),),
    True: (("abcçdefg", "ğhıijklm", "noöprsşt", f"uüvyz{_SHIFT} {_MORE}"), ("12345678", "90-.'()&", f"âîûqwx {_MORE}")),
}
_DIGITS = ("123", "456", "789", ",00")
_NUMBER = re.compile(r"\d+[.,]?\d*|[.,]\d+")


def turkish_upper(text: str) -> str:
    return text.replace("i", "İ").upper()


class KeyboardScreen(Screen):
    def __init__(self, navigator: Navigator, prompt_key: str, text: str, done: Callable[[str], object]) -> None:
        super().__init__(navigator)
        self.text = text
        self._prompt_key, self._done = prompt_key, done
        self._shifted = not text
        self._page = 0

    def is_valid(self) -> bool:
        return bool(self.text.strip())

    def rows(self, compact: bool) -> tuple[str, ...]:
        return _PAGES[compact][self._page % len(_PAGES[compact])]

    def typed(self, say: Words) -> str:
        return f"{self.text}|"

    def type(self, text: str) -> None:
        self.text = (self.text + printable(text))[:_LONGEST]
        self._shifted = False

    def control(self, control: Control) -> bool:
        if control is Control.ERASE:
            self._erase()
        return control in (Control.ERASE, Control.SOUND)

    def confirm(self) -> bool:
        if self.is_valid():
            self.navigator.back()
            self._done(self.text.strip())
        return True

    def draw(self, canvas: Canvas, area: Area) -> None:
        bar, keys = area.cut_top(TOUCH)
        back, bar = bar.cut_left(TOUCH, 4)
        done, bar = bar.cut_right(TOUCH + 16, 4)
        erase, field = bar.cut_right(TOUCH, 4)
        widgets.button(
            canvas, done, "done", self.confirm if self.is_valid() else None, icon="check", selected=self.is_valid()
        )
        widgets.button(canvas, back, "back", self.navigator.back, icon="close")
        widgets.button(canvas, erase, "erase", self._erase, icon="erase")
        canvas.panel(field)
        shown, colour = (
            (self.typed(canvas.say), canvas.theme.text)
            if self.text
            else (canvas.say(self._prompt_key), canvas.theme.quiet)
        )
        canvas.text(shown, field.inset(12, 2), 26, colour, align="left", lines=2)

        rows, gap = self.rows(canvas.compact), 2 if canvas.compact else 4
        for line, row in zip(keys.rows(len(rows), gap), rows, strict=True):
            cells = line.columns(len(row), gap)
            for key in dict.fromkeys(row):  # a key that is repeated is that much wider
                first, last = cells[row.index(key)], cells[row.rindex(key)]
                self._draw_key(canvas, first._replace(width=last.right - first.x), key)

    def _draw_key(self, canvas: Canvas, area: Area, key: str) -> None:
        if key == _SHIFT:
            shift = partial(setattr, self, "_shifted", not self._shifted)
            widgets.button(canvas, area, "shift", shift, icon="raise", selected=self._shifted)
        elif key == _MORE:
            turn = partial(setattr, self, "_page", self._page + 1)
            widgets.button(canvas, area, "more", turn, label="abc" if self._page % 2 else "123")
        else:
            letter = turkish_upper(key) if self._shifted else key
            widgets.button(canvas, area, f"key:{key}", partial(self.type, letter), icon="space" * (key == " "))
            canvas.text(letter.strip(), area, 28)

    def _erase(self) -> None:
        self.text = self.text[:-1]
        self._shifted = not self.text


class NumberScreen(KeyboardScreen):
    """Takes any number, so that whoever asked can say what is wrong with it."""

    def __init__(self, navigator: Navigator, prompt_key: str, unit_key: str, done: Callable[[float], object]) -> None:
        super().__init__(navigator, prompt_key, "", lambda text: done(float(text.replace(",", "."))))
        self._unit_key = unit_key

    def rows(self, compact: bool) -> tuple[str, ...]:
        return _DIGITS

    def is_valid(self) -> bool:
        return bool(_NUMBER.fullmatch(self.text.strip()))

    def typed(self, say: Words) -> str:
        return f"{super().typed(say)} {say(self._unit_key)}"
