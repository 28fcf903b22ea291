"""Choosing the tuner's display."""

from functools import partial

from akort.box.settings import VIEW
from akort.ui import widgets
from akort.ui.area import Area
from akort.ui.canvas import Canvas
from akort.ui.screen import Screen
from akort.ui.tiles import Tile, draw_tiles
from akort.ui.views.catalogue import VIEWS


class DisplaysScreen(Screen):
    def draw(self, canvas: Canvas, area: Area) -> None:
        say, chosen = canvas.say, self.box.settings[VIEW]
        _, body = widgets.title_bar(canvas, area, say("displays"), self.navigator.back)
        tiles = [
            Tile(f"view.{key}", view.icon, partial(self._show, key), say(f"view.{key}.about"), key == chosen)
            for view in VIEWS
            for key in [view.key]
        ]
        draw_tiles(canvas, body, 4, tiles)

    def _show(self, key: str) -> None:
        self.box.settings[VIEW] = key
        self.navigator.back()
