"""The map of all courses, and the reading for the one in hand."""

import math
from collections.abc import Hashable
from functools import partial

from akort.box import settings as keys
from akort.box.tuner import Verdict
from akort.modes.kanun.instrument import Instrument
from akort.modes.kanun.tuning import CourseTuning
from akort.packs.cautions import cautions, is_rough
from akort.ui import widgets
from akort.ui.area import Area
from akort.ui.banner import condition, draw_condition
from akort.ui.canvas import Canvas
from akort.ui.controls import FOOT_STEPS, SIDE_STEPS, Control
from akort.ui.readout import VERDICT_ICONS, draw_readout, how_well_known, verdict_colour
from akort.ui.screen import Navigator, Screen
from akort.ui.screens.kanun.check import CheckScreen
from akort.ui.screens.kanun.setup import SetupScreen
from akort.ui.spread import spread_colour, spread_words
from akort.ui.theme import GAP, TOUCH, blend

_UNLOCK_OFFERED_S = 3.0


class CoursesScreen(Screen):
    """In stage mode only the lock can be touched, and it takes a second tap at the other side to open it."""

    keeps_regions = True

    def __init__(self, navigator: Navigator) -> None:
        super().__init__(navigator)
        self._instrument = Instrument(self.box.open_pack, self.box.settings, self.box.folder)
        self.resume()
        self._offered_until_s = -1.0
        self.box.settings[keys.MODE] = "kanun"

    def resume(self) -> None:
        self._tuning = self.doing = CourseTuning(self._instrument, self.box.settings, self.box.listener)

    @property
    def _is_unlock_offered(self) -> bool:
        return self.box.clock() < self._offered_until_s

    def leave(self) -> None:
        self._instrument.save()
        self.box.settings[keys.MODE] = ""

    def picture_key(self) -> Hashable:
        tuning, offered = self._tuning, self._is_unlock_offered
        heard = (tuning.cents, tuning.sounding, tuning.other_course, tuning.in_danger, tuning.unison)
        return (tuning.index, heard, offered, condition(self.box))

    def control(self, control: Control) -> bool:
        on_stage = self.box.settings[keys.STAGE]
        if control is Control.FOOT_FORWARD and self._tuning.done_count == self._instrument.count:
            self._check()
        elif control in FOOT_STEPS:
            self._tuning.step(FOOT_STEPS[control])
        elif control in SIDE_STEPS and not on_stage:
            self._tuning.step(SIDE_STEPS[control])
        elif control is Control.BACK and on_stage:
            self._offer_unlock()
        return control in FOOT_STEPS or control is Control.SOUND or (control is Control.BACK and on_stage)

    def draw(self, canvas: Canvas, area: Area) -> None:
        on_stage = self.box.settings[keys.STAGE]
        bar, body = area.cut_top(TOUCH)
        readout, chart = body.cut_left(body.width * (0.42 if canvas.compact else 0.38))
        message, chart = chart.cut_bottom(TOUCH)
        unison, chart = chart.cut_bottom(26 if canvas.compact else 40, 4)
        self._draw_border(canvas)
        canvas.keep(bar, (on_stage, self._is_unlock_offered), self._draw_bar)
        canvas.keep(readout, None, self._draw_readout)
        self._draw_map(canvas, chart, on_stage)
        canvas.keep(unison, None, self._draw_unison)
        canvas.keep(message, None, self._draw_message)

    def _draw_border(self, canvas: Canvas) -> None:
        whole, width = canvas.area, GAP - 2
        for edge, _ in (whole.cut_top(width), whole.cut_bottom(width), whole.cut_left(width), whole.cut_right(width)):
            canvas.fill(edge, canvas.theme.warning if self._tuning.in_danger else canvas.theme.background)

    def _draw_readout(self, canvas: Canvas, area: Area) -> None:
        say, tuning, instrument = canvas.say, self._tuning, self._instrument
        caption = say("course_number", number=tuning.index + 1) + f" · {say.hz(instrument.target_hz(tuning.index))}"
        if instrument.profile.has_mandals:
            caption += " · " + say("mandals_up", count=instrument.standing_up(tuning.index))
        name = instrument.name(tuning.index)
        draw_readout(canvas, area, name, caption, tuning.cents, tuning.verdict, tuning.sounding)

    def _draw_message(self, canvas: Canvas, area: Area) -> None:
        if self._tuning.in_danger:
            canvas.panel(area, canvas.theme.warning)
            canvas.text(canvas.say("too_tight"), area.inset(GAP, 2), 30, canvas.theme.background, bold=True)
        elif notice := condition(self.box):
            draw_condition(canvas, area, self.box, notice, offer=not self.box.settings[keys.STAGE])
        else:
            self._draw_progress(canvas, area)

    def _draw_unison(self, canvas: Canvas, area: Area) -> None:
        say, theme, tuning = canvas.say, canvas.theme, self._tuning
        canvas.panel(area, radius=8)
        mark, line = area.inset(GAP, 1).cut_left(area.height * 0.7)
        index, spread = tuning.unison or (tuning.index, None)
        if spread is None:
            colour, words = theme.quiet, say("unison_unsure" if tuning.unison else "unison_hint")
        else:
            colour, words = spread_colour(theme, spread), " · ".join(spread_words(say, spread))
        if index != tuning.index:
            words = f"{index + 1}: {words}"
        canvas.icon("unison", mark.centre, mark.width, colour)
        canvas.text(words, line, 22 if spread else 18, colour, align="left", bold=spread is not None)

    def _draw_progress(self, canvas: Canvas, area: Area) -> None:
        """And for a pack from a recording, how far the course's target can be trusted."""
        say, theme, tuning, plan = canvas.say, canvas.theme, self._tuning, self._instrument.plan
        finished = tuning.done_count == self._instrument.count
        key = "other_course" if tuning.other_course else "all_done" if finished else "done_count"
        key = "rough_course" if tuning.is_rough and not tuning.other_course else key
        canvas.panel(area)
        area = area.inset(GAP, 2)
        if plan.pack.origin is None:
            frame, found = plan.courses[tuning.index].frame, cautions(plan.pack)
            warning = [say(f"caution.{caution}") for caution in found[:1]]
            parts = warning if warning and canvas.compact else (*warning, *how_well_known(say, frame))
            area, below = area.bands(3, 2)
            canvas.text(" · ".join(parts), below, 16, theme.warning if found or is_rough(frame) else theme.quiet)
        colour = theme.in_tune if key == "all_done" else theme.text
        canvas.text(say(key, done=tuning.done_count, total=self._instrument.count), area, 24, colour, lines=2)

    def _draw_bar(self, canvas: Canvas, area: Area) -> None:
        title, settings = f"{self._instrument.profile.name} · {self._instrument.plan.pack.name}", self.box.settings
        if settings[keys.STAGE]:
            lock, bar = area.cut_right(TOUCH)
            widgets.button(canvas, lock, "lock", self._offer_unlock, icon="lock", selected=True)
            if self._is_unlock_offered:
                unlock = partial(settings.__setitem__, keys.STAGE, False)
                widgets.button(canvas, bar.cut_left(160)[0], "unlock", unlock, label=canvas.say("unlock"))
            else:
                canvas.text(title, bar.inset(GAP, 0), 24, canvas.theme.quiet, align="left", bold=True)
            return
        wide = TOUCH if canvas.compact else 140
        actions, _ = widgets.title_bar(canvas, area, title, self.navigator.back, 2 * wide + TOUCH + 2 * GAP)
        setup, actions = actions.cut_right(TOUCH)
        check, stage = actions.columns(2)
        widgets.button(canvas, check, "check", self._check, icon="list", label=canvas.say("check"))
        lock_screen = partial(settings.__setitem__, keys.STAGE, True)
        widgets.button(canvas, stage, "stage", lock_screen, icon="lock", label=canvas.say("stage"))
        widgets.button(
            canvas,
            setup,
            "setup",
            lambda: self.navigator.open(SetupScreen(self.navigator, self._instrument)),
            icon="sliders",
        )

    def _draw_map(self, canvas: Canvas, area: Area, on_stage: bool) -> None:
        """An octave of a kanun to a row, lowest at the bottom."""
        instrument = self._instrument
        columns = 7 if instrument.count > 8 else min(instrument.count, 4)
        rows = [row.columns(columns, 4) for row in reversed(area.rows(math.ceil(instrument.count / columns), 4))]
        for index, cell in zip(range(instrument.count), (cell for row in rows for cell in row), strict=False):
            state = (instrument.is_done(index), instrument.verdict(index), index == self._tuning.index)
            canvas.keep(cell, (on_stage, state, instrument.name(index)), partial(self._draw_course, index=index))

    def _draw_course(self, canvas: Canvas, cell: Area, index: int) -> None:
        """It can be tapped where there is room."""
        theme, instrument = canvas.theme, self._instrument
        done, verdict, few = instrument.is_done(index), instrument.verdict(index), instrument.count <= 8
        colour = verdict_colour(theme, verdict)
        canvas.panel(cell, colour if done else blend(theme.panel, colour, 0.2 * (verdict is not None)), 8)
        ink = theme.background if done else colour
        mark, label = cell.inset(2).bands(4, 5) if cell.height >= 50 else (cell, None)
        if done or verdict not in (None, Verdict.IN_TUNE):
            canvas.icon(VERDICT_ICONS[verdict or Verdict.IN_TUNE], mark.centre, min(mark.height * 0.8, 44), ink)
        else:
            canvas.text(str(index + 1), mark, 22, ink, bold=True)
        if label and (name := instrument.name(index)):
            canvas.text(name if few else _short(name), label, 22 if few else 14, ink, lines=2)
        if index == self._tuning.index:
            canvas.outline(cell, theme.text, 3, 8)
        if min(cell.width, cell.height) >= TOUCH and not self.box.settings[keys.STAGE]:
            canvas.on_tap(cell, f"course:{index}", partial(self._tuning.go_to, index))

    def _offer_unlock(self) -> None:
        self._offered_until_s = self.box.clock() + _UNLOCK_OFFERED_S

    def _check(self) -> None:
        self.navigator.open(CheckScreen(self.navigator, self._instrument))


def _short(name: str) -> str:
    """Without the octave's prefix, which the row shows."""
    return name.removeprefix("Kaba ").removeprefix("Tiz ")
