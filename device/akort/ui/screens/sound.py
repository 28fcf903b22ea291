"""What the headphones carry."""

from functools import partial

from akort.box.settings import LOOP_LEVEL, SOUND_KIND
from akort.ui import widgets
from akort.ui.area import Area
from akort.ui.canvas import Canvas
from akort.ui.screen import Screen
from akort.ui.theme import GAP, TOUCH


class SoundScreen(Screen):
    def draw(self, canvas: Canvas, area: Area) -> None:
        say, settings, headphones = canvas.say, self.box.settings, self.box.headphones
        switch, body = widgets.title_bar(canvas, area, say("headphones"), self.navigator.back, 170)
        icon, label = ("sound", "sound_on") if headphones.on else ("silent", "sound_off")
        widgets.button(canvas, switch, "sound", headphones.toggle, icon=icon, label=say(label), selected=headphones.on)

        hints = (f"sound.{settings[SOUND_KIND]}.hint", "loop_level.hint", "mic_level.hint")
        kind, loop, mic = (
            section(canvas, place, say(title), say(hint))
            for place, title, hint in zip(body.rows(3), ("sound", "loop_level", "mic_level"), hints, strict=True)
        )
        labels = {choice: say(f"sound.{choice}") for choice in SOUND_KIND.choices}
        widgets.segments(canvas, kind, "kind", labels, settings[SOUND_KIND], partial(settings.__setitem__, SOUND_KIND))
        widgets.slider(canvas, loop, "loop", settings[LOOP_LEVEL], partial(settings.__setitem__, LOOP_LEVEL))
        widgets.slider(canvas, mic, "mic", headphones.mic_level, partial(setattr, headphones, "mic_level"))


def section(canvas: Canvas, area: Area, title: str, hint: str) -> Area:
    """A titled panel. Returns the place for its control."""
    canvas.panel(area)
    words, control = area.inset(GAP if canvas.compact else 20, GAP).cut_left(
        area.width * (0.22 if canvas.compact else 0.34)
    )
    if not canvas.compact:
        words, below = words.inset(0, 10).bands(2, 3)
        canvas.text(hint, below, 16, canvas.theme.quiet, align="left", lines=2)
    canvas.text(title, words, 22, align="left", bold=True, lines=2 if canvas.compact else 1)
    return control.middle(control.width, TOUCH)
