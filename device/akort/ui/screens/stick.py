"""Sharing by USB stick."""

from collections.abc import Callable, Hashable, Iterator, Sequence
from functools import partial
from pathlib import Path

from akort.ui import widgets
from akort.ui.area import Area
from akort.ui.canvas import Canvas
from akort.ui.screen import Navigator, Screen
from akort.ui.screens.lists import ListScreen
from akort.ui.widgets import Row
from akort.ui.words import Words
from akort.upkeep import sharing


class StickScreen(ListScreen):
    title_key = "stick"

    def __init__(self, navigator: Navigator) -> None:
        super().__init__(navigator)
        self._sticks: list[Path] = []
        self._offered: list[Path] = []

    def resume(self) -> None:
        self._sticks = []

    def rows(self, say: Words) -> Sequence[Row]:
        box, sticks = self.box, list(self.box.system.sticks())
        if sticks != self._sticks:
            self._sticks, self._offered = sticks, [path for stick in sticks for path in sharing.offered_by(stick)]
        if not sticks:
            return [Row("no_stick", say("no_stick"), self.navigator.back, say("no_stick.hint"), icon="warning")]
        jobs = {
            "import": (say("import.hint", count=len(self._offered)), lambda: sharing.importing(box, self._offered)),
            "export_tuning": (box.tuner.pack.name, lambda: sharing.exporting_tuning(box, sticks[0])),
            "export_all": (say("export_all.hint"), lambda: sharing.exporting_all(box, sticks[0])),
        }
        return [
            self.link(key, say, partial(CopyingScreen, start=start), detail=detail)
            for key, (detail, start) in jobs.items()
        ]


class CopyingScreen(Screen):
    def __init__(self, navigator: Navigator, start: Callable[[], Iterator[float]]) -> None:
        super().__init__(navigator)
        self._job, self._share = start(), 0.0

    def tick(self) -> None:
        share = next(self._job, None)
        if share is None:
            self.navigator.back()
        self._share = share or 0.0

    def picture_key(self) -> Hashable:
        return self._share

    def draw(self, canvas: Canvas, area: Area) -> None:
        _, body = widgets.title_bar(canvas, area, canvas.say("stick"), self.navigator.back)
        canvas.panel(body)
        words, progress = body.middle(body.width * 0.8, 120).bands(2, 1)
        canvas.text(canvas.say("copying"), words, 24, lines=2)
        widgets.bar(canvas, progress.middle(progress.width, 12), self._share, canvas.theme.accent)
