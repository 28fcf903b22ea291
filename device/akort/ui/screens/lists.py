"""Screens that are a title over a list."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Generic, TypeVar

from akort.ui import widgets
from akort.ui.area import Area
from akort.ui.canvas import Canvas
from akort.ui.controls import Control
from akort.ui.screen import Navigator, Screen
from akort.ui.widgets import Pager, Row
from akort.ui.words import Words

T = TypeVar("T")


class ListScreen(Screen):
    title_key = ""

    def __init__(self, navigator: Navigator, first_shown: int = 0) -> None:
        super().__init__(navigator)
        self.pager = Pager(first_shown)

    def rows(self, say: Words) -> Sequence[Row]:
        raise NotImplementedError

    def title(self, say: Words) -> str:
        return say(self.title_key)

    def link(
        self,
        key: str,
        say: Words,
        screen: Callable[[Navigator], Screen],
        value: str = "",
        detail: str = "",
        icon: str = "right",
    ) -> Row:
        """A row that opens another screen."""
        return Row(key, say(key), lambda: self.navigator.open(screen(self.navigator)), detail, value, icon)

    def control(self, control: Control) -> bool:
        return self.pager.control(control)

    def draw(self, canvas: Canvas, area: Area) -> None:
        _, body = widgets.title_bar(canvas, area, self.title(canvas.say), self.navigator.back)
        self.pager.draw(canvas, body, self.rows(canvas.say), lambda row: row)


class ChoiceScreen(ListScreen, Generic[T]):
    """Picks one of several values, and closes."""

    def __init__(
        self,
        navigator: Navigator,
        title_key: str,
        choices: Sequence[T],
        chosen: T | None,
        label: Callable[[Words, T], str],
        choose: Callable[[T], object],
    ) -> None:
        super().__init__(navigator, choices.index(chosen) if chosen in choices else 0)
        self.title_key = title_key
        self._choices, self._chosen = choices, chosen
        self._label, self._choose = label, choose

    def rows(self, say: Words) -> Sequence[Row]:
        return [
            Row(f"choice:{index}", self._label(say, value), partial(self._pick, value), selected=value == self._chosen)
            for index, value in enumerate(self._choices)
        ]

    def _pick(self, value: T) -> None:
        self.navigator.back()
        self._choose(value)
