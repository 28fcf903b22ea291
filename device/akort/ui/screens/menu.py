"""Everything that the box does, one tap away."""

from functools import partial

from akort.ui import widgets
from akort.ui.area import Area
from akort.ui.canvas import Canvas
from akort.ui.screen import Screen
from akort.ui.screens.modes import MODES, enter
from akort.ui.screens.welcome import MusicianScreen
from akort.ui.tiles import Tile, draw_tiles


class MenuScreen(Screen):
    def draw(self, canvas: Canvas, area: Area) -> None:
        say, navigator = canvas.say, self.navigator
        _, body = widgets.title_bar(canvas, area, say("main_menu"), navigator.back)
        modes = [
            Tile(f"mode.{key}", key, partial(enter, navigator, key), say(f"mode.{key}.about"))
            for key in ("tuner", *MODES)
        ]
        musician = Tile(
            "musician", "musician", lambda: navigator.open(MusicianScreen(navigator)), say("musician.about")
        )
        draw_tiles(canvas, body, 4, [*modes, musician])
