"""The first start."""

from collections.abc import Sequence
from functools import partial

from akort.box.settings import LANGUAGE
from akort.modes.musicians import MUSICIANS, Musician
from akort.packs.library import DEMO
from akort.packs.theory import theory_packs
from akort.ui import widgets
from akort.ui.area import Area
from akort.ui.canvas import Canvas
from akort.ui.screen import Navigator, Screen
from akort.ui.screens.lists import ListScreen
from akort.ui.screens.modes import enter
from akort.ui.tiles import Tile, draw_tiles
from akort.ui.widgets import Row
from akort.ui.words import Words


class WelcomeScreen(Screen):
    def draw(self, canvas: Canvas, area: Area) -> None:
        _, mark, title, _, choices, _ = area.bands(1, 3, 3, 0.5, 3, 1)
        canvas.icon("dial", mark.centre, mark.height * 0.9, canvas.theme.accent)
        canvas.text("Akort", title, 72, bold=True)
        for place, language in zip(
            choices.middle(440, min(choices.height, 88)).columns(2, 16), LANGUAGE.choices, strict=True
        ):
            label = canvas.say(f"language.{language}")
            widgets.button(canvas, place, f"language:{language}", partial(self._choose, language), label=label)

    def _choose(self, language: str) -> None:
        self.box.settings[LANGUAGE] = language
        self.navigator.back()
        self.navigator.open(MusicianScreen(self.navigator))


class MusicianScreen(Screen):
    def draw(self, canvas: Canvas, area: Area) -> None:
        _, body = widgets.title_bar(canvas, area, canvas.say("what_do_you_play"), self.navigator.back)
        tiles = [Tile(f"musician.{key}", key, partial(self._choose, each)) for key, each in MUSICIANS.items()]
        draw_tiles(canvas, body, 3, tiles)

    def _choose(self, musician: Musician) -> None:
        """Nobody should tune strings to the demo. Any other pack was chosen, and stays."""
        if musician.profile and self.box.open_pack.key == DEMO:
            self.navigator.open(FirstMakamScreen(self.navigator, musician))
        else:
            _begin(self.navigator, musician)


class FirstMakamScreen(ListScreen):
    title_key = "which_makam"

    def __init__(self, navigator: Navigator, musician: Musician) -> None:
        super().__init__(navigator)
        self._musician = musician
        self._names = {key: make().name for key, make in theory_packs()["performed"].items()}

    def rows(self, say: Words) -> Sequence[Row]:
        return [
            Row(f"pack:{key}", name, partial(self._choose, key), say("origin.performed"))
            for key, name in self._names.items()
        ]

    def _choose(self, key: str) -> None:
        self.box.open_pack.choose(key)
        _begin(self.navigator, self._musician)


def _begin(navigator: Navigator, musician: Musician) -> None:
    musician.set_up(navigator.box.settings)
    navigator.box.open_pack.follow_settings()
    enter(navigator, musician.mode)
