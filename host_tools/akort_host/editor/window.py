"""The editor's window: its pages, menus and status line."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QCloseEvent, QDragEnterEvent, QDropEvent, QKeySequence
from PySide6.QtWidgets import QMainWindow, QMenu, QProgressBar, QStackedWidget, QTabWidget, QWidget

from akort.files.names import isolated, printable
from akort_host.editor.desk import Desk
from akort_host.editor.files import Files
from akort_host.editor.frames_page import FramesPage
from akort_host.editor.heading import Heading
from akort_host.editor.language import have_qt_speak
from akort_host.editor.parts import STRETCH, Part, attempt, column, row
from akort_host.editor.record_page import RecordPage
from akort_host.editor.scale_page import ScalePage
from akort_host.editor.usul_page import UsulPage
from akort_host.export.files import EXPORTS

_Key = QKeySequence.StandardKey
_TOLD_MS = 10_000


class Window(QMainWindow):
    def __init__(self, desk: Desk) -> None:
        super().__init__()
        self.desk, self.files = desk, Files(self, desk)
        self.resize(1200, 760)
        self.setAcceptDrops(True)
        self._build()
        desk.failed.connect(self.files.show_error)
        desk.filing.remarked.connect(self.files.show_remark)
        desk.told.connect(self._tell)
        desk.opened.connect(self._turn_to_draft)
        for signal in (desk.changed, desk.filing.changed, desk.searching.changed):
            signal.connect(self._follow)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        event.setAccepted(any(url.isLocalFile() for url in event.mimeData().urls()))

    def dropEvent(self, event: QDropEvent) -> None:
        self.files.open(Path(next(url for url in event.mimeData().urls() if url.isLocalFile()).toLocalFile()))

    def closeEvent(self, event: QCloseEvent) -> None:
        event.setAccepted(self.files.may_discard())
        if event.isAccepted():
            self.recorder.stop()
            self.desk.filing.cancel()
            self.desk.searching.cancel()

    def _build(self) -> None:
        """Everything that has words on it, so that a change of language builds it again."""
        desk, words = self.desk, self.desk.words
        have_qt_speak(words.language)
        self.frames, self.scale, self.usul = FramesPage(desk), ScalePage(desk), UsulPage(desk)
        self.recorder = RecordPage(desk, self._turn_to_draft)
        self.tabs, self._editing, self._pages = QTabWidget(), QWidget(), QStackedWidget()
        for key, page in (("frames", self.frames), ("scale", self.scale), ("usul", self.usul)):
            page.setContentsMargins(0, 8, 0, 0)
            self.tabs.addTab(page, words(f"page.{key}"))
        self._editing.setLayout(column(Heading(desk, self.files.save, self.files.send), self.tabs))
        self._start = self._start_page()
        for each in (self._start, self._editing, self.recorder):
            self._pages.addWidget(each)
        self._pages.setContentsMargins(14, 10, 14, 0)
        self.setCentralWidget(self._pages)

        self.setStatusBar(None)  # type: ignore[arg-type]
        self._progress, self._waiting = QProgressBar(textVisible=False), Part(desk)
        self._waiting.setLayout(
            row(self._waiting.label("working"), self._progress, self._waiting.button("cancel", desk.cancel))
        )
        self.statusBar().addPermanentWidget(self._waiting)
        self.statusBar().setFixedHeight(40)
        self._build_menus()
        self._turn_to_draft()
        self._follow()

    def _start_page(self) -> QWidget:
        page = Part(self.desk)
        lines = [page.label("start.title", "title"), page.label("start.steps", "hint")]
        for line in lines:
            line.setAlignment(Qt.AlignmentFlag.AlignCenter)
        buttons = row(
            STRETCH, page.button("open", self.files.open, "main"), page.button("record", self._record), STRETCH
        )
        page.setLayout(layout := column(STRETCH, *lines, buttons, STRETCH))
        layout.setSpacing(24)
        return page

    def _build_menus(self) -> None:
        desk, files, words, bar = self.desk, self.files, self.desk.words, self.menuBar()
        for old in bar.findChildren(QMenu):
            old.deleteLater()
        bar.clear()
        file, edit, exports, language = (
            bar.addMenu(words(f"menu.{k}")) for k in ("file", "edit", "export", "language")
        )
        self._action(file, "open", files.open, _Key.Open)
        self._action(file, "record", self._record)
        self._need_draft = [
            self._action(file, "save", files.save, _Key.Save),
            self._action(file, "save_as", partial(files.save, ask=True), _Key.SaveAs),
            self._action(file, "send", files.send),
            exports.menuAction(),
        ]
        self._action(file, "quit", self.close, _Key.Quit)
        self._undo, self._redo = (
            self._action(edit, "undo", desk.undo, _Key.Undo),
            self._action(edit, "redo", desk.redo, _Key.Redo),
        )
        self._action(edit, "hush", desk.speaker.play, _Key.Cancel)
        for what in dict.fromkeys(what for kinds in EXPORTS.values() for what in kinds):
            menu = exports.addMenu(words(f"export.{what}"))
            for suffix in (suffix for suffix in EXPORTS if what in EXPORTS[suffix]):
                self._action(menu, f"format{suffix}", partial(files.export, suffix, what)).setObjectName(what + suffix)
                if suffix == ".csv":
                    other = partial(files.export, suffix, what, other_csv=True)
                    self._action(menu, "format.other_csv", other).setObjectName(f"{what}.other_csv")
        for code in ("tr", "en"):
            self._action(language, f"language.{code}", partial(self._speak, code))

    def _action(self, menu: QMenu, key: str, call: Callable[[], object], keys: _Key = _Key.UnknownKey) -> QAction:
        action = menu.addAction(self.desk.words(key))
        action.setObjectName(key)
        action.setShortcuts(keys)
        action.triggered.connect(lambda: attempt(self.desk, call))
        return action

    def _speak(self, language: str) -> None:
        self.recorder.stop()
        self.desk.preferences.language = language
        self.desk.preferences.save()
        self._build()

    def _record(self) -> None:
        if self._pages.currentWidget() is not self.recorder and self.files.may_discard():
            self._pages.setCurrentWidget(self.recorder)
            self.recorder.start()

    def _turn_to_draft(self) -> None:
        self.recorder.stop()
        self._pages.setCurrentWidget(self._editing if self.desk.is_open else self._start)

    def _tell(self, message: str) -> None:
        self.statusBar().showMessage(printable(message), _TOLD_MS)

    def _follow(self) -> None:
        desk = self.desk
        worker = desk.filing if desk.filing.busy else desk.searching
        self._waiting.setVisible(worker.busy)
        self._progress.setValue(round(100 * worker.share))
        self._editing.setEnabled(not desk.filing.busy)
        for action in self._need_draft:
            action.setEnabled(desk.is_open and not desk.filing.busy)
        self._undo.setEnabled(bool(desk.past))
        self._redo.setEnabled(bool(desk.future))
        name = isolated(printable(desk.draft.about.name)) + " •" * desk.unsaved
        self.setWindowTitle(f"{name} – Akort" if desk.is_open else "Akort")
