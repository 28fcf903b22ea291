"""The quick check."""

from collections.abc import Hashable

from akort.box.tuner import Verdict
from akort.modes.kanun.check import QuickCheck
from akort.modes.kanun.instrument import Instrument
from akort.ui import widgets
from akort.ui.area import Area
from akort.ui.canvas import Canvas
from akort.ui.controls import FOOT_STEPS, Control
from akort.ui.readout import VERDICT_ICONS, verdict_colour
from akort.ui.screen import Navigator, Screen
from akort.ui.theme import TOUCH


class CheckScreen(Screen):
    def __init__(self, navigator: Navigator, instrument: Instrument) -> None:
        super().__init__(navigator)
        self._instrument = instrument
        self._check = self.doing = QuickCheck(instrument, self.box.listener)

    def picture_key(self) -> Hashable:
        return self._check.pluck_count

    def control(self, control: Control) -> bool:
        if control in FOOT_STEPS:
            self.navigator.back()
        return control in FOOT_STEPS or control is Control.SOUND

    def leave(self) -> None:
        self._instrument.save()

    def draw(self, canvas: Canvas, area: Area) -> None:
        say, theme, heard, out = canvas.say, canvas.theme, self._check.heard, self._check.out()
        count, body = widgets.title_bar(canvas, area, say("quick_check"), self.navigator.back, 190)
        canvas.text(
            say("heard_count", heard=len(heard), total=self._instrument.count), count, 20, theme.quiet, align="right"
        )
        if not out:
            canvas.panel(body)
            key, colour = ("none_out", theme.in_tune) if heard else ("check_hint", theme.quiet)
            canvas.text(say(key), body.inset(30), 28, colour, lines=3)
            return
        rows = int(body.height // (TOUCH - 4))
        cells = [cell for column in body.columns(2, 4) for cell in column.rows(rows, 4)]
        if len(out) > len(cells):
            canvas.text(say("and_more", count=len(out) - len(cells) + 1), cells.pop(), 20, theme.quiet)
        for index, cell in zip(out, cells, strict=False):
            verdict = Verdict.SHARP if heard[index] > 0 else Verdict.FLAT
            canvas.panel(cell)
            mark, line = cell.inset(10, 2).cut_right(26, 4)
            figure, name = line.cut_right(line.width * 0.3)
            canvas.text(f"{index + 1}  {self._instrument.name(index)}", name, 24, align="left", bold=True)
            canvas.text(say.offset(heard[index]), figure, 26, verdict_colour(theme, verdict), align="right", bold=True)
            canvas.icon(VERDICT_ICONS[verdict], mark.centre, 24, verdict_colour(theme, verdict))
