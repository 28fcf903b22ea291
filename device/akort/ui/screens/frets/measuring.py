"""Which way to move this fret, and by how much."""

from collections.abc import Hashable
from functools import partial

from akort.modes.frets.measuring import FretMeasuring
from akort.modes.frets.workshop import Neck
from akort.ui import widgets
from akort.ui.area import Area
from akort.ui.canvas import Canvas
from akort.ui.controls import FOOT_STEPS, SIDE_STEPS, Control
from akort.ui.fret_names import fret_title
from akort.ui.screen import Navigator, Screen
from akort.ui.screens.frets.neck import NeckScreen
from akort.ui.screens.frets.table import advice, doubt, draw_undecided, place
from akort.ui.theme import GAP, TOUCH, Colour


class FretScreen(Screen):
    def __init__(self, navigator: Navigator, neck: Neck) -> None:
        super().__init__(navigator)
        self._report = neck.report
        self._measuring = self.doing = FretMeasuring(neck)

    def picture_key(self) -> Hashable:
        measuring = self._measuring
        off_cents = self._report.off_cents.get(measuring.index)
        return (measuring.index, measuring.wanted, measuring.mistake, measuring.undecided, off_cents)

    def control(self, control: Control) -> bool:
        if step := (FOOT_STEPS | SIDE_STEPS).get(control):
            self._measuring.step(step)
        return bool(step)

    def draw(self, canvas: Canvas, area: Area) -> None:
        say, theme, report, measuring = canvas.say, canvas.theme, self._report, self._measuring
        menu, body = widgets.title_bar(canvas, area, report.name, self.navigator.back, TOUCH)
        table = partial(self.navigator.open, NeckScreen(self.navigator, measuring, self))
        widgets.button(canvas, menu, "table", table, icon="list")
        steps, body = body.cut_bottom(TOUCH)
        self._draw_neck(canvas, widgets.stepper(canvas, steps, "fret", measuring.step, ("left", "right")))

        canvas.panel(body)
        name, from_nut, verdict, prompt = body.inset(16, GAP).bands(4, 2, 7, 3.5)
        canvas.text(fret_title(say, report, measuring.index), name, 48, bold=True)
        canvas.text(place(say, report, report.frets[measuring.index]), from_nut, 22, theme.quiet)
        self._draw_verdict(canvas, verdict)
        key = f"play.{measuring.wanted}" + (f".{measuring.mistake}" if measuring.mistake else "")
        canvas.panel(prompt.inset(0, 3), theme.raised)
        is_working = bool(report.waiting() or measuring.undecided)
        colour = theme.in_tune if not is_working else theme.warning if measuring.mistake else theme.text
        canvas.text(say(key if is_working else "frets_done"), prompt.inset(GAP, 3), 26, colour)

    def _draw_verdict(self, canvas: Canvas, area: Area) -> None:
        say, theme, report, index = canvas.say, canvas.theme, self._report, self._measuring.index
        if undecided := self._measuring.undecided:
            above, below = area.bands(5, 2)
            draw_undecided(canvas, above, below, *undecided)
        elif index not in report.off_cents:
            canvas.text(say("one_string"), area, 22, theme.quiet, lines=2)
        elif question := doubt(say, report, index):
            above, below = area.bands(4, 3)
            canvas.text(question, above, 40, theme.warning, bold=True)
            canvas.text(say("if_not", advice=advice(say, report, index)), below, 26)
        else:
            above, below = area.bands(5, 2)
            canvas.text(advice(say, report, index), above, 56, self._colour(canvas, index), bold=True)
            canvas.text(say.interval(report.off_cents[index]), below, 22, theme.quiet)

    def _colour(self, canvas: Canvas, index: int) -> Colour:
        cents, theme = self._report.off_cents.get(index), canvas.theme
        if cents is None:
            return theme.line
        return theme.in_tune if self._report.is_right(index) else theme.sharp if cents > 0 else theme.flat

    def _draw_neck(self, canvas: Canvas, area: Area) -> None:
        """To scale, with the nut at the left."""
        canvas.panel(area)
        neck, frets = area.inset(14, 10), self._report.frets
        canvas.fill(Area(neck.x - 4, neck.y, 4, neck.height), canvas.theme.quiet)
        longest = max(fret.from_nut_mm(1) for fret in frets)
        for index, fret in enumerate(frets):
            x = neck.x + neck.width * fret.from_nut_mm(1) / longest
            canvas.fill(Area(x - 1, neck.y + 6, 2, neck.height - 6), self._colour(canvas, index))
            if index == self._measuring.index:
                canvas.dot((x, neck.y), 4, canvas.theme.text)
