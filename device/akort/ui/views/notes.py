"""The notes as they are played."""

from collections.abc import Hashable

from akort.box.tuner import judge
from akort.displays.notes import NoteNamer
from akort.displays.teaching import TaughtNotes
from akort.ui import widgets
from akort.ui.area import Area
from akort.ui.canvas import Canvas
from akort.ui.readout import verdict_colour
from akort.ui.screen import Navigator
from akort.ui.screens.teach import TeachScreen
from akort.ui.theme import GAP, TOUCH, blend
from akort.ui.views.base import View


class NotesView(View):
    key = "notes"
    icon = "notes"
    wide = True

    def __init__(self, navigator: Navigator) -> None:
        super().__init__(navigator)
        self._taught = TaughtNotes(self.box.folder, self.box.tuner.pack)
        self._listen()

    def _listen(self) -> None:
        self.activity = self._namer = NoteNamer(self.box.listener, self._taught.pack, self._taught.examples)

    def _teach(self) -> None:
        self.navigator.open(TeachScreen(self.navigator, self._taught, self._listen))

    def is_moving(self) -> bool:
        return self.box.tuner.sounding or self._namer.current is not None

    def picture_key(self) -> Hashable:
        ended, current = self._namer.ended, self._namer.current
        return (self._namer, ended[-1].start_s if ended else None, current and (current.start_s, round(current.cents)))

    def draw(self, canvas: Canvas, area: Area) -> None:
        say, theme, namer = canvas.say, canvas.theme, self._namer
        side, area = area.inset(GAP).cut_right(84)
        widgets.button(canvas, side.cut_top(TOUCH)[0], "teach", self._teach, label=say("teach"))
        widgets.button(canvas, side.cut_bottom(TOUCH)[0], "clear", namer.ended.clear, icon="restart")

        notes = [*namer.ended, *filter(None, [namer.current])]
        if not notes:
            canvas.text(say("notes_hint"), area.inset(20), 22, theme.quiet, lines=3)
        columns, rows = (4, max(1, int(area.height // 76))) if canvas.compact else (6, int(area.height // 90))
        first = max(0, (len(notes) - 1) // columns - rows + 1) * columns
        for note, cell in zip(notes[first:], area.grid(columns, rows, 6), strict=False):
            latest = note is notes[-1]
            canvas.panel(cell, blend(theme.raised, theme.accent, 0.3 * latest))
            name, offset = cell.inset(4).bands(3, 2)
            canvas.text(note.name, name, 24, bold=True, lines=2)
            colour = verdict_colour(
                theme, judge(note.cents, self.box.tuner.tolerance_cents, None, note.pitch.error_cents)
            )
            canvas.text(say.offset(note.cents), offset, 20, colour)
