"""An usul's options, the player's progress, and getting ready to be scored."""

from collections.abc import Hashable, Sequence
from functools import partial

import numpy as np

from akort.box import settings as keys
from akort.box.activity import SILENCE
from akort.box.box import Box
from akort.modes.usul.delay import Delay
from akort.modes.usul.lesson import Lesson
from akort.modes.usul.records import UsulRecords
from akort.modes.usul.setup import STROKES_OF_EACH, DelayCalibration, StrokeTeaching
from akort.ui import widgets
from akort.ui.area import Area
from akort.ui.canvas import Canvas
from akort.ui.controls import FOOT_STEPS, Control
from akort.ui.screen import Navigator, Screen
from akort.ui.screens.lists import ListScreen
from akort.ui.screens.settings import setting_row
from akort.ui.screens.sound import SoundScreen
from akort.ui.theme import GAP
from akort.ui.widgets import Row
from akort.ui.words import Words

_CHARTED_ATTEMPTS = 40


def records_of(box: Box) -> UsulRecords:
    return UsulRecords(box.folder, box.system.today)


def delay_of(box: Box) -> Delay:
    return Delay(box.output, box.mic, box.settings)


class OptionsScreen(ListScreen):
    def __init__(self, navigator: Navigator, lesson: Lesson) -> None:
        super().__init__(navigator)
        self._lesson, self.doing = lesson, SILENCE

    def title(self, say: Words) -> str:
        return self._lesson.name

    def rows(self, say: Words) -> Sequence[Row]:
        usul = self._lesson.usul
        shown = [keys.USUL_KIT, *[keys.USUL_FORM] * bool(usul and usul.velvele)]
        delay_s = delay_of(self.box).measured_s
        return [
            self.link("history", say, partial(HistoryScreen, lesson=self._lesson)),
            *(setting_row(self.navigator, say, setting) for setting in shown),
            *(setting_row(self.navigator, say, setting) for setting in (keys.USUL_CYCLES, keys.USUL_RAMP) if usul),
            self.link("teach_strokes", say, StrokesScreen),
            self.link(
                "delay", say, DelayScreen, value=say("not_measured") if delay_s is None else f"{1000 * delay_s:.0f} ms"
            ),
            self.link("headphones", say, SoundScreen),
        ]


class HistoryScreen(Screen):
    def __init__(self, navigator: Navigator, lesson: Lesson) -> None:
        super().__init__(navigator)
        self._name, self._attempts = lesson.name, records_of(self.box).attempts(lesson.key)

    def draw(self, canvas: Canvas, area: Area) -> None:
        say, theme, attempts = canvas.say, canvas.theme, self._attempts
        _, body = widgets.title_bar(canvas, area, f"{self._name} · {say('history')}", self.navigator.back)
        canvas.panel(body)
        if not attempts:
            canvas.text(say("no_history"), body, 26, theme.quiet)
            return
        heading, chart, dates = body.inset(20, GAP).bands(1.6, 7, 1.2)
        best, last = (round(score) for score in (max(each.score for each in attempts), attempts[-1].score))
        canvas.text(say("history_summary", count=len(attempts), best=best, last=last), heading, 24, bold=True)
        scale, plot = chart.inset(0, 10).cut_left(34)
        for score in (0, 50, 100):
            y = plot.bottom - plot.height * score / 100
            canvas.fill(Area(plot.x, y, plot.width, 1), theme.line)
            canvas.text(str(score), Area(scale.x, y - 10, scale.width, 20), 15, theme.quiet, align="right")
        shown = attempts[-_CHARTED_ATTEMPTS:]
        xs = plot.x + plot.width * (np.arange(len(shown)) + 0.5) / len(shown)
        ys = plot.bottom - plot.height * np.array([each.score for each in shown]) / 100
        canvas.curve(xs, ys, theme.accent)
        for point in zip(xs.tolist(), ys.tolist(), strict=True):
            canvas.dot(point, 5, theme.accent)
        first, latest = dates.cut_left(42, 0)[1].columns(2)
        canvas.text(shown[0].date, first, 15, theme.quiet, align="left")
        canvas.text(shown[-1].date, latest, 15, theme.quiet, align="right")


class StrokesScreen(Screen):
    """The footswitch starts afresh."""

    def __init__(self, navigator: Navigator) -> None:
        super().__init__(navigator)
        self._restart()

    def picture_key(self) -> Hashable:
        return self._teaching.count

    def control(self, control: Control) -> bool:
        if control in FOOT_STEPS:
            self._restart()
        return control in FOOT_STEPS

    def draw(self, canvas: Canvas, area: Area) -> None:
        say, theme, learnt, count = canvas.say, canvas.theme, self._teaching.learnt, self._teaching.count
        again, body = widgets.title_bar(canvas, area, say("teach_strokes"), self.navigator.back, 56)
        widgets.button(canvas, again, "restart", self._restart, icon="restart")
        canvas.panel(body)
        message, dots = body.inset(30, 16).bands(3, 2)
        asked = "play_dums" if count < STROKES_OF_EACH else "play_teks"
        canvas.text(
            say(asked if learnt is None else "strokes_distinct" if learnt.distinct else "strokes_alike"),
            message,
            34,
            lines=3,
        )
        for index, place in enumerate(dots.middle(360, 40).columns(2 * STROKES_OF_EACH)):
            colour = theme.line if index >= count else theme.accent
            canvas.dot(place.centre, 16 if index < STROKES_OF_EACH else 10, colour, 2 * (index >= count))

    def _restart(self) -> None:
        self._teaching = self.doing = StrokeTeaching(records_of(self.box), self.box.clock())


class DelayScreen(Screen):
    """The footswitch starts it, which leaves a hand for the earphone."""

    def __init__(self, navigator: Navigator) -> None:
        super().__init__(navigator)
        self.doing = SILENCE

    def picture_key(self) -> Hashable:
        return self.doing.state if isinstance(self.doing, DelayCalibration) else "waiting"

    def control(self, control: Control) -> bool:
        if control in FOOT_STEPS:
            self._start()
        return control in FOOT_STEPS

    def draw(self, canvas: Canvas, area: Area) -> None:
        state = self.picture_key()
        start, body = widgets.title_bar(canvas, area, canvas.say("delay"), self.navigator.back, 130)
        widgets.button(canvas, start, "start", None if state == "running" else self._start, label=canvas.say("start"))
        canvas.panel(body)
        delay_s = delay_of(self.box).measured_s or 0.0
        canvas.text(canvas.say(f"delay.{state}", ms=round(1000 * delay_s)), body.inset(36), 32, lines=4)

    def _start(self) -> None:
        self.doing = DelayCalibration(delay_of(self.box), self.box.clock)
