"""The auto-difference curves of the reference and the mic, one over the other."""

from functools import partial

import numpy as np

from akort.box.settings import CURVE_CYCLE
from akort.displays.curves import Curves, compare
from akort.dsp.arrays import Floats
from akort.dsp.autodifference import SHOWN_CYCLES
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
        return self.hears_anything()

    def draw(self, canvas: Canvas, area: Area) -> None:
        tuner, theme = self.box.tuner, canvas.theme
        curves = compare(self.box.listener.engine, tuner.frame.hz, self.box.settings[CURVE_CYCLE])
        controls, rest = area.inset(GAP).cut_bottom(TOUCH, 0)
        axis, plot = rest.inset(GAP, 0).cut_bottom(22, 0)
        legend, plot = plot.cut_top(24, 4) if plot.height > 150 else (None, plot)
        colour = verdict_colour(theme, tuner.verdict) if tuner.sounding else theme.text

        def ground(canvas: Canvas, _: Area) -> None:
            between = widgets.stepper(canvas, controls, "zoom", partial(self.box.settings.step, CURVE_CYCLE))
            canvas.text(canvas.say("curves_hint"), between, 15, theme.quiet, lines=2)
            for cycle, place in enumerate(axis.columns(SHOWN_CYCLES, 0), curves.first_cycle):
                canvas.text(str(cycle), place, 14, theme.quiet)

        canvas.keep(area, curves.first_cycle, ground, drawn_over=True)
        canvas.keep(
            plot, (tuner.frame.hz, curves.first_cycle), partial(_draw_reference, curves=curves), drawn_over=True
        )
        if legend:
            reference, you = legend.columns(2, 2 * GAP)
            canvas.text(canvas.say("reference"), reference, 16, theme.accent, align="right")
            canvas.text(canvas.say("you"), you, 16, colour, align="left")
        if curves.heard is not None:
            canvas.curve(*_points(plot, curves, curves.heard), colour, 2)


def _draw_reference(canvas: Canvas, plot: Area, curves: Curves) -> None:
    xs, ys = _points(plot, curves, curves.reference)
    tint = blend(canvas.theme.panel, canvas.theme.accent, 0.25)
    canvas.shape(np.r_[xs[0], xs, xs[-1]], np.r_[ys.max(), ys, ys.max()], tint)
    canvas.curve(xs, ys, canvas.theme.accent, 1)


def _points(plot: Area, curves: Curves, values: Floats) -> tuple[Floats, Floats]:
    """The curve on the screen, without the points that add nothing to a straight stretch."""
    xs = plot.x + plot.width * np.clip((curves.cycles - curves.first_cycle + 0.5) / SHOWN_CYCLES, 0, 1)
    ys = plot.bottom - 2 - values * (plot.height - 4)
    needed = np.ones(len(ys), dtype=bool)
    needed[1:-1] = np.abs(np.diff(ys, 2)) > np.where(np.arange(1, len(ys) - 1) % 3, 2.5, 0)
    return xs[needed], ys[needed]
