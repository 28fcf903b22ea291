"""The strobe wall. Tap a dial to zoom in on it."""

import math
from collections.abc import Sequence
from functools import partial

import numpy as np

from akort.box import settings as keys
from akort.displays.wall import Wall
from akort.dsp.arrays import Floats
from akort.ui import widgets
from akort.ui.area import Area
from akort.ui.canvas import Canvas
from akort.ui.dials import draw_dials
from akort.ui.screen import Navigator
from akort.ui.screens.lists import ListScreen
from akort.ui.screens.settings import setting_row
from akort.ui.theme import GAP, TOUCH
from akort.ui.views.base import View
from akort.ui.widgets import Row
from akort.ui.words import Words

_SEGMENTS = (2, 3, 4, 6, 8, 12)
_HUB = 0.2
_LIT = 0.25


class WallSettingsScreen(ListScreen):
    title_key = "view.wall"

    def rows(self, say: Words) -> Sequence[Row]:
        shown = (keys.WALL_WINDOW_MS, keys.WALL_TRACKING, keys.CENTS_PER_TURN, keys.REFERENCE_HZ, keys.WALL_EMPHASIS_DB)
        return [setting_row(self.navigator, say, setting) for setting in shown]


class WallView(View):
    key = "wall"
    icon = "wall"
    wide = True

    def __init__(self, navigator: Navigator) -> None:
        super().__init__(navigator)
        self.activity = self._wall = Wall(self.box.tuner.pack, self.box.listener, self.box.settings)
        self._page = 0
        self._zoomed: int | None = None

    def is_moving(self) -> bool:
        return self.hears_anything()

    def draw(self, canvas: Canvas, area: Area) -> None:
        side, area = area.inset(GAP).cut_right(TOUCH)
        settings, side = side.cut_top(TOUCH, 4)
        menu = partial(self.navigator.open, WallSettingsScreen(self.navigator))
        widgets.button(canvas, settings, "wall_settings", menu, icon="sliders")
        if self._zoomed is not None:
            self._draw_zoomed(canvas, area, self._zoomed)
            return
        count = len(self._wall.dials)
        rows = 1 if area.height < 200 or count <= 4 else 2
        columns = min(4 if canvas.compact else 6, math.ceil(count / rows))
        pages = math.ceil(count / (rows * columns))
        first = self._page % pages * rows * columns
        if pages > 1:
            label = f"{self._page % pages + 1}/{pages}"
            widgets.button(canvas, side.cut_bottom(min(side.height, 120))[0], "wall_page", self._turn_page, label=label)
        faces = []
        for index, cell in zip(range(first, count), area.grid(columns, rows, 4), strict=False):
            name, face = cell.middle(cell.width, min(cell.height, cell.width + 26)).cut_bottom(26, 0)
            lit = self._wall.light[index].max() > _LIT
            canvas.text(
                self._wall.dials[index].name, name, 17, canvas.theme.text if lit else canvas.theme.quiet, bold=True
            )
            canvas.on_tap(cell, f"dial:{index}", partial(setattr, self, "_zoomed", index))
            faces.append(face.inset(2))
        self._draw_faces(canvas, faces, slice(first, first + len(faces)))

    def _turn_page(self) -> None:
        self._page += 1

    def _draw_zoomed(self, canvas: Canvas, area: Area, index: int) -> None:
        canvas.on_tap(area, f"dial:{index}", partial(setattr, self, "_zoomed", None))
        dial, say = self._wall.dials[index], canvas.say
        face, words = area.cut_left(area.width / 2)
        self._draw_faces(canvas, [face], slice(index, index + 1))
        title, words = words.cut_top(words.height * 0.25, 0)
        canvas.text(dial.name, title, 48, bold=True)
        for ring, line in enumerate(reversed(words.inset(words.width * 0.1, 0).rows(len(dial.rings_hz), 0))):
            lit = self._wall.light[index, ring] > _LIT
            hz, offset = line.columns(2)
            canvas.text(
                say.hz(dial.rings_hz[ring], 1), hz, 22, canvas.theme.text if lit else canvas.theme.quiet, align="right"
            )
            canvas.text(say.offset(self._wall.cents[index, ring]) if lit else "", offset, 24, bold=True)

    def _draw_faces(self, canvas: Canvas, faces: list[Area], dials: slice) -> None:
        wall = self._wall
        draw_dials(canvas, faces, _SEGMENTS, _HUB, wall.turns[dials], wall.steps[dials], self._colours(canvas, dials))

    def _colours(self, canvas: Canvas, dials: slice) -> Floats:
        theme, cents = canvas.theme, self._wall.cents[dials]
        kind = np.where(np.abs(cents) <= self.box.tuner.tolerance_cents, 1, np.where(cents > 0, 2, 0))
        colours = np.array([theme.flat, theme.in_tune, theme.sharp])[kind]
        unlit = np.array(theme.raised, dtype=float)
        result: Floats = unlit + (colours - unlit) * self._wall.light[dials, :, None]
        return result
