"""Asking before something is lost."""

from akort.ui import widgets
from akort.ui.area import Area
from akort.ui.canvas import Action, Canvas
from akort.ui.screen import Navigator, Screen
from akort.ui.theme import TOUCH


class ConfirmScreen(Screen):
    def __init__(self, navigator: Navigator, question_key: str, action: Action, subject: str) -> None:
        super().__init__(navigator)
        self._question_key, self._action, self._subject = question_key, action, subject

    def draw(self, canvas: Canvas, area: Area) -> None:
        card = area.middle(min(520, area.width), 240)
        canvas.panel(card)
        answers, question = card.inset(20).cut_bottom(TOUCH)
        canvas.text(canvas.say(self._question_key, subject=self._subject), question, 24, lines=4)
        no, yes = answers.columns(2)
        widgets.button(canvas, no, "back", self.navigator.back, label=canvas.say("no"))
        widgets.button(canvas, yes, "yes", self._agree, label=canvas.say("yes"), selected=True)

    def _agree(self) -> None:
        self.navigator.back()
        self._action()


def confirm(navigator: Navigator, question_key: str, action: Action, subject: str = "") -> None:
    navigator.open(ConfirmScreen(navigator, question_key, action, subject))
