"""Puts ssh's questions, about a new box's key or for a password, in a dialog."""

import sys

from PySide6.QtWidgets import QApplication, QInputDialog, QLineEdit, QMessageBox


def main() -> int:
    _application, question = QApplication([]), " ".join(sys.argv[1:])
    if "(yes/no" in question:
        trusted = QMessageBox.question(None, "Akort", question) == QMessageBox.StandardButton.Yes
        answer, given = "yes" if trusted else "no", True
    else:
        answer, given = QInputDialog.getText(None, "Akort", question, QLineEdit.EchoMode.Password)
    print(answer)
    return 0 if given else 1
