"""The `akort-editor` program: the editor, for a menu to start. It has no console, so a failure is shown in a box."""

import contextlib
import io
import sys
import traceback

from akort_host.__main__ import main as host_main
from akort_host.qt import find_plugins, has_desktop

_SHOWN_CHARACTERS = 1500


def main() -> int:
    with contextlib.redirect_stderr(said := io.StringIO()):
        try:
            status = host_main(["edit", *sys.argv[1:]])
        except SystemExit as leaving:  # argparse's
            status = int(leaving.code or 0)
        except Exception:
            traceback.print_exc()
            status = 1
    if sys.stderr:
        sys.stderr.write(said.getvalue())
    if status and has_desktop():
        _show(said.getvalue()[-_SHOWN_CHARACTERS:].strip().removeprefix("akort-host: "))
    return status


def _show(message: str) -> None:
    try:
        from PySide6.QtCore import Qt
        from PySide6.QtWidgets import QApplication, QMessageBox
    except ImportError:  # that may be the very failure, and SDL has a box too
        import pygame

        with contextlib.suppress(pygame.error):
            pygame.display.message_box("Akort", message, message_type="error")
        return
    find_plugins()
    _application = QApplication.instance() or QApplication(["Akort"])
    box = QMessageBox(QMessageBox.Icon.Critical, "Akort", message)
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.exec()
