"""Listening to a passage."""

from collections.abc import Hashable

import numpy as np

from akort.dsp.drift import Trend, progress
from akort.modes.ensemble.findings import Findings, PerdeResult
from akort.modes.ensemble.passage import Passage
from akort.packs.pitches import NEAR_FRAME_CENTS
from akort.ui import widgets
from akort.ui.area import Area
from akort.ui.canvas import Canvas
from akort.ui.controls import FOOT_STEPS, Control
from akort.ui.screen import Navigator, Screen
from akort.ui.screens.ensemble.tune_in import TuneInScreen
from akort.ui.screens.pitch import ahenk_row, title_bar_with_pitch
from akort.ui.theme import GAP, TOUCH, Colour, blend
from akort.ui.widgets import Pager, Row
from akort.ui.words import Words

_MOST_DOTS = 300


class PassageScreen(Screen):
    def __init__(self, navigator: Navigator) -> None:
        super().__init__(navigator)
        self._passage = self.doing = Passage(self.box.open_pack, self.box.folder, self.box.listener)
        self._pager = Pager()

    def picture_key(self) -> Hashable:
        return (len(self._passage.notes), self._passage.listening)

    def control(self, control: Control) -> bool:
        if control in FOOT_STEPS:
            self._passage.toggle()
        return control in FOOT_STEPS or self._pager.control(control)

    def leave(self) -> None:
        self._passage.stop()

    def draw(self, canvas: Canvas, area: Area) -> None:
        say, passage = canvas.say, self._passage
        switch, body = title_bar_with_pitch(canvas, area, say("passage"), self.navigator, 140)
        label = say("stop" if passage.listening else "listen")
        widgets.button(canvas, switch, "listen", passage.toggle, icon="mic", label=label, selected=passage.listening)
        if passage.listening:
            _draw_card(canvas, body, say("notes_heard", count=len(passage.notes)), say("passage.how_long"))
        elif apart_cents := passage.agreement.apart_cents:
            self._draw_disagreement(canvas, body, apart_cents)
        elif findings := passage.findings():
            self._draw_findings(canvas, body, findings)
        else:
            _draw_card(canvas, body, say("passage.hint"), say("one_line"))

    def _draw_disagreement(self, canvas: Canvas, area: Area, apart_cents: float) -> None:
        """With no perdes or drift, which would be those of whoever was louder."""
        say = canvas.say
        remedy, card = area.cut_bottom(TOUCH)
        detail = say("disagree.hint", gap=f"{say.roughly(apart_cents)} {say(say.unit)}")
        _draw_card(canvas, card, say("disagree"), detail, canvas.theme.warning)
        widgets.button(canvas, remedy, "tune_in", self._tune_in, label=say("tune_in"))

    def _draw_findings(self, canvas: Canvas, area: Area, findings: Findings) -> None:
        say = canvas.say
        chart, table = area.cut_left(area.width * (0.36 if canvas.compact else 0.44))
        if findings.fits_ahenk and not findings.perdes:
            chart = area
        if findings.drift:
            _draw_drift(canvas, chart, findings, findings.drift)
        else:
            _draw_card(canvas, chart, say("drift.unknown"), say("drift.unknown.hint"))
        if findings.fits_ahenk:
            self._pager.draw(canvas, table, findings.perdes, lambda perde: _row(say, perde))
        else:
            remedy, card = table.cut_bottom(TOUCH)
            _draw_card(canvas, card, say("check_ahenk"), say("check_ahenk.hint"), canvas.theme.warning)
            widgets.row(canvas, remedy, ahenk_row(self.navigator, say))

    def _tune_in(self) -> None:
        self.navigator.back()
        self.navigator.open(TuneInScreen(self.navigator))


def _row(say: Words, perde: PerdeResult) -> Row:
    detail = say("spread", spread=say.roughly(perde.spread_cents), count=perde.count)
    if abs(perde.mean_cents) > NEAR_FRAME_CENTS:
        detail = say("other_perde")
    return Row("", perde.frame.name, detail=detail, value=say.step(perde.mean_cents))


def _draw_card(canvas: Canvas, area: Area, heading: str, detail: str, colour: Colour | None = None) -> None:
    canvas.panel(area)
    is_wide, is_narrow = area.width > 500, area.width < 200
    words = area.middle(min(area.width - 3 * GAP, 620), min(area.height - 2 * GAP, 220 if is_narrow else 170))
    above, below = words.bands(2, 3)
    canvas.text(heading, above, 38 if is_wide else 28, colour, bold=True, lines=2)
    canvas.text(detail, below, 24 if is_wide else 19, canvas.theme.quiet, lines=6)


def _draw_drift(canvas: Canvas, area: Area, findings: Findings, drift: Trend) -> None:
    """The notes, the drift's line, and as a wedge the lines that could be true."""
    say, theme = canvas.say, canvas.theme
    canvas.panel(area)
    heading, figure, plot, axis = area.inset(14, GAP).bands(4, 3, 12, 2)
    verdict = "drift.none" if not drift.is_clear else "drift.sharp" if drift.cents > 0 else "drift.flat"
    colour = theme.text if not drift.is_clear else theme.sharp if drift.cents > 0 else theme.flat
    canvas.text(say(verdict), heading, 32, colour, bold=True)
    canvas.text(f"{say.roughly(drift.cents, signed=True)} {say.plus_minus(drift.doubt_cents)}", figure, 26)

    ends_cents = (drift.cents - drift.doubt_cents, drift.cents + drift.doubt_cents)
    low_cents, high_cents = np.percentile(findings.trace_cents, (2, 98)).tolist()
    reach_cents = (min(low_cents, ends_cents[0], 0) - 5, max(high_cents, ends_cents[1], 0) + 5)
    heights = (plot.bottom - GAP, plot.y + GAP)
    start_y, end_y, *ends_y = np.interp((0, drift.cents, *ends_cents), reach_cents, heights).tolist()
    canvas.shape((plot.x, plot.right, plot.right), (start_y, *ends_y), blend(theme.panel, theme.accent, 0.16))
    canvas.fill(Area(plot.x, start_y, plot.width, 1), theme.line)
    xs, ys = plot.x + plot.width * progress(findings.times_s), np.interp(findings.trace_cents, reach_cents, heights)
    every = len(xs) // _MOST_DOTS + 1
    for point in zip(xs[::every].tolist(), ys[::every].tolist(), strict=True):
        canvas.dot(point, 2.5, theme.quiet)
    canvas.curve((plot.x, plot.right), (start_y, end_y), theme.accent, 3)
    minutes, seconds = divmod(round(float(findings.times_s[-1])), 60)
    canvas.text("0:00", axis, 15, theme.quiet, align="left")
    canvas.text(f"{minutes}:{seconds:02d}", axis, 15, theme.quiet, align="right")
