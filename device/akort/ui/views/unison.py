"""Each string of a course, on a scale around the target."""

from akort.box.tuner import judge
from akort.displays.unison import Unison
from akort.music.pitch import cents_between
from akort.ui.area import Area
from akort.ui.canvas import Canvas
from akort.ui.readout import VERDICT_ICONS, draw_needle, verdict_colour
from akort.ui.screen import Navigator
from akort.ui.views.base import View


class UnisonView(View):
    key = "unison"
    icon = "unison"

    def __init__(self, navigator: Navigator) -> None:
        super().__init__(navigator)
        self.activity = self._unison = Unison(self.box.listener)

    def is_moving(self) -> bool:
        return self.box.tuner.sounding or self._unison.state == "listening"

    def draw(self, canvas: Canvas, area: Area) -> None:
        unison, tuner, say, theme = self._unison, self.box.tuner, canvas.say, canvas.theme
        inner = area.inset(18, 8)
        if not unison.strings_hz:
            _, mark, words, _ = inner.bands(1, 4, 5, 1)
            canvas.icon(
                "unison", mark.centre, mark.height * 0.7, theme.accent if unison.state == "listening" else theme.line
            )
            canvas.text(say(f"unison.{unison.state}"), words, 22, theme.quiet, lines=3)
            return
        heading, strings = inner.bands(1, 3.4)
        beats = say.number(unison.beat_hz, 1)
        canvas.text(say(f"unison.{unison.state}", beats=beats), heading, 24, bold=True)
        strings = strings.middle(strings.width, strings.height * len(unison.strings_hz) / 3)
        for hz, line in zip(reversed(unison.strings_hz), strings.rows(len(unison.strings_hz), 0), strict=True):
            cents = cents_between(hz, tuner.frame.hz)
            verdict = judge(cents, tuner.tolerance_cents)
            colour = verdict_colour(theme, verdict)
            mark, line = line.cut_left(min(36, line.height))
            figure, line = line.cut_left(line.width * 0.28, 16)
            canvas.icon(VERDICT_ICONS[verdict], mark.centre, mark.width * 0.8, colour)
            canvas.text(say.offset(cents), figure, 44, colour, align="right", bold=True)
            draw_needle(canvas, line.middle(line.width, min(36, line.height)), cents, colour)
