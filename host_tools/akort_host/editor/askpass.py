"""Puts ssh's questions, about a new box's key or for a password, in a dialog in the editor's language."""

import sys

from PySide6.QtWidgets import QApplication, QInputDialog, QLineEdit, QMessageBox

from akort.ui.refusals import translated
from akort_host.editor.language import REFUSALS, have_qt_speak, system_language
from akort_host.editor.model.preferences import Preferences
from akort_host.qt import find_plugins


def main() -> int:
    find_plugins()
    _application = QApplication([])
    answer, given = ask(" ".join(sys.argv[1:]), Preferences(system_language()).language)
    sys.stdout.buffer.write(f"{answer}\n".encode())  # in UTF-8 as the box has it, whatever Windows' code page is
    return 0 if given else 1


def ask(question: str, language: str) -> tuple[str, bool]:
    """The answer for ssh, and whether one was given."""
    have_qt_speak(language)
    shown = "\n".join(translated(line.strip(), language, REFUSALS) for line in question.splitlines())
    if "(yes/no" in question:
        trusted = QMessageBox.question(None, "Akort", shown) == QMessageBox.StandardButton.Yes
        return "yes" if trusted else "no", True
    return QInputDialog.getText(None, "Akort", shown, QLineEdit.EchoMode.Password)
