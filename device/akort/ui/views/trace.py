"""The pitch of the last seconds over the pack's pitches, beside the player's histogram over the master's."""

from collections.abc import Callable

import numpy as np

from akort.displays.trace import Trace
from akort.dsp.arrays import Floats, runs
from akort.music.pitch import A4_HZ, cents_between
from akort.ui import widgets
from akort.ui.area import Area
from akort.ui.canvas import Canvas
from akort.ui.screen import Navigator
from akort.ui.theme import GAP, TOUCH, blend
from akort.ui.views.base import View

_CENTS_PER_POINT = 3.4
_NAME_HEIGHT = 18


class TraceView(View):
    key = "trace"
    icon = "trace"
    wide = True

    def __init__(self, navigator: Navigator) -> None:
        super().__init__(navigator)
        self.activity = self._trace = Trace(self.box.tuner)

    def is_moving(self) -> bool:
        return not np.isnan(self._trace.cents).all()

    def draw(self, canvas: Canvas, area: Area) -> None:
        theme = canvas.theme
        side, chart = area.inset(GAP).cut_right(TOUCH + GAP)
        names, rest = chart.cut_left(84 if canvas.compact else 124)
        bars, plot = rest.cut_right(rest.width * 0.24)
        span_cents = plot.height * _CENTS_PER_POINT * (1.4 if canvas.compact else 1)
        low, high = self._trace.window(span_cents, self.box.elapsed_s)
        at_cents = np.linspace(low, high, int(plot.height / 2))

        def height(cents: Floats) -> Floats:
            return np.interp(cents, (low, high), (plot.bottom, plot.y))

        def ground(canvas: Canvas, _: Area) -> None:
            if (master := self._trace.master(at_cents)) is not None:
                xs, ys = np.r_[0, master, 0] * bars.width + bars.x, height(np.r_[low, at_cents, high])
                canvas.shape(xs, ys, blend(theme.panel, theme.accent, 0.55))
            self._draw_pitches(canvas, names, plot, height)

        canvas.keep(side, self, self._draw_side, drawn_over=True)
        canvas.keep(chart, (self, low, self.box.tuner.frame.hz), ground, drawn_over=True)
        ys = height(at_cents)
        canvas.curve(bars.x + self._trace.played(at_cents) * bars.width, ys, theme.text, 1)
        cents = self._trace.cents
        xs, ys = np.linspace(plot.x, plot.right, len(cents)), height(cents)
        joined = (cents > low) & (cents < high) & ~(np.abs(np.diff(cents, prepend=np.nan)) > 80)
        for start, stop in runs(joined):
            points = np.array((xs[start:stop], ys[start:stop]))
            for lift in (-0.5, 0.5):
                canvas.curve(points[0], points[1] + lift, theme.text, 1)
        if joined[-1]:
            canvas.dot((plot.right, ys[-1]), 5, theme.text)

    def _draw_side(self, canvas: Canvas, side: Area) -> None:
        widgets.button(canvas, side.cut_bottom(TOUCH)[0], "clear", self._trace.clear, icon="restart")
        you, master = side.cut_top(48)[0].rows(2, 0)
        canvas.text(canvas.say("you_short"), you, 16)
        if self.box.tuner.pack.histogram:
            canvas.text(canvas.say("master"), master, 16, canvas.theme.accent)

    def _draw_pitches(self, canvas: Canvas, names: Area, plot: Area, height: Callable[[Floats], Floats]) -> None:
        """A line for each frame in sight, and its name where there is room."""
        theme, frames = canvas.theme, self.box.tuner.compass.frames
        ys = height(np.array([cents_between(frame.hz, A4_HZ) for frame in frames]))
        named_y = plot.bottom + _NAME_HEIGHT / 2
        for index in np.flatnonzero((ys > plot.y) & (ys < plot.bottom)).tolist():
            y, target = float(ys[index]), frames[index] is self.box.tuner.frame
            canvas.fill(Area(plot.x, y - 0.5, plot.width, 1), theme.accent if target else theme.line)
            if plot.y + _NAME_HEIGHT / 2 < y < named_y - _NAME_HEIGHT:
                place, named_y = Area(names.x, y - _NAME_HEIGHT / 2, names.width, _NAME_HEIGHT), y
                colour = theme.accent if target else theme.quiet
                canvas.text(frames[index].name, place, 16, colour, align="right")
