"""Teaching the note detector one's own instrument."""

from collections.abc import Hashable
from functools import partial

from akort.displays.teaching import PLUCKS_PER_NOTE, TaughtNotes, Teaching
from akort.ui import widgets
from akort.ui.area import Area
from akort.ui.canvas import Action, Canvas
from akort.ui.controls import FOOT_STEPS, Control
from akort.ui.screen import Navigator, Screen
from akort.ui.screens.dialogs import confirm
from akort.ui.theme import GAP, TOUCH


class TeachScreen(Screen):
    def __init__(self, navigator: Navigator, taught: TaughtNotes, closed: Action) -> None:
        super().__init__(navigator)
        self._taught, self._closed = taught, closed
        self._teaching = self.doing = Teaching(self.box.listener, taught)

    def picture_key(self) -> Hashable:
        return (self._teaching.index, len(self._teaching.features), self._teaching.wrong_note)

    def control(self, control: Control) -> bool:
        if control in FOOT_STEPS:
            self._teaching.step(FOOT_STEPS[control])
        return control in FOOT_STEPS

    def tick(self) -> None:
        if self._taught.pack is not self.box.open_pack.pack:  # what is taught now would be filed under the old one
            self.navigator.back()

    def leave(self) -> None:
        self._closed()

    def draw(self, canvas: Canvas, area: Area) -> None:
        say, theme, teaching, frames = canvas.say, canvas.theme, self._teaching, self._taught.pack.frames
        forget, body = widgets.title_bar(canvas, area, say("teach_title"), self.navigator.back, 120)
        ask = partial(confirm, self.navigator, "forget_taught", self._taught.forget)
        widgets.button(canvas, forget, "forget", ask if self._taught.examples else None, label=say("forget"))
        steps, body = body.cut_bottom(TOUCH)
        count = say("taught_count", taught=len(self._taught.examples), total=len(frames))
        canvas.text(count, widgets.stepper(canvas, steps, "note", teaching.step, ("left", "right")), 19, theme.quiet)
        canvas.panel(body)
        prompt, name, dots = body.inset(GAP).bands(2, 4, 2)
        if teaching.finished:
            canvas.text(say("taught_all"), name, 30, theme.in_tune, bold=True, lines=2)
            return
        key, colour = ("teach_wrong", theme.warning) if teaching.wrong_note else ("teach_prompt", theme.quiet)
        canvas.text(say(key), prompt, 22, colour)
        canvas.text(frames[teaching.index].name, name, 84, bold=True)
        for count_so_far, place in enumerate(dots.middle(150, 30).columns(PLUCKS_PER_NOTE)):
            done = count_so_far < len(teaching.features)
            canvas.dot(place.centre, 13, theme.in_tune if done else theme.line, 0 if done else 2)
