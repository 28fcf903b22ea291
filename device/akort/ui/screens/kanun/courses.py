"""The map of all courses, and the reading for the one in hand."""

from collections.abc import Hashable
from functools import partial

from akort.box import settings as keys
from akort.modes.kanun.concert import Concert, PieceChange
from akort.modes.kanun.instrument import Instrument
from akort.modes.kanun.set_list import SetList
from akort.modes.kanun.tuning import CourseTuning
from akort.ui import widgets
from akort.ui.area import Area
from akort.ui.banner import condition, draw_condition
from akort.ui.canvas import Action, Canvas
from akort.ui.controls import FOOT_STEPS, SIDE_STEPS, Control
from akort.ui.screen import Navigator, Screen
from akort.ui.screens.kanun.chart import draw_map
from akort.ui.screens.kanun.prompt import Prompt, draw_prompt, prompt_for
from akort.ui.screens.kanun.reading import draw_reading
from akort.ui.screens.kanun.set_list import PieceScreen, SetListScreen, piece_title
from akort.ui.screens.kanun.setup import SetupScreen
from akort.ui.screens.kanun.stage import StageLock
from akort.ui.screens.packs import PacksScreen
from akort.ui.screens.pitch import PitchScreen, unusual_pitch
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
        heard = (tuning.cents, tuning.verdict, tuning.sounding and self.box.clock(), tuning.other_course)
        checked = (tuning.check, tuning.check and len(tuning.check.heard))
        shown = (tuning.index, tuning.state, self._instrument.plan, tuning.too_faint, self._lock.is_offered)
        return (heard, checked, shown, condition(self.box))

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
        reading, chart = body.cut_left(body.width * (0.42 if canvas.compact else 0.33))
        message, chart = chart.cut_bottom(TOUCH)
        told, pitch = prompt_for(canvas.say, tuning), unusual_pitch(canvas.say, self.box)
        buttons = (self._instrument.is_done(tuning.index), tuning.foot_would_tick, tuning.has_course_in_hand)
        self._draw_border(canvas)
        canvas.keep(
            bar, (locked, self._lock.is_offered, bool(tuning.check), pitch), partial(self._draw_bar, pitch=pitch)
        )
        canvas.keep(reading, None, partial(draw_reading, tuning=tuning, strobe=self._strobe))
        draw_map(canvas, chart, tuning, touchable=not locked)
        state = (told, buttons, tuning.in_danger, condition(self.box))
        canvas.keep(message, state, partial(self._draw_message, told=told))

    @property
    def _foot_changes_piece(self) -> bool:
        return self._lock.on and self._concert.in_use

    def _step_by_foot(self, by: int) -> None:
        if self._foot_changes_piece:
            self._show_piece(self._concert.step(by))
        elif by > 0 and self._tuning.all_done and not self._tuning.check:
            self._tuning.toggle_check()
        else:
            self._tuning.step_by_foot(by)

    def _draw_border(self, canvas: Canvas) -> None:
        whole, width = canvas.area, GAP - 2
        for edge, _ in (whole.cut_top(width), whole.cut_bottom(width), whole.cut_left(width), whole.cut_right(width)):
            canvas.fill(edge, canvas.theme.warning if self._tuning.in_danger else canvas.theme.background)

    def _draw_message(self, canvas: Canvas, area: Area, told: Prompt) -> None:
        if self._tuning.in_danger:
            canvas.panel(area, canvas.theme.warning)
            canvas.text(canvas.say("too_tight"), area.inset(GAP, 2), 30, canvas.theme.background, bold=True)
            return
        notice = condition(self.box)
        if not (notice and canvas.compact) and (self._tuning.has_course_in_hand or self._lock.on):
            side, area = area.cut_right(TOUCH if canvas.compact else 122, 4)
            self._draw_tick(canvas, side)
        if notice:
            draw_condition(canvas, area, self.box, notice, offer=not self._lock.on)
        else:
            draw_prompt(canvas, area, told)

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
            begins_check = tuning.all_done and not tuning.check
            key = "check" if begins_check else "tick" if tuning.foot_would_tick else "next_course"
        canvas.panel(area)
        mark, words = area.inset(2).bands(1, 1)
        canvas.icon("pedal", mark.centre, 22, theme.quiet)
        canvas.text(say(f"{key}.short" if canvas.compact else key), words, 17, theme.quiet)

    def _draw_bar(self, canvas: Canvas, bar: Area, pitch: str) -> None:
        concert, place = self._concert, self._concert.set_list.place
        in_set = place is not None and concert.in_use
        title = piece_title(concert, place) if in_set and place is not None else self._instrument.plan.pack.name
        if self._lock.on:
            others: dict[str, Action] = {"this_piece": partial(self._show_piece, None)} if in_set else {}
            self._lock.draw_bar(canvas, bar, " · ".join(filter(None, (title, pitch))), others)
            return
        wide, gap = (TOUCH, 4) if canvas.compact else (122, 6)
        back, bar = bar.cut_left(TOUCH, gap)
        setup, bar = bar.cut_right(TOUCH, gap)
        stage, bar = bar.cut_right(wide, gap)
        check, bar = bar.cut_right(wide, gap)
        sound, bar = bar.cut_right(TOUCH, gap)
        fork, bar = bar.cut_right(TOUCH, gap)
        widgets.button(canvas, back, "back", self.navigator.back, icon="back")
        canvas.panel(bar)
        canvas.on_tap(bar, "pieces", self._choose_piece)
        name, detail = bar.inset(gap + 3, 3).bands(4, 3)
        canvas.text(title, name, 21, align="left", bold=True)
        say, instrument = canvas.say, self._instrument
        about = say("tuned_for_set") if in_set else say.instrument(instrument.key, instrument.profile.name)
        size, colour = (19, canvas.theme.accent) if pitch else (16, canvas.theme.quiet)
        about = pitch if pitch and canvas.compact else " · ".join(filter(None, (about, pitch)))
        canvas.text(about, detail._replace(y=detail.y - 2), size, colour, align="left")
        widgets.button(canvas, fork, "pitch", self._take_pitch, icon="fork")
        widgets.sound_button(canvas, sound, self.box.headphones)
        toggle, is_on = self._tuning.toggle_check, self._tuning.check is not None
        widgets.button(canvas, check, "check", toggle, icon="kanun", label=say("check"), selected=is_on)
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

    def _take_pitch(self) -> None:
        self._open(PitchScreen(self.navigator))
