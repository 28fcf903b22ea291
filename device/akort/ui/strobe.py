"""A strobe for one reading, as a dial or as a band. Clockwise, or to the right, is sharp; still is in tune."""

import numpy as np
import pygame

from akort.box.box import Box
from akort.box.settings import CENTS_PER_TURN
from akort.box.tuner import Tuner, Verdict
from akort.dsp.arrays import Floats
from akort.ui.area import Area
from akort.ui.canvas import Canvas
from akort.ui.dials import draw_dials, light
from akort.ui.readout import VERDICT_ICONS, verdict_colour
from akort.ui.theme import Theme, blend

_SEGMENTS = (4, 8, 16)
_HUB = 0.44
_FASTEST_TURNS_PER_FRAME = 0.06  # the inner ring still shows the direction, however far out the string is


class Strobe:
    def __init__(self, box: Box) -> None:
        self._box = box
        self.turns = 0.0
        self._step = 0.0
        self._verdict: Verdict | None = None
        self._sounding = False

    def turn(self, cents: float | None, verdict: Verdict | None, sounding: bool) -> None:
        """Call once before each drawing."""
        self._step, self._verdict, self._sounding = 0.0, verdict, sounding
        if sounding and cents is not None and verdict is not Verdict.FAR:
            step = cents / self._box.settings[CENTS_PER_TURN] * self._box.elapsed_s
            self._step = min(max(step, -_FASTEST_TURNS_PER_FRAME), _FASTEST_TURNS_PER_FRAME)
        self.turns = (self.turns + self._step) % 1

    def draw_dial(self, canvas: Canvas, area: Area, tuner: Tuner) -> None:
        """Turns it by a tuner's reading, and shows that in the hub."""
        self.turn(tuner.cents, tuner.verdict, tuner.sounding)
        dial, turns, steps = area.inset(12).square(), np.full((1, 3), self.turns), np.full((1, 3), self._step)
        draw_dials(canvas, [dial], _SEGMENTS, _HUB, turns, steps, self._shades(canvas.theme)[None])
        if tuner.verdict is not None and tuner.hz is not None:
            mark, figure = dial.middle(dial.width * 0.36, dial.height * 0.3).bands(7, 3)
            if figure.height < 16:
                mark = dial
            else:
                canvas.text(canvas.say.hz(tuner.hz), figure, 17, canvas.theme.quiet)
            colour = verdict_colour(canvas.theme, tuner.verdict, tuner.sounding)
            canvas.icon(VERDICT_ICONS[tuner.verdict], mark.centre, dial.height * 0.2, colour)

    def draw_band(self, canvas: Canvas, area: Area) -> None:
        """The dial's rings, unrolled."""
        ground, width_px = np.array(canvas.theme.panel), canvas.pixels(area).width
        segments = np.array(_SEGMENTS)[:, None]
        phase = ((np.arange(width_px) + 0.5) / width_px - self.turns) * segments
        shares = light(phase, segments / width_px, abs(self._step) * segments / 2)
        for lane, share, shade in zip(area.rows(3, 2)[::-1], shares, self._shades(canvas.theme), strict=True):
            line = pygame.surfarray.make_surface((ground + share[:, None, None] * (shade - ground)).astype(np.uint8))
            canvas.surface.blit(pygame.transform.scale(line, canvas.pixels(lane).size), canvas.pixels(lane))

    def _shades(self, theme: Theme) -> Floats:
        """From the inside out."""
        colour = verdict_colour(theme, self._verdict, self._sounding)
        ring = colour if self._sounding else blend(theme.panel, colour, 0.45)
        return np.array([blend(theme.panel, ring, share) for share in (0.55, 0.78, 1)])
