"""The chromatic tuner."""

from collections.abc import Hashable
from functools import partial

from akort.box import settings as keys
from akort.modes.chromatic import Chromatic
from akort.ui import widgets
from akort.ui.area import Area
from akort.ui.banner import condition, draw_condition
from akort.ui.canvas import Canvas
from akort.ui.readout import draw_readout
from akort.ui.screen import Navigator, Screen
from akort.ui.strobe import Strobe
from akort.ui.theme import TOUCH


class ChromaticScreen(Screen):
    keeps_regions = True

    def __init__(self, navigator: Navigator) -> None:
        super().__init__(navigator)
        self._chromatic = self.doing = Chromatic(self.box.settings)
        self._strobe = Strobe(self.box)
        self.box.settings[keys.MODE] = "chromatic"

    def leave(self) -> None:
        self.box.settings[keys.MODE] = ""

    def picture_key(self) -> Hashable:
        return (self._chromatic.tuner.sounding and self.box.clock(), condition(self.box))

    def draw(self, canvas: Canvas, area: Area) -> None:
        tuner, notice, key = self._chromatic.tuner, condition(self.box), self._chromatic.key
        bar, area = area.cut_top(TOUCH)
        foot, area = area.cut_bottom(TOUCH)
        readout, dial = area.cut_left(area.width * 0.42)
        canvas.keep(bar, self._naming(canvas), self._draw_bar)
        shown = tuner.cents is not None and canvas.say.offset(tuner.cents)
        canvas.keep(
            readout, (key, shown, tuner.verdict, tuner.sounding, round(tuner.error_cents, 1)), self._draw_readout
        )
        canvas.keep(dial, None, self._draw_dial)
        if notice:
            canvas.keep(foot, None, partial(draw_condition, box=self.box, notice=notice))
        else:
            canvas.keep(foot, (key,), self._draw_foot)

    def _naming(self, canvas: Canvas) -> str:
        """Until it is chosen, the way that is usual in the language."""
        return self.box.settings[keys.NOTE_NAMES] or ("solfege" if canvas.say.language == "tr" else "letters")

    def _names(self, canvas: Canvas) -> list[str]:
        return canvas.say(f"note_names.{self._naming(canvas)}.all").split()

    def _draw_bar(self, canvas: Canvas, area: Area) -> None:
        say, width = canvas.say, 200 if canvas.compact else 260
        choices, _ = widgets.title_bar(canvas, area, say("mode.chromatic"), self.navigator.back, width)
        labels = {naming: say(f"note_names.{naming}") for naming in keys.NOTE_NAMES.choices if naming}
        choose = partial(self.box.settings.__setitem__, keys.NOTE_NAMES)
        widgets.segments(canvas, choices, "note_names", labels, self._naming(canvas), choose)

    def _draw_readout(self, canvas: Canvas, area: Area) -> None:
        tuner, key = self._chromatic.tuner, self._chromatic.key
        name, caption = (f"{self._names(canvas)[key[1]]}{key[0]}", canvas.say.hz(tuner.frame.hz)) if key else ("", "")
        draw_readout(canvas, area, name, caption, tuner.cents, tuner.verdict, tuner.sounding, tuner.error_cents)

    def _draw_dial(self, canvas: Canvas, area: Area) -> None:
        canvas.panel(area)
        self._strobe.draw_dial(canvas, area, self._chromatic.tuner)

    def _draw_foot(self, canvas: Canvas, area: Area) -> None:
        theme, key = canvas.theme, self._chromatic.key
        pitch, notes = (area, None) if canvas.compact else area.cut_right(250)
        canvas.panel(pitch)
        label = canvas.say("reference_hz.value", value=self.box.settings[keys.CONCERT_HZ])
        canvas.text(label, widgets.stepper(canvas, pitch, "concert_hz", self._chromatic.move_concert_pitch), 20)
        for step, (cell, name) in enumerate(
            zip(notes.columns(12, 3), self._names(canvas), strict=True) if notes else ()
        ):
            lit = key is not None and key[1] == step
            canvas.panel(cell, theme.accent if lit else theme.panel, 8)
            canvas.text(name, cell.inset(2), 18, theme.on_accent if lit else theme.quiet, bold=lit)
