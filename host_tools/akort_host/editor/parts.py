"""Short ways to make the usual widgets. Each is named by its text's key."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import (
    QBoxLayout,
    QCheckBox,
    QComboBox,
    QFileDialog,
    QHBoxLayout,
    QLabel,
    QLayout,
    QPushButton,
    QVBoxLayout,
    QWidget,
)

from akort.errors import AkortError
from akort_host.editor.desk import Desk
from akort_host.editor.language import refusal_for

STRETCH = None


class Part(QWidget):
    """Shows the desk's state, and is brought up to date only while it can be seen."""

    def __init__(self, desk: Desk) -> None:
        super().__init__()
        self.desk, self.words = desk, desk.words
        desk.changed.connect(self._follow)

    def refresh(self) -> None:
        """Show the desk as it now is."""

    def showEvent(self, event: QShowEvent) -> None:
        self.refresh()

    def button(self, key: str, action: Callable[[], object], role: str = "") -> QPushButton:
        button = QPushButton(self.words(key))
        button.setObjectName(key)
        button.setProperty("role", role)
        button.clicked.connect(lambda: attempt(self.desk, action))
        return button

    def label(self, key: str = "", role: str = "") -> QLabel:
        label = QLabel(self.words(key) if key else "", textFormat=Qt.TextFormat.PlainText)
        label.setProperty("role", role)
        return label

    def tick_box(self, key: str, action: Callable[[bool], object]) -> QCheckBox:
        box = QCheckBox(self.words(key))
        box.setObjectName(key)
        box.clicked.connect(lambda: action(box.isChecked()))
        return box

    def choice(self, key: str, options: dict[str, str], action: Callable[[str], object]) -> QComboBox:
        box = QComboBox()
        box.setObjectName(key)
        for value, text in options.items():
            box.addItem(text, value)
        box.activated.connect(lambda: attempt(self.desk, lambda: action(box.currentData())))
        return box

    def _follow(self) -> None:
        if self.isVisible():
            self.refresh()


def attempt(desk: Desk, action: Callable[[], object]) -> None:
    try:
        action()
    except (AkortError, OSError, MemoryError) as error:
        desk.failed.emit(str(refusal_for(error)))


def file_to_open(parent: QWidget, desk: Desk, key: str) -> Path | None:
    name, _ = QFileDialog.getOpenFileName(parent, desk.words(key), str(usual_folder(desk)))
    return Path(name) if name else None


def usual_folder(desk: Desk) -> Path:
    return next(iter(desk.preferences.folders), Path.home())


@contextmanager
def quietly(*widgets: QWidget) -> Iterator[None]:
    """Setting a widget from the state is no edit."""
    for widget in widgets:
        widget.blockSignals(True)
    yield
    for widget in widgets:
        widget.blockSignals(False)


def row(*contents: QWidget | QLayout | None) -> QBoxLayout:
    return _filled(QHBoxLayout(), contents)


def column(*contents: QWidget | QLayout | None, grow: int | None = None) -> QBoxLayout:
    layout = _filled(QVBoxLayout(), contents)
    if grow is not None:
        layout.setStretch(grow, 1)
    return layout


def _filled(layout: QBoxLayout, contents: tuple[QWidget | QLayout | None, ...]) -> QBoxLayout:
    layout.setContentsMargins(0, 0, 0, 0)
    layout.setSpacing(8)
    for each in contents:
        if each is STRETCH:
            layout.addStretch()
        elif isinstance(each, QLayout):
            layout.addLayout(each)
        else:
            layout.addWidget(each)
    return layout
