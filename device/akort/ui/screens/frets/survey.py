"""Where a finished neck's frets are. It never says to move one."""

from collections.abc import Callable, Hashable
from functools import partial

from akort.modes.frets.report import FretReport
from akort.modes.frets.survey import Survey, SurveyedNote
from akort.modes.frets.workshop import Neck
from akort.ui import widgets
from akort.ui.area import Area
from akort.ui.canvas import Canvas
from akort.ui.screen import Navigator
from akort.ui.screens.frets.at_fret import AtFretScreen
from akort.ui.screens.frets.neck import SurveyedNeckScreen
from akort.ui.screens.frets.table import heard_pitch
from akort.ui.theme import Colour
from akort.ui.words import Words

_DONE_WIDTH = 100


class SurveyScreen(AtFretScreen):
    def __init__(self, navigator: Navigator, neck: Neck, copy: Callable[[FretReport], object]) -> None:
        """`copy` starts a new instrument with a report's frets."""
        self._survey, self._copy = Survey(neck), copy
        super().__init__(navigator, self._survey)

    @property
    def is_asking(self) -> bool:
        return self._survey.is_asking

    def picture_key(self) -> Hashable:
        survey = self._survey
        return (survey.index, survey.wanted, survey.mistake, survey.new_note, self._report.frets)

    def fret_colour(self, canvas: Canvas, index: int) -> Colour:
        return canvas.theme.in_tune

    def draw(self, canvas: Canvas, area: Area) -> None:
        say, theme, report, survey = canvas.say, canvas.theme, self._report, self._survey
        done, body = widgets.title_bar(canvas, area, report.name, self.navigator.back, _DONE_WIDTH)
        uses = partial(self.navigator.open, SurveyedNeckScreen(self.navigator, survey, self, self._copy))
        widgets.button(canvas, done, "table", uses if report.frets else None, label=say("survey.done"))
        colour = theme.warning if survey.mistake else theme.text
        name, from_nut, figure = self.draw_ground(canvas, body, self._prompt(say), colour)
        if new := survey.new_note:
            self._draw_new_note(canvas, name, figure, new)
        elif report.frets:
            self.draw_fret(canvas, name, from_nut)
            fret = report.frets[survey.index]
            canvas.text(heard_pitch(say, fret.cents, fret.error_cents), figure, 56, theme.in_tune, bold=True)
        else:
            canvas.text(say("survey.start"), name, 36, bold=True)
            canvas.text(say("one_string"), figure, 22, theme.quiet, lines=2)

    def _prompt(self, say: Words) -> str:
        survey = self._survey
        if survey.is_asking:
            return say("survey.play_on")
        if survey.mistake:
            return say("survey.low" if survey.mistake == "low" else "play.open.note")
        key = {"open": "play.open", "again": "once_more"}.get(survey.wanted, f"survey.{survey.wanted}")
        return say(key, number=len(self._report.frets) + 1)

    def _draw_new_note(self, canvas: Canvas, name: Area, figure: Area, new: SurveyedNote) -> None:
        say, frets = canvas.say, self._report.frets
        if not self.is_asking:
            canvas.text(say("survey.not_kept"), name, 36, canvas.theme.quiet)
            canvas.text(heard_pitch(say, *new), figure, 56, canvas.theme.quiet)
            return
        canvas.text(heard_pitch(say, *new), name, 48, bold=True)
        if (same := self._survey.fret_at(new.cents)) is not None:
            question = say("sounds_like", number=same + 1)
            detail = say("survey.replaces", pitch=heard_pitch(say, frets[same].cents, frets[same].error_cents))
        else:
            below = [fret.cents for fret in frets if fret.cents < new.cents]
            question, gap = say("survey.is_new"), say.number(new.cents - max(below, default=0), 0)
            detail = say("survey.above_fret" if below else "survey.above_open", cents=gap, number=len(below))
        self.draw_question(canvas, figure, question, detail)
