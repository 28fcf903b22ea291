"""The Snail spiral, marked with the pack's pitches."""

import math
from functools import lru_cache, partial

import numpy as np

from akort.box.settings import SNAIL_MODE
from akort.displays.snail import POINTS_PER_TURN, TURNS, Snail
from akort.displays.wall import pack_dials
from akort.dsp.arrays import Floats, Ints
from akort.packs.pitches import base_hz
from akort.ui import widgets
from akort.ui.area import Area
from akort.ui.canvas import Canvas
from akort.ui.raster import packed, paint, polar
from akort.ui.screen import Navigator
from akort.ui.theme import GAP, TOUCH, Theme
from akort.ui.views.base import View

_DEPTHS = 16  # steps from the spiral's line to the edge of its lane
_DEPTH = (np.arange(_DEPTHS) + 0.5) / _DEPTHS
_HUB_LANES = 1.5
_LABEL = (76, 20)


@lru_cache(maxsize=2)
def _layout(size_px: int, theme: Theme, marks: tuple[int, ...]) -> tuple[Ints, Ints, float]:
    """Each pixel's place in a table of (point, depth); that table in silence; and a lane's half width in pixels."""
    radius, turns = polar(size_px)
    lane_px = size_px / 2 / (TURNS + _HUB_LANES + 0.5)
    lanes = radius / lane_px - _HUB_LANES - turns
    turn = np.rint(lanes)
    point = np.rint((turn + turns) * POINTS_PER_TURN).astype(int)
    depth = np.minimum(2 * np.abs(lanes - turn) * _DEPTHS, _DEPTHS - 1).astype(int)
    count = TURNS * POINTS_PER_TURN
    places = np.where((point >= 0) & (point < count), point * _DEPTHS + depth, count * _DEPTHS)

    share = np.zeros((count + 1, _DEPTHS))
    share[:count] = np.clip(1.1 - _DEPTH * lane_px / 2, 0, 1)
    for turn_index in range(TURNS):
        # A spoke is about a pixel wide, which is several points near the centre.
        points_per_px = POINTS_PER_TURN / (2 * np.pi * (turn_index + _HUB_LANES + 0.5) * lane_px)
        near = np.arange(-4, 5)
        for mark in marks:
            rows = np.clip(turn_index * POINTS_PER_TURN + mark + near, 0, count - 1)
            share[rows] = np.maximum(share[rows], 0.8 * np.clip(1.1 - np.abs(near) / points_per_px, 0, 1)[:, None])
    return places, packed(theme.panel, np.array(theme.line, dtype=float), share), lane_px / 2


class SnailView(View):
    key = "snail"
    icon = "snail"

    def __init__(self, navigator: Navigator) -> None:
        super().__init__(navigator)
        pack = self.box.tuner.pack
        self.activity = self._snail = Snail(pack, self.box.listener, self.box.settings)
        self._marks = [(dial.name, math.log2(dial.rings_hz[2] / base_hz(pack)) % 1) for dial in pack_dials(pack)]

    def is_moving(self) -> bool:
        return self.hears_anything()

    def draw(self, canvas: Canvas, area: Area) -> None:
        theme, mode = canvas.theme, self.box.settings[SNAIL_MODE]
        switch = Area(area.right - GAP - 76, area.bottom - GAP - TOUCH, 76, TOUCH)
        face = (area.inset(4).cut_right(80)[1] if canvas.compact else area.inset(GAP, _LABEL[1] + 4)).square()
        marks = tuple(round(turns * POINTS_PER_TURN) for _, turns in self._marks)
        places, silent, half_lane_px = _layout(canvas.pixels(face).width, theme, marks)

        table = silent.copy()
        thickness = _widened(self._snail.thickness)
        lit = np.flatnonzero(thickness > 0.16)
        heat = _widened(self._snail.constancy)[lit, None] ** 2
        colours = np.array(theme.flat) * (1 - heat) + np.array(theme.accent) * heat
        cover = np.clip((thickness[lit, None] - _DEPTH) * half_lane_px + 0.5, 0, 1)
        glow = packed(theme.panel, colours[:, None], cover * np.minimum(0.25 + thickness[lit, None], 1))
        table[lit] = np.where(cover > 0, glow, silent[lit])
        paint(canvas, canvas.pixels(face).center, places, table)

        if not canvas.compact:
            self._draw_names(canvas, face, switch)
        other = partial(self.box.settings.__setitem__, SNAIL_MODE, "music" if mode == "tuner" else "tuner")
        widgets.button(canvas, switch, "snail_mode", other, label=canvas.say(f"snail_mode.{mode}"))

    def _draw_names(self, canvas: Canvas, face: Area, switch: Area) -> None:
        """Round the rim, leaving out any that would collide."""
        taken, (width, height) = [switch], _LABEL
        for name, turns in self._marks:
            across, down = math.sin(2 * math.pi * turns), -math.cos(2 * math.pi * turns)
            x = face.centre[0] + across * (face.width / 2 + width / 2)
            y = face.centre[1] + down * (face.height / 2 + height / 2)
            place = Area(x - width / 2, y - height / 2, width, height)
            if not any(place.overlaps(other) for other in taken):
                taken.append(place)
                canvas.text(name, place, 16, canvas.theme.quiet, bold=True)


def _widened(values: Floats) -> Floats:
    """A line of one point would fall between the pixels near the centre."""
    widened = values.copy()
    widened[1:-1] = np.maximum(values[1:-1], np.maximum(values[:-2], values[2:]))
    return widened
