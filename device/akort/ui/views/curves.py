"""The auto-difference curves of the reference and the mic, one over the other."""

from functools import partial

import numpy as np

from akort.dsp.autodifference import SHOWN_CYCLES
from akort.modes.curves import compare
from akort.modes.listener import METER_FLOOR_DB
from akort.modes.settings import CURVE_CYCLE
from akort.ui import widgets
from akort.ui.area import Area
from akort.ui.canvas import Canvas
from akort.ui.readout import verdict_colour
from akort.ui.theme import GAP, TOUCH, blend
from akort.ui.views.base import View


class CurvesView(View):
    key = "curves"
    icon = "curves"

    def is_moving(self) -> bool:
        return self.box.tuner.sounding or self.box.listener.level_db > METER_FLOOR_DB + 10

    def draw(self, canvas: Canvas, area: Area) -> None:
        tuner, theme, say = self.box.tuner, canvas.theme, canvas.say
        curves = compare(self.box.listener.engine, tuner.frame.hz, self.box.settings[CURVE_CYCLE])
        controls, plot = area.inset(GAP).cut_bottom(TOUCH, 0)
        between = widgets.stepper(canvas, controls, "zoom", partial(self.box.settings.step, CURVE_CYCLE))
        canvas.text(say("curves_hint"), between, 15, theme.quiet, lines=2)
        axis, plot = plot.inset(GAP, 0).cut_bottom(22, 0)
        colour = verdict_colour(theme, tuner.verdict) if tuner.sounding else theme.text
        if plot.height > 150:
            legend, plot = plot.cut_top(24, 4)
            for place, key, ink in zip(legend.columns(2), ("reference", "you"), (theme.accent, colour), strict=True):
                canvas.text(say(key), place.inset(GAP, 0), 16, ink, align="right" if key == "reference" else "left")

        left_cycle = curves.first_cycle - 0.5
        xs = plot.x + plot.width * np.clip((curves.cycles - left_cycle) / SHOWN_CYCLES, 0, 1)
        ys = plot.bottom - curves.reference * (plot.height - 4)
        canvas.shape(
            np.r_[xs[0], xs, xs[-1]], np.r_[plot.bottom, ys, plot.bottom], blend(theme.panel, theme.accent, 0.25)
        )
        canvas.curve(xs, ys, theme.accent, 1)
        if curves.heard is not None:
            canvas.curve(xs, plot.bottom - curves.heard * (plot.height - 4), colour, 3)
        for cycle, place in enumerate(axis.columns(SHOWN_CYCLES, 0), curves.first_cycle):
            canvas.text(str(cycle), place, 14, theme.quiet)
