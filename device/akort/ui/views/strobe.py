"""One large strobe dial for the target: clockwise is sharp, and still is in tune."""

import numpy as np

from akort.box.settings import CENTS_PER_TURN
from akort.box.tuner import Verdict
from akort.ui.area import Area
from akort.ui.canvas import Canvas
from akort.ui.dials import draw_dials
from akort.ui.readout import VERDICT_ICONS, verdict_colour
from akort.ui.screen import Navigator
from akort.ui.theme import blend
from akort.ui.views.base import View

_SEGMENTS = (4, 8, 16)
_HUB = 0.44
_FASTEST_TURNS_PER_FRAME = 0.06  # the inner ring still shows the direction, however far out the string is


class StrobeView(View):
    key = "strobe"
    icon = "dial"

    def __init__(self, navigator: Navigator) -> None:
        super().__init__(navigator)
        self.turns = 0.0

    def draw(self, canvas: Canvas, area: Area) -> None:
        tuner, theme = self.box.tuner, canvas.theme
        step = 0.0
        if tuner.sounding and tuner.cents is not None and tuner.verdict is not Verdict.FAR:
            step = tuner.cents / self.box.settings[CENTS_PER_TURN] * self.box.elapsed_s
            step = min(max(step, -_FASTEST_TURNS_PER_FRAME), _FASTEST_TURNS_PER_FRAME)
        self.turns = (self.turns + step) % 1

        colour = verdict_colour(theme, tuner.verdict, tuner.sounding)
        ring = colour if tuner.sounding else blend(theme.panel, colour, 0.45)
        dial = area.inset(12).square()
        shades = [blend(theme.panel, ring, share) for share in (0.55, 0.78, 1)]
        draw_dials(
            canvas, [dial], _SEGMENTS, _HUB, np.full((1, 3), self.turns), np.full((1, 3), step), np.array([shades])
        )
        if tuner.verdict is not None and tuner.hz is not None:
            mark, figure = dial.middle(dial.width * 0.36, dial.height * 0.3).bands(7, 3)
            if figure.height < 16:
                mark = dial
            else:
                canvas.text(canvas.say.hz(tuner.hz), figure, 17, theme.quiet)
            canvas.icon(VERDICT_ICONS[tuner.verdict], mark.centre, dial.height * 0.2, colour)
