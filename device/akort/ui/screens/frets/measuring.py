"""Which way to move this fret, and by how much."""

from collections.abc import Hashable
from functools import partial

from akort.modes.frets.measuring import FretMeasuring
from akort.modes.frets.workshop import Neck
from akort.ui import widgets
from akort.ui.area import Area
from akort.ui.canvas import Canvas
from akort.ui.fret_names import fret_name
from akort.ui.screen import Navigator
from akort.ui.screens.frets.at_fret import AtFretScreen
from akort.ui.screens.frets.neck import NeckScreen
from akort.ui.screens.frets.table import advice, draw_old_advice, draw_undecided
from akort.ui.theme import TOUCH, Colour


class FretScreen(AtFretScreen):
    def __init__(self, navigator: Navigator, neck: Neck) -> None:
        self._measuring = FretMeasuring(neck)
        super().__init__(navigator, self._measuring)

    @property
    def is_asking(self) -> bool:
        return self._measuring.doubt is not None

    def picture_key(self) -> Hashable:
        measuring = self._measuring
        verdict = (self._report.off_cents.get(measuring.index), measuring.is_fresh)
        return (measuring.index, measuring.wanted, measuring.mistake, measuring.undecided, measuring.doubt, verdict)

    def fret_colour(self, canvas: Canvas, index: int) -> Colour:
        cents, theme = self._report.off_cents.get(index), canvas.theme
        if cents is None:
            return theme.line
        return theme.in_tune if self._report.is_right(index) else theme.sharp if cents > 0 else theme.flat

    def draw(self, canvas: Canvas, area: Area) -> None:
        menu, body = widgets.title_bar(canvas, area, self._report.name, self.navigator.back, TOUCH)
        table = partial(self.navigator.open, NeckScreen(self.navigator, self._measuring, self))
        widgets.button(canvas, menu, "table", table, icon="list")
        name, from_nut, verdict = self.draw_ground(canvas, body, *self._prompt(canvas))
        self.draw_fret(canvas, name, from_nut)
        self._draw_verdict(canvas, verdict)

    def _prompt(self, canvas: Canvas) -> tuple[str, Colour]:
        say, theme, measuring = canvas.say, canvas.theme, self._measuring
        if measuring.doubt:
            return say("play.instead", number=measuring.index + 1), theme.text
        if not (self._report.waiting() or measuring.undecided):
            return say("frets_done"), theme.in_tune
        if measuring.mistake:
            return say(f"play.{measuring.wanted}.{measuring.mistake}"), theme.warning
        return say(f"play.{measuring.wanted}"), theme.text

    def _draw_verdict(self, canvas: Canvas, area: Area) -> None:
        say, theme, report, measuring = canvas.say, canvas.theme, self._report, self._measuring
        index, (above, below) = measuring.index, area.bands(5, 2)
        if doubt := measuring.doubt:
            detail = say("sounds_like.why", name=fret_name(say, report, report.frets[doubt.other]))
            self.draw_question(canvas, area, say("sounds_like", number=doubt.other + 1), detail)
        elif undecided := measuring.undecided:
            draw_undecided(canvas, above, below, *undecided)
        elif index not in report.off_cents:
            canvas.text(say("one_string"), area, 22, theme.quiet, lines=2)
        elif measuring.is_fresh or report.is_right(index):
            canvas.text(advice(say, report, index), above, 56, self.fret_colour(canvas, index), bold=True)
            canvas.text(say.interval(report.off_cents[index]), below, 22, theme.quiet)
        else:
            draw_old_advice(canvas, above, below, advice(say, report, index), report.off_cents[index])
