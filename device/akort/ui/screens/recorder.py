"""Making a pack on the box."""

from collections.abc import Hashable
from functools import partial

from akort.files.names import isolated
from akort.modes.recorder import Recorder
from akort.music.makams import Makam, all_makams
from akort.packs import Frame
from akort.ui import widgets
from akort.ui.area import Area
from akort.ui.canvas import Canvas
from akort.ui.screen import Navigator, Screen
from akort.ui.screens.dialogs import confirm
from akort.ui.screens.keyboard import KeyboardScreen
from akort.ui.screens.lists import ChoiceScreen
from akort.ui.theme import TOUCH
from akort.ui.widgets import Pager, Row


class RecorderScreen(Screen):
    def __init__(self, navigator: Navigator) -> None:
        super().__init__(navigator)
        self._recorder = self.doing = Recorder(self.box.listener, self.box.open_pack, self.box.folder)
        self._pager = Pager()

    def picture_key(self) -> Hashable:
        return (id(self._recorder.latest), round(self.box.listener.level_db / 2))

    def draw(self, canvas: Canvas, area: Area) -> None:
        say, recorder, name_of = canvas.say, self._recorder, self.box.open_pack.name_of
        actions, body = widgets.title_bar(canvas, area, say("mode.record"), self.navigator.back, 100 + 8 + TOUCH)
        clear, save = actions.cut_left(TOUCH)
        ask = partial(confirm, self.navigator, "drop_recorded", recorder.clear)
        widgets.button(canvas, clear, "clear", ask if recorder.frames else None, icon="restart")
        name = partial(self.navigator.open, KeyboardScreen(self.navigator, "pack_name", "", self._ask_makam))
        widgets.button(
            canvas, save, "save", name if recorder.frames else None, label=say("save"), selected=bool(recorder.frames)
        )

        status, kept = body.cut_left(body.width * 0.42)
        canvas.panel(status)
        latest, count, hint, meter = status.inset(14).bands(4, 2, 5, 1)
        canvas.text(name_of(recorder.latest.hz) if recorder.latest else "–", latest, 60, bold=True)
        canvas.text(say("frame_count", count=len(recorder.frames)), count, 22, canvas.theme.accent)
        canvas.text(say("record_hint"), hint, 19, canvas.theme.quiet, lines=4)
        widgets.level_meter(canvas, meter.middle(meter.width, 10), self.box.listener)
        rows = [
            Row(
                f"drop:{i}",
                name_of(f.hz),
                partial(recorder.drop, f),
                value=say.hz(f.hz, 1),
                icon="close",
                selected=f is recorder.latest,
            )
            for i, f in enumerate(recorder.frames)
        ]
        self._pager.draw(canvas, kept, rows, lambda row: row)

    def _ask_makam(self, name: str) -> None:
        makams: list[Makam | None] = [None, *sorted(all_makams(), key=lambda makam: makam.id)]
        self.navigator.open(
            ChoiceScreen(
                self.navigator,
                "which_makam",
                makams,
                None,
                lambda say, makam: makam.name if makam else say("no_makam"),
                partial(self._ask_karar, name),
            )
        )

    def _ask_karar(self, name: str, makam: Makam | None) -> None:
        def save(karar: Frame | None) -> None:
            if self._recorder.save(name, makam, karar, synthetic=self.box.source.simulating):
                self.navigator.home()

        if makam is None:
            save(None)
            return
        frames, latest = self._recorder.frames, self._recorder.latest
        self.navigator.open(
            ChoiceScreen(
                self.navigator,
                "which_karar",
                frames,
                latest,
                lambda say, f: f"{isolated(self.box.open_pack.name_of(f.hz))}, {say.hz(f.hz, 1)}",
                save,
            )
        )
