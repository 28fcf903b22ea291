"""A neck's frets as a list to choose from."""

from collections.abc import Callable, Sequence
from functools import partial

from akort.modes.frets.report import FretReport
from akort.music.frets import Fret
from akort.ui.area import Area
from akort.ui.canvas import Canvas
from akort.ui.fret_names import fret_title
from akort.ui.screen import Navigator
from akort.ui.screens.lists import ListScreen
from akort.ui.widgets import Row
from akort.ui.words import Words


def advice(say: Words, report: FretReport, index: int) -> str:
    move_mm = report.toward_nut_mm(index)
    if move_mm is None:
        return ""
    if report.is_right(index):
        return say("in_place")
    return say("toward_nut" if move_mm > 0 else "toward_bridge", mm=say.number(max(abs(move_mm), 0.1), 1))


def draw_undecided(canvas: Canvas, above: Area, below: Area, cents: float, error_cents: float) -> None:
    """In place of advice, while the plucks so far cannot decide."""
    say = canvas.say
    canvas.text(say("once_more"), above, 44, bold=True)
    canvas.text(f"{say.interval(cents)} {say.error(error_cents)}", below, 22, canvas.theme.quiet)


def draw_old_advice(canvas: Canvas, above: Area, below: Area, text: str, cents: float) -> None:
    """Advice that may have been acted on since."""
    canvas.text(text, above, 30, canvas.theme.quiet, lines=2)
    canvas.text(canvas.say("last_played", interval=canvas.say.interval(cents)), below, 22, canvas.theme.quiet)


def place(say: Words, report: FretReport, fret: Fret) -> str:
    return say("from_nut", mm=say.number(fret.from_nut_mm(report.length_mm), 1))


def pitch(say: Words, fret: Fret) -> str:
    return say("above_open", cents=say.number(round(fret.cents, 1)))


def heard_pitch(say: Words, cents: float, error_cents: float | None) -> str:
    text = say("above_open", cents=say.number(cents, 1))
    return text if error_cents is None else f"{text} ±{say.number(max(error_cents, 0.1), 1)}"


class FretTableScreen(ListScreen):
    def __init__(
        self,
        navigator: Navigator,
        title_key: str,
        report: FretReport,
        first_shown: int,
        choose: Callable[[int], object],
        value: Callable[[Words, int], str],
    ) -> None:
        super().__init__(navigator, first_shown)
        self.title_key = title_key
        self._report, self._choose, self._value = report, choose, value

    def rows(self, say: Words) -> Sequence[Row]:
        return [
            Row(
                f"fret:{index}",
                fret_title(say, self._report, index),
                partial(self._choose, index),
                place(say, self._report, fret),
                self._value(say, index),
            )
            for index, fret in enumerate(self._report.frets)
        ]
