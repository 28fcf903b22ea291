"""The layout that setting frets and surveying them share: one fret, what to play, and the neck."""

from functools import partial

from akort.modes.frets.at_fret import AtFret
from akort.ui import widgets
from akort.ui.area import Area
from akort.ui.canvas import Canvas
from akort.ui.controls import FOOT_STEPS, SIDE_STEPS, Control
from akort.ui.fret_names import fret_title
from akort.ui.screen import Navigator, Screen
from akort.ui.screens.frets.table import place
from akort.ui.theme import GAP, TOUCH, Colour


class AtFretScreen(Screen):
    """While there is a question, No and Yes take the place of the arrows, on the footswitch too."""

    def __init__(self, navigator: Navigator, work: AtFret) -> None:
        super().__init__(navigator)
        self._work = self.doing = work
        self._report = work.report

    @property
    def is_asking(self) -> bool:
        raise NotImplementedError

    def fret_colour(self, canvas: Canvas, index: int) -> Colour:
        raise NotImplementedError

    def control(self, control: Control) -> bool:
        step = (FOOT_STEPS | SIDE_STEPS).get(control)
        if control in FOOT_STEPS and self.is_asking:
            self._work.answer(control is Control.FOOT_FORWARD)
        elif step:
            self._work.step(step)
        return bool(step)

    def draw_ground(self, canvas: Canvas, area: Area, prompt: str, colour: Colour) -> tuple[Area, Area, Area]:
        """All below the title bar. Gives the places for the fret's name, its distance, and the figure."""
        steps, body = area.cut_bottom(TOUCH)
        if self.is_asking:
            for cell, key in zip(steps.columns(2), ("no", "yes"), strict=True):
                widgets.button(canvas, cell, key, partial(self._work.answer, key == "yes"), label=canvas.say(key))
        else:
            self._draw_neck(canvas, widgets.stepper(canvas, steps, "fret", self._work.step, ("left", "right")))
        canvas.panel(body)
        name, from_nut, figure, below = body.inset(16, GAP).bands(4, 2, 7, 3.5)
        if self.is_asking:
            canvas.text(prompt, below, 22, canvas.theme.quiet)
        else:
            canvas.panel(below.inset(0, 3), canvas.theme.raised)
            canvas.text(prompt, below.inset(GAP, 3), 26, colour)
        return name, from_nut, figure

    def draw_fret(self, canvas: Canvas, name: Area, from_nut: Area) -> None:
        say, report, index = canvas.say, self._report, self._work.index
        canvas.text(fret_title(say, report, index), name, 48, bold=True)
        canvas.text(place(say, report, report.frets[index]), from_nut, 22, canvas.theme.quiet)

    def draw_question(self, canvas: Canvas, area: Area, question: str, detail: str) -> None:
        above, below = area.bands(5, 2)
        canvas.text(question, above, 48, canvas.theme.accent, bold=True)
        canvas.text(detail, below, 22)

    def _draw_neck(self, canvas: Canvas, area: Area) -> None:
        """To scale, with the nut at the left. It reaches at least to the octave."""
        canvas.panel(area)
        neck, frets = area.inset(14, 10), self._report.frets
        canvas.fill(Area(neck.x - 4, neck.y, 4, neck.height), canvas.theme.quiet)
        longest = max([0.5, *(fret.from_nut_mm(1) for fret in frets)])
        for index, fret in enumerate(frets):
            x = neck.x + neck.width * fret.from_nut_mm(1) / longest
            canvas.fill(Area(x - 1, neck.y + 6, 2, neck.height - 6), self.fret_colour(canvas, index))
            if index == self._work.index:
                canvas.dot((x, neck.y), 4, canvas.theme.text)
