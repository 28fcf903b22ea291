"""Which way to move the bridge, and by how much."""

from collections.abc import Hashable

from akort.modes.frets.measuring import BridgeCheck
from akort.modes.frets.report import TOLERANCE_CENTS
from akort.music.frets import bridge_away_mm
from akort.ui import widgets
from akort.ui.area import Area
from akort.ui.canvas import Canvas
from akort.ui.screen import Navigator, Screen
from akort.ui.screens.frets.table import draw_old_advice, draw_undecided
from akort.ui.theme import GAP


class BridgeScreen(Screen):
    def __init__(self, navigator: Navigator, check: BridgeCheck) -> None:
        super().__init__(navigator)
        self._check = self.doing = check

    def picture_key(self) -> Hashable:
        check = self._check
        return (check.harmonic, check.undecided, check.report.bridge_cents, check.is_fresh)

    def draw(self, canvas: Canvas, area: Area) -> None:
        say, theme, report = canvas.say, canvas.theme, self._check.report
        _, body = widgets.title_bar(canvas, area, say("bridge"), self.navigator.back)
        canvas.panel(body)
        verdict, offset, prompt = body.inset(20, GAP).bands(5, 1.5, 3)
        if undecided := self._check.undecided:
            draw_undecided(canvas, verdict, offset, *undecided)
        elif (cents := report.bridge_cents) is not None:
            key = "bridge_right" if abs(cents) <= TOLERANCE_CENTS else "bridge_away" if cents > 0 else "bridge_toward"
            text = say(key, mm=say.number(abs(bridge_away_mm(report.length_mm, cents)), 1))
            if self._check.is_fresh or key == "bridge_right":
                colour = theme.in_tune if key == "bridge_right" else theme.accent
                canvas.text(text, verdict, 46, colour, bold=True, lines=2)
                canvas.text(say.interval(cents), offset, 22, theme.quiet)
            else:
                draw_old_advice(canvas, verdict, offset, text, cents)
        canvas.text(say("play.octave" if self._check.harmonic else "play.harmonic"), prompt, 26, lines=2)
