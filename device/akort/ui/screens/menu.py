"""Everything that the box does, one tap away."""

import math
from collections.abc import Callable
from functools import partial

from akort.box.settings import VIEW
from akort.ui import widgets
from akort.ui.area import Area
from akort.ui.canvas import Action, Canvas
from akort.ui.screen import Navigator, Screen
from akort.ui.screens.modes import MODES
from akort.ui.theme import blend
from akort.ui.views.catalogue import VIEWS


class MenuScreen(Screen):
    def draw(self, canvas: Canvas, area: Area) -> None:
        _, body = widgets.title_bar(canvas, area, canvas.say("menu"), self.navigator.back)
        cells = iter(body.grid(4, math.ceil((len(VIEWS) + len(MODES)) / 4), 6))
        for view in VIEWS:
            chosen = view.key == self.box.settings[VIEW]
            _tile(canvas, next(cells), f"view.{view.key}", view.icon, partial(self._show, view.key), chosen=chosen)
        for key, screen in MODES.items():
            _tile(canvas, next(cells), f"mode.{key}", key, partial(self._enter, screen), mode=True)

    def _show(self, key: str) -> None:
        self.box.settings[VIEW] = key
        self.navigator.back()

    def _enter(self, screen: Callable[[Navigator], Screen]) -> None:
        self.navigator.back()
        self.navigator.open(screen(self.navigator))


def _tile(
    canvas: Canvas, area: Area, key: str, icon: str, action: Action, *, chosen: bool = False, mode: bool = False
) -> None:
    theme = canvas.theme
    canvas.panel(area, theme.raised if mode else blend(theme.panel, theme.accent, 0.16 * chosen))
    if chosen:
        canvas.outline(area, theme.accent)
    mark, label = area.inset(4, area.height * 0.08).bands(3, 2)
    canvas.icon(icon, mark.centre, min(44, mark.height * 0.8), theme.accent if mode or chosen else theme.text)
    canvas.text(canvas.say(key), label, 21, bold=True)
    canvas.on_tap(area, key, action)
