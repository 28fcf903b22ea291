"""Opening, saving, exporting and sending, with the questions that go with them."""

from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFileDialog, QMessageBox, QWidget

from akort.cli.console import protect_input
from akort.errors import AkortError
from akort.files.folder import Folder
from akort.files.kinds import PACKS
from akort.files.names import free_path, printable
from akort.files.sheets import has_semicolons
from akort.packs.archive import SUFFIX
from akort.ui.refusals import translated
from akort_host.editor import sending
from akort_host.editor.desk import Desk
from akort_host.editor.language import REFUSALS, refusal_for
from akort_host.editor.model import work
from akort_host.editor.parts import file_to_open, usual_folder
from akort_host.export.files import export


class Files:
    def __init__(self, window: QWidget, desk: Desk) -> None:
        self._window, self._desk = window, desk

    def open(self, path: Path | None = None) -> None:
        if (path := path or file_to_open(self._window, self._desk, "open")) and self.may_discard():
            self._desk.open(path)

    def may_discard(self) -> bool:
        if not self._desk.unsaved:
            return True
        box, roles = self._message("unsaved", ""), QMessageBox.ButtonRole
        for key, role in (("save", roles.AcceptRole), ("discard", roles.DestructiveRole), ("cancel", roles.RejectRole)):
            box.addButton(self._desk.words(key), role).setObjectName(key)
        box.exec()
        answer = box.clickedButton().objectName()
        box.deleteLater()
        return self.save() if answer == "save" else answer == "discard"

    def save(self, *, ask: bool = False) -> bool:
        try:
            path = self._ask_path(SUFFIX) if ask or not self._desk.saved_path else self._desk.saved_path
            if path:
                self._desk.save(path)
                self._desk.told.emit(self._desk.words("saved", name=path.name))
        except (AkortError, OSError) as error:
            self.show_error(str(refusal_for(error)))
            return False
        return path is not None

    def send(self) -> None:
        """A pack that has no file yet is kept in Akort's own folder."""
        desk = self._desk
        if target := sending.ask_target(self._window, desk):
            path = desk.saved_path or Folder().new_path(PACKS, desk.draft.about.name)
            if desk.unsaved or not path.exists():
                desk.save(path)
            sending.send(desk, path, target)

    def export(self, suffix: str, what: str, *, other_csv: bool = False) -> None:
        """A CSV suits a spreadsheet in the editor's language, or else in the other."""
        desk, semicolons = self._desk, has_semicolons(self._desk.words.language) != other_csv
        if path := self._ask_path(suffix):
            study = replace(work.study_of(desk.draft, desk.source), pack=desk.pack() if desk.draft.frames else None)
            desk.filing.start(
                lambda _: export(study, path, what, semicolons=semicolons),
                lambda _: desk.told.emit(desk.words("saved", name=path.name)),
            )

    def show_error(self, message: str) -> None:
        self._show("failed", message)

    def show_remark(self, message: str) -> None:
        self._show("remarked", message)

    def _show(self, key: str, message: str) -> None:
        box = self._message(key, translated(message, self._desk.words.language, REFUSALS))
        box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        box.addButton(self._desk.words("close"), QMessageBox.ButtonRole.AcceptRole)
        box.open()

    def _message(self, key: str, detail: str) -> QMessageBox:
        box = QMessageBox(self._window)
        box.setWindowTitle("Akort")
        box.setTextFormat(Qt.TextFormat.PlainText)
        box.setText(f"{self._desk.words(key)}\n\n{printable(detail)}".strip())
        return box

    def _ask_path(self, suffix: str) -> Path | None:
        desk = self._desk
        offered = free_path(usual_folder(desk), desk.draft.about.name, suffix)
        name, _ = QFileDialog.getSaveFileName(self._window, desk.words("save"), str(offered), f"*{suffix}")
        if not name:
            return None
        path = Path(name)
        if path.suffix.lower() != suffix:  # the dialog has not asked about replacing a file of the full name
            path = free_path(path.parent, path.name, suffix)
        if desk.source:
            protect_input(desk.source.path, path)
        return path
