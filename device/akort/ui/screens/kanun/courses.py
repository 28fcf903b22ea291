"""The map of all courses, and the reading for the one in hand."""

from collections.abc import Hashable
from functools import partial

from akort.box import settings as keys
from akort.modes.kanun.concert import Concert, PieceChange
from akort.modes.kanun.instrument import Instrument
from akort.modes.kanun.set_list import SetList
from akort.modes.kanun.tuning import CourseTuning
from akort.packs.cautions import cautions, is_rough
from akort.ui import widgets
from akort.ui.area import Area
from akort.ui.banner import condition, draw_condition
from akort.ui.canvas import Action, Canvas
from akort.ui.controls import FOOT_STEPS, SIDE_STEPS, Control
from akort.ui.readout import draw_readout, how_well_known
from akort.ui.screen import Navigator, Screen
from akort.ui.screens.kanun.chart import draw_map
from akort.ui.screens.kanun.check import CheckScreen
from akort.ui.screens.kanun.set_list import PieceScreen, SetListScreen, piece_title
from akort.ui.screens.kanun.setup import SetupScreen
from akort.ui.screens.kanun.stage import StageLock
from akort.ui.screens.packs import PacksScreen
from akort.ui.spread import spread_colour, spread_words
from akort.ui.strobe import Strobe
from akort.ui.theme import GAP, TOUCH


class CoursesScreen(Screen):
    """The footswitch goes from course to course; under the stage's lock with a set list, from piece to piece."""

    keeps_regions = True

    def __init__(self, navigator: Navigator) -> None:
        super().__init__(navigator)
        box = self.box
        set_list = SetList(box.open_pack, box.library, box.settings)
        self._instrument = Instrument(box.open_pack, set_list, box.settings, box.folder)
        self._concert, self._lock, self._strobe = Concert(self._instrument), StageLock(box), Strobe(box)
        self.resume()
        box.settings[keys.MODE] = "kanun"

    def resume(self) -> None:
        self.box.headphones.on = False
        self._tuning = self.doing = CourseTuning(self._instrument, self.box.settings, self.box.listener)

    def leave(self) -> None:
        self._instrument.save()
        self.box.headphones.on = False
        self.box.settings[keys.MODE] = ""

    def picture_key(self) -> Hashable:
        tuning = self._tuning
        heard = (
            tuning.cents,
            tuning.verdict,
            tuning.sounding and self.box.clock(),
            tuning.other_course,
            tuning.in_danger,
        )
        return (tuning.index, heard, tuning.unison, tuning.too_faint, self._lock.is_offered, condition(self.box))

    def control(self, control: Control) -> bool:
        locked = self._lock.on
        self._lock.keep_offering()
        if control in FOOT_STEPS:
            self._step_by_foot(FOOT_STEPS[control])
        elif control in SIDE_STEPS and not locked:
            self._tuning.step(SIDE_STEPS[control])
        elif control is Control.BACK and locked:
            self._lock.offer()
        return control in FOOT_STEPS or (control in (Control.SOUND, Control.BACK) and locked)

    def draw(self, canvas: Canvas, area: Area) -> None:
        tuning, locked = self._tuning, self._lock.on
        bar, body = area.cut_top(TOUCH)
        readout, chart = body.cut_left(body.width * (0.42 if canvas.compact else 0.38))
        message, chart = chart.cut_bottom(TOUCH)
        unison, chart = chart.cut_bottom(26 if canvas.compact else 40, 4)
        told = (tuning.index, tuning.verdict, tuning.unison, tuning.other_course, tuning.in_danger, tuning.done_count)
        self._draw_border(canvas)
        canvas.keep(bar, (locked, self._lock.is_offered), self._draw_bar)
        canvas.keep(readout, None, self._draw_readout)
        draw_map(canvas, chart, tuning, touchable=not locked)
        canvas.keep(unison, (told, tuning.too_faint), self._draw_unison)
        canvas.keep(message, (told, condition(self.box)), self._draw_message)

    @property
    def _foot_changes_piece(self) -> bool:
        return self._lock.on and self._concert.in_use

    def _step_by_foot(self, by: int) -> None:
        if self._foot_changes_piece:
            self._show_piece(self._concert.step(by))
        elif by > 0 and self._tuning.all_done:
            self._check()
        else:
            self._tuning.step_by_foot(by)

    def _draw_border(self, canvas: Canvas) -> None:
        whole, width = canvas.area, GAP - 2
        for edge, _ in (whole.cut_top(width), whole.cut_bottom(width), whole.cut_left(width), whole.cut_right(width)):
            canvas.fill(edge, canvas.theme.warning if self._tuning.in_danger else canvas.theme.background)

    def _draw_readout(self, canvas: Canvas, area: Area) -> None:
        say, tuning, instrument, index = canvas.say, self._tuning, self._instrument, self._tuning.index
        name, pitch_name = instrument.name(index), instrument.pitch_name(index)
        parts = [say("course_number", number=index + 1) if name == pitch_name else pitch_name]
        if not (canvas.compact and instrument.profile.has_mandals):
            parts.append(say.hz(instrument.target_hz(index)))
        if instrument.profile.has_mandals:
            parts.append(say("mandals_up", count=instrument.standing_up(index)))
        reading = (tuning.cents, tuning.verdict, tuning.sounding)
        self._strobe.turn(*reading)
        gauge, error_cents = self._strobe.draw_band, tuning.error_cents
        draw_readout(canvas, area, name, " · ".join(parts), *reading, error_cents, gauge, unsure_key="pluck_again")

    def _draw_message(self, canvas: Canvas, area: Area) -> None:
        if self._tuning.in_danger:
            canvas.panel(area, canvas.theme.warning)
            canvas.text(canvas.say("too_tight"), area.inset(GAP, 2), 30, canvas.theme.background, bold=True)
            return
        notice = condition(self.box)
        if not (notice and canvas.compact):
            side, area = area.cut_right(TOUCH if canvas.compact else 130, 4)
            self._draw_tick(canvas, side)
        if notice:
            draw_condition(canvas, area, self.box, notice, offer=not self._lock.on)
        else:
            self._draw_progress(canvas, area)

    def _draw_tick(self, canvas: Canvas, area: Area) -> None:
        """A pedal is shown beside what the footswitch would do."""
        say, theme, tuning = canvas.say, canvas.theme, self._tuning
        if not self._lock.on:
            done, by_foot = self._instrument.is_done(tuning.index), tuning.foot_would_tick
            icon = "close" if done else "pedal" if by_foot and not canvas.compact else "check"
            widgets.button(canvas, area, "tick", tuning.toggle_tick, icon=icon, label=say("untick" if done else "tick"))
            return
        if self._foot_changes_piece:
            key = "last_piece" if self._concert.next_place is None else "next_piece"
        else:
            key = "check" if tuning.all_done else "tick" if tuning.foot_would_tick else "next_course"
        canvas.panel(area)
        mark, words = area.inset(2).bands(1, 1)
        canvas.icon("pedal", mark.centre, 22, theme.quiet)
        canvas.text(say(f"{key}.short" if canvas.compact else key), words, 17, theme.quiet)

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
        if tuning.too_faint:
            colour, words, spread = theme.text, say("too_faint"), None
        canvas.icon("mic" if tuning.too_faint else "unison", mark.centre, mark.width, colour)
        canvas.text(words, line, 22 if spread else 18, colour, align="left", bold=spread is not None)

    def _draw_progress(self, canvas: Canvas, area: Area) -> None:
        """And for a pack from a recording, how far the course's target can be trusted."""
        say, theme, tuning, plan = canvas.say, canvas.theme, self._tuning, self._instrument.plan
        key = "other_course" if tuning.other_course else "all_done" if tuning.all_done else "done_count"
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

    def _draw_bar(self, canvas: Canvas, bar: Area) -> None:
        concert, place = self._concert, self._concert.set_list.place
        in_set = place is not None and concert.in_use
        title = piece_title(concert, place) if in_set and place is not None else self._instrument.plan.pack.name
        if self._lock.on:
            others: dict[str, Action] = {"this_piece": partial(self._show_piece, None)} if in_set else {}
            self._lock.draw_bar(canvas, bar, title, others)
            return
        wide, gap = (TOUCH, 4) if canvas.compact else (122, 6)
        back, bar = bar.cut_left(TOUCH, gap)
        setup, bar = bar.cut_right(TOUCH, gap)
        stage, bar = bar.cut_right(wide, gap)
        check, bar = bar.cut_right(wide, gap)
        sound, bar = bar.cut_right(TOUCH, gap)
        widgets.button(canvas, back, "back", self.navigator.back, icon="back")
        canvas.panel(bar)
        canvas.on_tap(bar, "pieces", self._choose_piece)
        name, detail = bar.inset(10, 3).bands(4, 3)
        canvas.text(title, name, 21, align="left", bold=True)
        say, instrument = canvas.say, self._instrument
        about = say("tuned_for_set") if in_set else say.instrument(instrument.key, instrument.profile.name)
        canvas.text(about, detail._replace(y=detail.y - 2), 15, canvas.theme.quiet, align="left")
        widgets.sound_button(canvas, sound, self.box.headphones)
        widgets.button(canvas, check, "check", self._check, icon="list", label=canvas.say("check"))
        self._lock.draw_button(canvas, stage)
        widgets.button(canvas, setup, "setup", self._set_up, icon="sliders")

    def _open(self, screen: Screen) -> None:
        self.box.headphones.on = False  # or the tuner's own loop would take over
        self.navigator.open(screen)

    def _set_up(self) -> None:
        self._open(SetupScreen(self.navigator, self._concert, self._tuning.frame_to_loop()))

    def _choose_piece(self) -> None:
        concert, navigator = self._concert, self.navigator
        self._open(SetListScreen(navigator, concert) if concert.in_use else PacksScreen(navigator))

    def _show_piece(self, change: PieceChange | None) -> None:
        """With no change, the piece in hand."""
        concert = self._concert
        self._open(PieceScreen(self.navigator, concert, change or concert.preview(concert.set_list.place or 0)))

    def _check(self) -> None:
        self._open(CheckScreen(self.navigator, self._instrument, self._go_to))

    def _go_to(self, index: int) -> None:
        self._tuning.go_to(index)
