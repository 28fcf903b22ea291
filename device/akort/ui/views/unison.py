"""How clean a course is, and each of its strings on a scale around the target."""

from collections.abc import Hashable

from akort.box.tuner import judge
from akort.displays.unison import Unison
from akort.dsp.pitch.beats import CLEAN_CENTS, Spread
from akort.music.pitch import cents_between
from akort.ui.area import Area
from akort.ui.canvas import Canvas
from akort.ui.readout import VERDICT_ICONS, draw_needle, verdict_colour
from akort.ui.screen import Navigator
from akort.ui.theme import Colour, Theme, blend
from akort.ui.views.base import View
from akort.ui.words import Words


class UnisonView(View):
    key = "unison"
    icon = "unison"

    def __init__(self, navigator: Navigator) -> None:
        super().__init__(navigator)
        self.activity = self._unison = Unison(self.box.listener)
        self._drawn: Hashable = None

    def is_moving(self) -> bool:
        return self.box.tuner.sounding or self.picture_key() != self._drawn

    def picture_key(self) -> Hashable:
        return (self._unison.state, self._unison.spread, self._target_hz)

    @property
    def _target_hz(self) -> float:
        tuner = self.box.tuner
        return tuner.target_for(self._unison.hz or tuner.frame.hz).frame.hz if self._unison.spread else 0.0

    def draw(self, canvas: Canvas, area: Area) -> None:
        state, spread, theme = self._unison.state, self._unison.spread, canvas.theme
        self._drawn, inner = self.picture_key(), area.inset(18, 8)
        if spread is None:
            _, mark, words, _ = inner.bands(1, 4, 5, 1)
            canvas.icon("unison", mark.centre, mark.height * 0.7, theme.accent if state == "listening" else theme.line)
            canvas.text(canvas.say(f"unison.{state}"), words, 22, theme.quiet, lines=3)
            return
        headline, beat, strings = inner.bands(5, 2.6, 12)
        colour = _spread_colour(theme, spread)
        how_wide, how_fast = _spread_words(canvas.say, spread)
        canvas.text(how_wide, headline, 52, colour if state == "told" else blend(theme.panel, colour, 0.5), bold=True)
        canvas.text(how_fast, beat, 24, theme.quiet)
        if spread.strings_hz:
            self._draw_strings(canvas, strings.inset(0, 4), spread.strings_hz)
        else:
            canvas.text(canvas.say("unison.unparted"), strings.inset(10, 6), 20, theme.quiet, lines=3)

    def _draw_strings(self, canvas: Canvas, area: Area, strings_hz: tuple[float, ...]) -> None:
        tuner, area = self.box.tuner, area.middle(area.width, area.height * len(strings_hz) / 3)
        for hz, line in zip(reversed(strings_hz), area.rows(len(strings_hz), 0), strict=True):
            cents = cents_between(hz, self._target_hz)
            verdict = judge(cents, tuner.tolerance_cents)
            colour = verdict_colour(canvas.theme, verdict)
            mark, line = line.cut_left(min(32, line.height))
            figure, line = line.cut_left(line.width * 0.26, 16)
            canvas.icon(VERDICT_ICONS[verdict], mark.centre, mark.width * 0.8, colour)
            canvas.text(canvas.say.offset(cents), figure, 36, colour, align="right", bold=True)
            draw_needle(canvas, line.middle(line.width, min(32, line.height)), cents, colour)


def _spread_words(say: Words, spread: Spread) -> tuple[str, str]:
    """Its spread, and its beat."""
    size = say.interval(max(spread.cents, CLEAN_CENTS)).lstrip("+")
    if spread.is_clean:
        return say("spread.clean"), say("spread.within", size=size)
    return say("spread.apart", size=size), say("spread.beats", beats=say.number(spread.beat_hz, 1))


def _spread_colour(theme: Theme, spread: Spread) -> Colour:
    return theme.in_tune if spread.is_clean else theme.warning if spread.is_rough else theme.text
