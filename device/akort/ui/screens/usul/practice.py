"""Choosing an usul, and practising it."""

from collections.abc import Hashable, Sequence
from functools import partial
from typing import get_args

import numpy as np

from akort.box import settings as keys
from akort.box.activity import SILENCE, Activity
from akort.dsp.rhythm.alignment import short_gap
from akort.dsp.rhythm.scoring import NOTICED_GAPS
from akort.files.names import isolated
from akort.modes.usul.catalogue import all_lessons, with_sound
from akort.modes.usul.lesson import Lesson
from akort.modes.usul.practice import Practice, Way
from akort.modes.usul.setup import TapTempo
from akort.ui import widgets
from akort.ui.area import Area
from akort.ui.banner import condition, draw_condition
from akort.ui.canvas import Canvas
from akort.ui.controls import FOOT_STEPS, Control
from akort.ui.screen import Navigator, Screen
from akort.ui.screens.lists import ListScreen
from akort.ui.screens.usul.notation import Mark, draw_notation
from akort.ui.screens.usul.options import OptionsScreen, delay_of, records_of
from akort.ui.screens.usul.result import ResultScreen
from akort.ui.theme import GAP, TOUCH, Theme
from akort.ui.widgets import Row
from akort.ui.words import Words


def lesson_detail(say: Words, lesson: Lesson) -> str:
    if lesson.usul is None:
        return say("masters_recording", count=len(lesson.strokes))
    notes = (say("has_velvele") * bool(lesson.usul.velvele), say("unverified") * (not lesson.usul.verified))
    return " · ".join(filter(None, (lesson.usul.metre, *notes)))


class UsulsScreen(ListScreen):
    title_key = "mode.usul"

    def __init__(self, navigator: Navigator) -> None:
        super().__init__(navigator)
        self._lessons = all_lessons(self.box.library, self.box.folder)

    def rows(self, say: Words) -> Sequence[Row]:
        return [
            Row(
                f"usul:{lesson.key}",
                lesson.name,
                partial(self._practise, lesson),
                lesson_detail(say, lesson),
                icon="right",
            )
            for lesson in self._lessons
        ]

    def _practise(self, lesson: Lesson) -> None:
        self.navigator.open(PracticeScreen(self.navigator, with_sound(self.box.library, lesson)))


class PracticeScreen(Screen):
    """The footswitch starts the last way again, and stops it."""

    def __init__(self, navigator: Navigator, lesson: Lesson) -> None:
        super().__init__(navigator)
        self._lesson = lesson
        self._practice: Practice | None = None
        self._way: Way = "listen"
        self._taps = TapTempo()
        self.resume()

    def resume(self) -> None:
        if self._lesson.usul:
            self._lesson = Lesson.of_usul(self._lesson.usul, velvele=self.box.settings[keys.USUL_FORM] == "velvele")

    @property
    def activity(self) -> Activity:
        return self._practice or SILENCE

    @property
    def _tempo(self) -> int:
        return self.box.settings.tempo(self._lesson.key, self._lesson.tempo)

    def tick(self) -> None:
        if self._practice and self._practice.finished:
            practice, self._practice = self._practice, None
            if practice.result:
                self.navigator.open(
                    ResultScreen(self.navigator, self._lesson, practice.result, partial(self._start, self._way))
                )

    def picture_key(self) -> Hashable:
        return (self._practice and self.box.clock(), condition(self.box))

    def control(self, control: Control) -> bool:
        taken = control in FOOT_STEPS or control is Control.SOUND
        if taken:
            (self._stop if self._practice else partial(self._start, self._way))()
        return taken

    def draw(self, canvas: Canvas, area: Area) -> None:
        say, lesson, practice = canvas.say, self._lesson, self._practice
        body = self._draw_bar(canvas, area)
        controls, sheet = body.cut_bottom(TOUCH if canvas.compact else 64)
        if (notice := condition(self.box)) and notice.key != "clipping":
            banner, sheet = sheet.cut_bottom(TOUCH)
            draw_condition(canvas, banner, self.box, notice, offer=notice.key != "no_mic")
        canvas.panel(sheet)
        if practice is None:
            draw_notation(canvas, sheet.inset(GAP), lesson, None, {})
            for place, way in zip(controls.columns(4, 6), get_args(Way), strict=True):
                widgets.button(canvas, place, f"way:{way}", partial(self._start, way), label=say(f"way.{way}"))
            return
        starts_s, errors_s = practice.timeline.cycle_starts_s, practice.live_errors_s()
        cycles = float(np.interp(practice.now_s, starts_s, np.arange(len(starts_s))))
        guided = starts_s[0] <= practice.now_s < starts_s[-1] and not practice.players_turn
        marks = {} if practice.players_turn else self._marks(canvas.theme, practice, errors_s)
        draw_notation(canvas, sheet.inset(GAP), lesson, cycles % 1 * lesson.beats if guided else None, marks)
        stop, status = controls.cut_right(120)
        widgets.button(canvas, stop, "stop", self._stop, label=say("stop"), selected=True)
        canvas.panel(status)
        canvas.text(self._status(say, practice, int(cycles), errors_s), status.inset(GAP, 2), 26, bold=True, lines=2)

    def _draw_bar(self, canvas: Canvas, area: Area) -> Area:
        lesson, say = self._lesson, canvas.say
        title = f"{isolated(lesson.name)} {lesson.usul.metre}" if lesson.usul else lesson.name
        if (
            self.box.settings[keys.USUL_FORM] == "velvele"
            and lesson.usul
            and lesson.usul.velvele
            and not canvas.compact
        ):
            title += f" · {say('usul_form.velvele')}"
        actions, body = widgets.title_bar(canvas, area, title, self.navigator.back, 5 * TOUCH + 3 * GAP)
        options, actions = actions.cut_right(TOUCH)
        widgets.button(canvas, options, "options", self._options, icon="sliders")
        between = widgets.stepper(
            canvas, actions, "tempo", lambda by: self._set_tempo(self._tempo + by * (2 + self._tempo // 100 * 2))
        )
        widgets.button(canvas, between, "tap", self._tap)
        figure, label = between.inset(2).bands(5, 3)
        canvas.text(str(self._tempo), figure, 26, bold=True)
        canvas.text(say("tap"), label, 15, canvas.theme.quiet)
        return body

    def _marks(self, theme: Theme, practice: Practice, errors_s: dict[int, float]) -> dict[int, Mark]:
        """Over each stroke, how it was last played, for one cycle."""
        newest = int(np.searchsorted(practice.timeline.due_s, practice.now_s))
        per_cycle, on_time_s = len(set(practice.timeline.places)), NOTICED_GAPS * short_gap(practice.timeline.due_s)
        return {
            practice.timeline.places[index]: (
                ("check", theme.in_tune)
                if abs(error_s) <= on_time_s
                else ("right", theme.sharp)
                if error_s > 0
                else ("left", theme.flat)
            )
            for index, error_s in errors_s.items()
            if index > newest - per_cycle
        }

    def _status(self, say: Words, practice: Practice, cycle: int, errors_s: dict[int, float]) -> str:
        if practice.players_turn:
            return say("repeat_now", count=len(practice.strokes_s())) if practice.way == "repeat" else say("keep_going")
        if errors_s:
            error_s = errors_s[max(errors_s)]
            on_time = abs(error_s) <= NOTICED_GAPS * short_gap(practice.timeline.due_s)
            return say("on_time" if on_time else "late" if error_s > 0 else "early", ms=round(1000 * abs(error_s)))
        if practice.now_s < practice.timeline.cycle_starts_s[0]:
            return say("count_in")
        if practice.way == "repeat":
            return say("listen_first")
        return say("hears_the_box") if practice.leaking else say("cycle_count", number=cycle + 1)

    def _start(self, way: Way) -> None:
        box, self._way = self.box, way
        self._practice = Practice(self._lesson, way, box.settings, records_of(box), delay_of(box), box.clock)

    def _stop(self) -> None:
        """The player's own turn is scored as far as it got. Anything else is abandoned."""
        if self._practice and self._practice.way == "repeat" and self._practice.players_turn:
            self._practice.finish()
        else:
            self._practice = None

    def _set_tempo(self, tempo: int) -> None:
        self.box.settings.store_tempo(self._lesson.key, tempo)
        if self._practice:
            self._start(self._way)

    def _tap(self) -> None:
        self._practice = None
        if tempo := self._taps.tap(self.box.clock()):
            self._set_tempo(tempo)

    def _options(self) -> None:
        self._practice = None
        self.navigator.open(OptionsScreen(self.navigator, self._lesson))
