"""The set list, and the one page that says what to move for a piece."""

import math
from collections.abc import Hashable, Sequence
from functools import partial

from akort.modes.kanun.changes import Move, left_over
from akort.modes.kanun.check import GlissandoWatch
from akort.modes.kanun.concert import Concert, PieceChange
from akort.modes.kanun.mandals import Plan
from akort.modes.kanun.tuning import CourseTuning
from akort.ui import widgets
from akort.ui.area import Area
from akort.ui.canvas import Action, Canvas
from akort.ui.controls import FOOT_STEPS, Control
from akort.ui.screen import Navigator, Screen
from akort.ui.screens.kanun.stage import StageLock
from akort.ui.screens.lists import ListScreen
from akort.ui.screens.pack_pitch import PackPitchScreen, ask_pitches, own_pitch_words
from akort.ui.screens.packs import PacksScreen
from akort.ui.theme import TOUCH
from akort.ui.widgets import Row
from akort.ui.words import Words


def piece_title(concert: Concert, place: int) -> str:
    return f"{place + 1}/{len(concert.set_list.keys)}  {concert.set_list.name(place)}"


def _left_over_words(say: Words, plan: Plan, most: int) -> str:
    perdes = ", ".join(f"{name}\N{NO-BREAK SPACE}{say.offset(cents)}" for name, cents in left_over(plan)[:most])
    return say("left_over", perdes=perdes, unit=say(say.unit)) if perdes else say("nothing_left_over")


class SetListScreen(ListScreen):
    title_key = "set_list"

    def __init__(self, navigator: Navigator, concert: Concert) -> None:
        super().__init__(navigator, concert.set_list.place or 0)
        self._concert = concert

    def rows(self, say: Words) -> Sequence[Row]:
        concert = self._concert
        rows = [self._row(say, place, plan) for place, plan in enumerate(concert.instrument.set_plans)]
        if concert.is_full:
            return rows
        hint = say("set_list_hint" if concert.in_use or not rows else "set_list_unused")
        return [*rows, self.link("add_pack", say, partial(PacksScreen, choose=self._add), detail=hint, icon="plus")]

    def control(self, control: Control) -> bool:
        if control not in FOOT_STEPS:
            return super().control(control)
        if change := self._concert.step(FOOT_STEPS[control]):
            self._show(change)
        return True

    def resume(self) -> None:
        self.pager.show(self._concert.set_list.place or 0)

    def _add(self, key: str) -> None:
        ask_pitches(self.navigator, [key], partial(self._concert.add, key))

    def _pitch_words(self, say: Words, key: str) -> str:
        """Whose pitch a piece is at, where that matters."""
        open_pack = self.box.open_pack
        if not ((stored := open_pack.stored_pack(key)) and open_pack.is_at_another_pitch(key)):
            return ""
        if open_pack.keeps_own_pitch(key):
            return own_pitch_words(say, stored) or say("pack_pitch.own.title")
        return say("pack_pitch.at_mine")

    def _row(self, say: Words, place: int, plan: Plan | None) -> Row:
        concert = self._concert
        pitch = self._pitch_words(say, concert.set_list.keys[place])
        return Row(
            f"piece:{place}",
            f"{place + 1}  {concert.set_list.name(place)}",
            lambda: self._show(concert.preview(place)),
            detail=_left_over_words(say, plan, 1 if pitch else 2) if plan else say("cannot_be_opened"),
            value=pitch,
            icon="play" if place == concert.set_list.place else "right",
            selected=place == concert.set_list.place,
        )

    def _show(self, change: PieceChange) -> None:
        self.navigator.open(PieceScreen(self.navigator, self._concert, change))


class PieceScreen(Screen):
    """The footswitch goes on to the next piece or back, under the stage's lock too. A glissando opens the map."""

    def __init__(self, navigator: Navigator, concert: Concert, change: PieceChange) -> None:
        super().__init__(navigator)
        self._concert, self._change, self._lock = concert, change, StageLock(self.box)
        self._glissandos = self.doing = GlissandoWatch(concert.instrument, self.box.listener)

    def picture_key(self) -> Hashable:
        return self._lock.is_offered

    def tick(self) -> None:
        if self._change.place >= len(self._concert.set_list.keys):  # a restore has shortened the list
            self.navigator.back()
        elif courses := self._glissandos.take():
            self._to_tuning()
            if isinstance(tuning := self.navigator.top.activity, CourseTuning):
                tuning.hear_glissando(courses)

    def control(self, control: Control) -> bool:
        self._lock.keep_offering()
        if control in FOOT_STEPS:
            self._change = self._concert.step(FOOT_STEPS[control]) or self._change
        elif control is Control.BACK and self._lock.on:
            self._to_tuning()
        return control in FOOT_STEPS or control is Control.SOUND or (control is Control.BACK and self._lock.on)

    def draw(self, canvas: Canvas, area: Area) -> None:
        say, theme, change = canvas.say, canvas.theme, self._change
        plan = next(iter(self._concert.instrument.set_plans[change.place :]), None)
        bar, body = area.cut_top(TOUCH, 4)
        self._draw_bar(canvas, bar)
        if plan is None:
            canvas.text(say("cannot_be_opened"), body, 28, theme.warning)
            return
        heading, body = body.cut_top(22 if canvas.compact else 32, 2)
        foot, body = body.cut_bottom(36 if canvas.compact else 48, 4)
        origin, onward = heading.inset(4, 0).columns(2)
        canvas.text(self._origin(say), origin, 20, theme.quiet, align="left")
        canvas.text(self._onward(say), onward, 20, theme.accent, align="right")
        _draw_moves(canvas, body, change.moves(plan))
        canvas.text(_left_over_words(say, plan, 7), foot.inset(4, 0), 19, theme.quiet, align="left", lines=2)

    def _origin(self, say: Words) -> str:
        courses, change = self._concert.instrument.profile.courses, self._change
        if change.from_name is not None:
            return say("from_piece", name=change.from_name)
        return say("from_home" if change.standing_up == tuple(course.flats for course in courses) else "from_standing")

    def _onward(self, say: Words) -> str:
        concert = self._concert
        if self._change.place != concert.set_list.place:
            return say("not_this_piece")
        place = concert.next_place
        return say("last_piece") if place is None else say("pedal_to", name=concert.set_list.name(place))

    def _draw_bar(self, canvas: Canvas, area: Area) -> None:
        concert, place, say = self._concert, self._change.place, canvas.say
        title = piece_title(concert, place)
        if self._lock.on:
            self._lock.draw_bar(canvas, area, title, {"to_tuning": self._to_tuning})
            return
        wide = TOUCH if canvas.compact else 130
        key = concert.set_list.keys[place]
        count = 2 + self.box.open_pack.is_at_another_pitch(key)
        actions, _ = widgets.title_bar(canvas, area, title, self.navigator.back, wide + count * (TOUCH + 4))
        main, actions = actions.cut_right(wide, 4)
        *pitch, earlier, remove = actions.columns(count, 4)
        if pitch:
            widgets.button(canvas, pitch[0], "pack_pitch", partial(self._choose_pitch, key), icon="fork")
        move_earlier = partial(self._edit, partial(concert.move_earlier, place))
        widgets.button(canvas, earlier, "earlier", move_earlier if place else None, icon="raise")
        widgets.button(canvas, remove, "remove", partial(self._edit, partial(concert.remove, place)), icon="bin")
        if place == concert.set_list.place:
            self._lock.draw_button(canvas, main)
        else:
            widgets.button(canvas, main, "use_pack", self._play, icon="play", label=say("use_pack"), selected=True)

    def _play(self) -> None:
        self._change = self._concert.go_to(self._change.place) or self._change

    def _choose_pitch(self, key: str) -> None:
        self.navigator.open(PackPitchScreen(self.navigator, key))

    def _edit(self, edit: Action) -> None:
        edit()
        self.navigator.back()

    def _to_tuning(self) -> None:
        """Past any list, which the lock would not guard."""
        self.navigator.back_to(self.navigator.stack[1])


def _draw_moves(canvas: Canvas, area: Area, moves: Sequence[Move]) -> None:
    """Always on one page."""
    if not moves:
        canvas.panel(area)
        canvas.text(canvas.say("no_changes"), area.inset(20), 34, canvas.theme.in_tune, bold=True)
        return
    columns = math.ceil(len(moves) / 4)
    rows = max(math.ceil(len(moves) / columns), 3)
    cells = (cell for column in area.columns(columns, 4) for cell in column.rows(rows, 4))
    for move, cell in zip(moves, cells, strict=False):
        _draw_move(canvas, cell, move)


def _draw_move(canvas: Canvas, area: Area, move: Move) -> None:
    say, theme = canvas.say, canvas.theme
    way, colour = ("raise", theme.flat) if move.by > 0 else ("lower", theme.sharp)
    canvas.panel(area)
    area, is_narrow = area.inset(min(14, area.width * 0.03), 2), area.width <= 300
    figure, words = area.cut_right(min(area.width * 0.38, 190), 4)
    title, detail = words.bands(3, 2)
    if is_narrow:
        figure, detail = figure._replace(height=title.height), detail._replace(width=area.width)
    else:
        mark, figure = figure.cut_left(min(40, area.height * 0.5), 2)
        canvas.icon(way, mark.centre, mark.width, colour)
    canvas.text(say(f"mandals.{way}", count=abs(move.by)), figure, 40, colour, align="right", bold=True)
    numbers = ", ".join(str(index + 1) for index in move.courses)
    which = say("every_octave" if move.in_every_octave else "some_octaves", name=move.home_name, numbers=numbers)
    canvas.text(which, title, 34, align="left", bold=True)
    gives = say("mandals_give", step=say.step(move.cents), name=move.pitch.frame.name, count=move.pitch.up)
    canvas.text(gives, detail, 19, theme.quiet, align="left")
