"""Listening to a passage."""

from collections.abc import Hashable

import numpy as np

from akort.modes.ensemble.passage import Passage, PassageResult, PerdeResult
from akort.ui import widgets
from akort.ui.area import Area
from akort.ui.canvas import Canvas
from akort.ui.controls import FOOT_STEPS, Control
from akort.ui.screen import Navigator, Screen
from akort.ui.theme import GAP
from akort.ui.widgets import Pager, Row
from akort.ui.words import Words


class PassageScreen(Screen):
    def __init__(self, navigator: Navigator) -> None:
        super().__init__(navigator)
        self._passage = self.doing = Passage(self.box.open_pack, self.box.folder)
        self._pager = Pager()

    def picture_key(self) -> Hashable:
        return (len(self._passage.notes), self._passage.listening)

    def control(self, control: Control) -> bool:
        if control in FOOT_STEPS:
            self._passage.toggle()
        return control in FOOT_STEPS or self._pager.control(control)

    def leave(self) -> None:
        self._passage.save()

    def draw(self, canvas: Canvas, area: Area) -> None:
        say, passage = canvas.say, self._passage
        switch, body = widgets.title_bar(canvas, area, say("passage"), self.navigator.back, 140)
        label = say("stop" if passage.listening else "listen")
        widgets.button(canvas, switch, "listen", passage.toggle, icon="mic", label=label, selected=passage.listening)
        if passage.listening or (result := passage.result()) is None:
            canvas.panel(body)
            count, hint = body.inset(30, 16).bands(1, 1)
            canvas.text(
                say("notes_heard", count=len(passage.notes)) if passage.listening else say("passage.hint"),
                count,
                40,
                bold=True,
                lines=2,
            )
            canvas.text(say("one_line"), hint, 24, canvas.theme.quiet, lines=3)
            return
        chart, table = body.cut_left(body.width * 0.44)
        _draw_drift(canvas, chart, result)
        self._pager.draw(canvas, table, result.perdes, lambda perde: _row(say, perde))


def _row(say: Words, perde: PerdeResult) -> Row:
    detail = say("spread", spread=say.offset(perde.spread_cents).lstrip("+"), count=perde.count)
    return Row("", perde.frame.name, detail=detail, value=say.offset(perde.mean_cents))


def _draw_drift(canvas: Canvas, area: Area, result: PassageResult) -> None:
    say, theme = canvas.say, canvas.theme
    canvas.panel(area)
    heading, plot, axis = area.inset(16, GAP).bands(2, 7, 1)
    if result.drift_cents is None:
        canvas.text(say("too_short_for_drift"), area.inset(16), 20, theme.quiet, lines=4)
        return
    canvas.text(say("drift", offset=say.interval(result.drift_cents)), heading, 28, bold=True)
    reach_cents = max(10.0, 1.2 * float(np.percentile(np.abs(result.drift_trace_cents), 95)))
    xs = plot.x + plot.width * result.times_s / result.times_s[-1]
    ys = np.interp(result.drift_trace_cents, (-reach_cents, reach_cents), (plot.bottom, plot.y))
    canvas.fill(plot.middle(plot.width, 1), theme.line)
    every = len(xs) // 300 + 1
    for point in zip(xs[::every].tolist(), ys[::every].tolist(), strict=True):
        canvas.dot(point, 2.5, theme.quiet)
    line_ys = np.interp((0, result.drift_cents), (-reach_cents, reach_cents), (plot.bottom, plot.y))
    canvas.curve((plot.x, plot.right), line_ys, theme.accent, 3)
    minutes, seconds = divmod(round(float(result.times_s[-1])), 60)
    canvas.text("0:00", axis, 15, theme.quiet, align="left")
    canvas.text(f"{minutes}:{seconds:02d}", axis, 15, theme.quiet, align="right")
