"""The tune-in."""

from collections.abc import Hashable, Sequence
from functools import partial

from akort.box.settings import TOLERANCE_CENTS
from akort.box.tuner import judge
from akort.modes.ensemble.tune_in import TuneIn
from akort.ui import widgets
from akort.ui.area import Area
from akort.ui.canvas import Canvas
from akort.ui.controls import FOOT_STEPS, Control
from akort.ui.readout import VERDICT_ICONS
from akort.ui.screen import Navigator
from akort.ui.screens.dialogs import confirm
from akort.ui.screens.keyboard import KeyboardScreen
from akort.ui.screens.lists import ListScreen
from akort.ui.theme import GAP, TOUCH
from akort.ui.widgets import Pager, Row
from akort.ui.words import Words


class TuneInScreen(ListScreen):
    def __init__(self, navigator: Navigator) -> None:
        super().__init__(navigator)
        self._tune_in = self.doing = TuneIn(self.box.open_pack, self.box.folder, self.box.listener)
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
        tune_in = self._tune_in
        actions, body = widgets.title_bar(canvas, area, canvas.say("tune_in"), self.navigator.back, 3 * TOUCH + 2 * GAP)
        again = widgets.stepper(canvas, actions, "turn", tune_in.step, ("up", "down"))
        widgets.button(
            canvas,
            again,
            "restart",
            partial(confirm, self.navigator, "forget_offsets", tune_in.start_again),
            icon="restart",
        )
        if tune_in.turn != self._shown_turn:
            self.pager, self._shown_turn = Pager(tune_in.turn), tune_in.turn
        self.pager.draw(canvas, body, self.rows(canvas.say), lambda row: row)

    def _row(self, say: Words, index: int) -> Row:
        player, turn = self._tune_in.players[index], index == self._tune_in.turn
        keyboard = KeyboardScreen(self.navigator, "name", player.name, partial(self._tune_in.rename, index))
        row = partial(
            Row,
            f"player:{index}",
            player.name or say("player", number=index + 1),
            partial(self.navigator.open, keyboard),
        )
        if (result := self._tune_in.result(player)) is None:
            return row(say("your_turn") if turn else "", icon="mic" * turn, selected=turn)
        verdict = judge(result[1], self.box.settings[TOLERANCE_CENTS])
        return row(f"{result[0].name} · {say(verdict.value)}", say.interval(result[1]), VERDICT_ICONS[verdict], turn)
