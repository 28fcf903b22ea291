"""Choosing where a pack goes, and sending it there."""

from pathlib import Path

from PySide6.QtCore import QStorageInfo
from PySide6.QtWidgets import QDialog, QFileDialog, QLineEdit, QPushButton, QWidget

from akort.files.names import printable
from akort_host.editor.desk import Desk
from akort_host.editor.parts import Part, column, row
from akort_host.programs import installed_program
from akort_host.sync.sticks import is_stick
from akort_host.sync.transfer import open_target


class _Destinations(Part):
    def __init__(self, desk: Desk, dialog: QDialog) -> None:
        super().__init__(desk)
        self._dialog, self.target = dialog, ""
        sticks = [self._stick(v) for v in QStorageInfo.mountedVolumes() if v.isReady() and is_stick(v.rootPath())]
        self._box = QLineEdit(desk.preferences.box, placeholderText=desk.words("box_example"))
        self._box.setObjectName("box")
        network = row(self._box, self.button("send_now", self._choose_box, "main"))
        folder = self.button("choose_folder", lambda: self._choose(QFileDialog.getExistingDirectory(self)))
        self.setLayout(column(self.label("by_stick", "hint"), *sticks, folder, self.label("by_cable", "hint"), network))

    def _stick(self, volume: QStorageInfo) -> QPushButton:
        button = self.button("send_now", lambda: self._choose(volume.rootPath()), "main")
        button.setText(printable(volume.displayName()).replace("&", "&&"))
        return button

    def _choose_box(self) -> None:
        self.desk.preferences.box = self._box.text().strip()
        self.desk.preferences.save()
        self._choose(self.desk.preferences.box)

    def _choose(self, target: str) -> None:
        if target:
            self.target = target
            self._dialog.accept()


def ask_target(parent: QWidget, desk: Desk) -> str:
    """Empty if the user thinks better of it."""
    dialog = QDialog(parent)
    dialog.setWindowTitle(desk.words("send"))
    dialog.setLayout(layout := column(destinations := _Destinations(desk, dialog)))
    layout.setContentsMargins(20, 20, 20, 20)
    dialog.exec()
    dialog.deleteLater()
    return destinations.target


def send(desk: Desk, path: Path, target: str) -> None:
    def transfer(_: object) -> tuple[str, str]:
        askpass = installed_program("akort-askpass")
        with open_target(target, askpass=str(askpass) if askpass else None) as opened:
            names = ", ".join(change.name for change in opened.send([path]))
            return "sent_to_stick" if opened.is_removable else "sent", names

    desk.filing.start(transfer, lambda sent: desk.told.emit(desk.words(sent[0], name=sent[1], target=target)))
