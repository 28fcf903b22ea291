"""The tune-in."""

from collections.abc import Hashable, Sequence
from functools import partial

from akort.modes.ensemble.tune_in import Standing, TuneIn
from akort.ui import widgets
from akort.ui.area import Area
from akort.ui.canvas import Canvas
from akort.ui.controls import FOOT_STEPS, Control
from akort.ui.readout import VERDICT_ICONS, draw_readout, verdict_colour
from akort.ui.screen import Navigator
from akort.ui.screens.dialogs import confirm
from akort.ui.screens.keyboard import KeyboardScreen
from akort.ui.screens.lists import ListScreen
from akort.ui.screens.pitch import title_bar_with_pitch
from akort.ui.theme import GAP, TOUCH
from akort.ui.widgets import Row
from akort.ui.words import Words


class TuneInScreen(ListScreen):
    def __init__(self, navigator: Navigator) -> None:
        super().__init__(navigator)
        box = self.box
        self._tune_in = self.doing = TuneIn(box.open_pack, box.folder, box.settings)
        self._shown_turn = -1

    def leave(self) -> None:
        self._tune_in.save()

    def picture_key(self) -> Hashable:
        return (self._tune_in.turn, tuple(self._tune_in.players))

    def control(self, control: Control) -> bool:
        if control in FOOT_STEPS:
            self._tune_in.step(FOOT_STEPS[control])
        return control in FOOT_STEPS or super().control(control)

    def rows(self, say: Words) -> Sequence[Row]:
        return [self._row(say, index) for index in range(len(self._tune_in.players))]

    def draw(self, canvas: Canvas, area: Area) -> None:
        say, tune_in = canvas.say, self._tune_in
        again, body = title_bar_with_pitch(canvas, area, say("tune_in"), self.navigator, TOUCH)
        start_again = partial(confirm, self.navigator, "forget_offsets", tune_in.start_again)
        widgets.button(canvas, again, "restart", start_again, icon="restart")
        turn, everyone = body.cut_top(TOUCH) if canvas.compact else body.cut_left(body.width * 0.4)
        self._draw_turn(canvas, turn)
        if tune_in.turn != self._shown_turn:
            self._shown_turn = tune_in.turn
            self.pager.show(tune_in.turn)
        self.pager.draw(canvas, everyone, self.rows(say), lambda row: row)

    def _draw_turn(self, canvas: Canvas, area: Area) -> None:
        """Large enough for the player to read from their seat."""
        say, tune_in = canvas.say, self._tune_in
        standing = tune_in.standing(tune_in.players[tune_in.turn])
        buttons, reading = area.cut_right(TOUCH + 120) if canvas.compact else area.cut_bottom(TOUCH)
        if canvas.compact:
            _draw_brief_reading(canvas, reading, standing)
        else:
            frame, cents, verdict = standing or (None, None, None)
            name, perde = self._name(say, tune_in.turn), frame.name if frame else ""
            draw_readout(canvas, reading, name, perde, cents, verdict, True, tune_in.players[tune_in.turn].error_cents)
        back, forward = buttons.cut_left(TOUCH)
        widgets.button(canvas, back, "turn:less", partial(tune_in.step, -1), icon="up")
        widgets.button(canvas, forward, "turn:more", partial(tune_in.step, 1), label=say("pass_on"))

    def _name(self, say: Words, index: int) -> str:
        return self._tune_in.players[index].name or say("player", number=index + 1)

    def _row(self, say: Words, index: int) -> Row:
        turn = index == self._tune_in.turn
        row = partial(Row, f"player:{index}", self._name(say, index), partial(self._rename, index))
        if (standing := self._tune_in.standing(self._tune_in.players[index])) is None:
            return row(say("your_turn") if turn else "", icon="mic" * turn, selected=turn)
        frame, cents, verdict = standing
        return row(f"{frame.name} · {say(verdict.value)}", say.interval(cents), VERDICT_ICONS[verdict], turn)

    def _rename(self, index: int) -> None:
        name = self._tune_in.players[index].name
        self.navigator.open(KeyboardScreen(self.navigator, "name", name, partial(self._tune_in.rename, index)))


def _draw_brief_reading(canvas: Canvas, area: Area, standing: Standing | None) -> None:
    say = canvas.say
    canvas.panel(area)
    if standing is None:
        canvas.text(say("play_a_note"), area.inset(GAP, 2), 22, canvas.theme.quiet)
        return
    colour = verdict_colour(canvas.theme, standing.verdict)
    figure, word = area.inset(GAP, 2).columns(2)
    canvas.text(say.offset(standing.cents), figure, 44, colour, bold=True)
    canvas.text(say(standing.verdict.value), word, 34, colour, bold=True, lines=2)
