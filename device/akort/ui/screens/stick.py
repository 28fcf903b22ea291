"""Sharing by USB stick."""

from collections.abc import Callable, Hashable, Sequence
from functools import partial
from pathlib import Path

from akort.box.box import Box
from akort.files.backups import Backup
from akort.ui import widgets
from akort.ui.area import Area
from akort.ui.banner import draw_stick_state
from akort.ui.canvas import Canvas
from akort.ui.screen import Navigator, Screen
from akort.ui.screens.dialogs import confirm
from akort.ui.screens.lists import ListScreen
from akort.ui.theme import GAP
from akort.ui.widgets import Row
from akort.ui.words import Words
from akort.upkeep.sharing import Job, Sharing, backups_on, offered_by


def sharing_of(box: Box) -> Sharing:
    return Sharing(box.folder, box.library, box.open_pack, box.settings)


class StickScreen(ListScreen):
    """It reads a stick once, and then leaves it alone, so that it can be let go."""

    def __init__(self, navigator: Navigator) -> None:
        super().__init__(navigator)
        self._sharing = sharing_of(self.box)
        self._sticks: list[Path] = []
        self._offered: list[Path] = []
        self._backups: list[Backup] = []

    def resume(self) -> None:
        self._sticks = []

    def draw(self, canvas: Canvas, area: Area) -> None:
        state, body = widgets.title_bar(canvas, area, canvas.say("stick"), self.navigator.back, area.width * 0.48)
        self.pager.draw(canvas, body, self.rows(canvas.say), lambda row: row)
        draw_stick_state(
            canvas, state.inset(GAP, 0), self.box.system, "right"
        )  # after the rows, whose making may have mounted it

    def rows(self, say: Words) -> Sequence[Row]:
        sharing, system, sticks = self._sharing, self.box.system, list(self.box.system.sticks())
        if sticks != self._sticks:
            self._sticks = sticks
            self._offered = [path for stick in sticks for path in offered_by(stick)]
            self._backups = [backup for stick in sticks for backup in backups_on(stick)]
        if not sticks:
            return [Row("no_stick", say("no_stick"), self.navigator.back, say("no_stick.hint"), icon="warning")]
        jobs = {
            "import": (say("import.hint", count=len(self._offered)), lambda: sharing.importing(self._offered)),
            "export_tuning": (self.box.tuner.pack.name, lambda: sharing.exporting_tuning(sticks[0])),
            "export_all": (say("export_all.hint"), lambda: sharing.backing_up(sticks[0], system.today())),
        }
        rows = [self.link(key, say, partial(CopyingScreen, start=start), detail=d) for key, (d, start) in jobs.items()]
        if self._backups:
            choose = partial(BackupsScreen, sharing=sharing, backups=self._backups)
            rows.append(self.link("restore", say, choose, detail=say("restore.hint", count=len(self._backups))))
        return rows


class BackupsScreen(ListScreen):
    title_key = "restore"

    def __init__(self, navigator: Navigator, sharing: Sharing, backups: list[Backup]) -> None:
        super().__init__(navigator)
        self._sharing, self._backups = sharing, backups

    def rows(self, say: Words) -> Sequence[Row]:
        return [self._row(say, f"backup:{index}", backup) for index, backup in enumerate(self._backups)]

    def _row(self, say: Words, name: str, backup: Backup) -> Row:
        title = say("backup", number=backup.number.lstrip("0")) if backup.number else say("backup.unlisted")
        if not backup.files:
            return Row(name, title, detail=say("cannot_be_opened"), icon="warning")
        ask = partial(confirm, self.navigator, "restore.question", partial(self._restore, backup))
        parts = (
            "" if backup.is_whole else say("backup.partial"),
            say("backup.files", count=len(backup.files)),
            backup.label,
        )
        return Row(name, title, ask, " · ".join(filter(None, parts)), backup.date, "right")

    def _restore(self, backup: Backup) -> None:
        self.navigator.back()
        self.navigator.open(CopyingScreen(self.navigator, partial(self._sharing.restoring, backup)))


class CopyingScreen(Screen):
    def __init__(self, navigator: Navigator, start: Callable[[], Job]) -> None:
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
