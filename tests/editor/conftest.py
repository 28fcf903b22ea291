import gc
import time

import pytest
from PySide6.QtCore import QPointF, Qt, QTimer
from PySide6.QtGui import QAction
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QComboBox, QFileDialog, QPushButton

from akort.drivers.audio.fakes import FakeMic, FakeOutput
from akort_host.editor.desk import Desk
from akort_host.editor.look import dress
from akort_host.editor.model.midi import Midi
from akort_host.editor.model.preferences import Preferences
from akort_host.editor.window import Window

LEFT = Qt.MouseButton.LeftButton


class Cable:
    """A MIDI backend with one port, which is also that port."""

    def __init__(self):
        self.sent, self.waiting = [], []
        self.send = self.sent.append
        self.get_input_names = self.get_output_names = lambda: ["Synth"]
        self.open_input = self.open_output = lambda name: self

    def iter_pending(self):
        while self.waiting:
            yield self.waiting.pop(0)

    def close(self):
        pass


class User:
    """Works the real window with the mouse and keys. Only the system's file dialogs are stood in for."""

    def __init__(self, qtbot, monkeypatch):
        self.bot, self.monkeypatch = qtbot, monkeypatch
        self.mic, self.output, self.cable = FakeMic(time.monotonic), FakeOutput(), Cable()
        self.desk = Desk(self.mic, self.output, Midi(self.cable), Preferences("en"))
        self.window = Window(self.desk)
        with qtbot.waitActive(self.window):
            self.window.show()

    @property
    def names(self):
        table = self.window.frames.frames.table
        return [table.item(row, 0).text() for row in range(table.rowCount())]

    @property
    def pitches_hz(self):
        return [frame.hz for frame in self.desk.draft.frames]

    def settle(self):
        self.bot.waitUntil(lambda: not (self.desk.filing.busy or self.desk.searching.busy), timeout=60_000)
        QApplication.processEvents()

    def find(self, kind, name):
        return next(each for each in self.window.findChildren(kind, name) if each.isVisible())

    def will_pick(self, path):
        for dialog in ("getOpenFileName", "getSaveFileName"):
            self.monkeypatch.setattr(QFileDialog, dialog, lambda *_: (str(path), ""))
        self.monkeypatch.setattr(QFileDialog, "getExistingDirectory", lambda *_: str(path))

    def will_answer(self, button):
        QTimer.singleShot(
            0, lambda: QTest.mouseClick(QApplication.activeModalWidget().findChild(QPushButton, button), LEFT)
        )

    def open(self, path):
        self.will_pick(path)
        self.menu("open")

    def menu(self, name):
        self.window.findChild(QAction, name).trigger()
        self.settle()

    def click(self, name):
        QTest.mouseClick(self.find(QPushButton, name), LEFT)
        self.settle()

    def choose(self, name, text):
        box = self.find(QComboBox, name)
        assert box.findText(text) >= 0
        for _ in range(abs(box.findText(text) - box.currentIndex())):
            QTest.keyClick(box, Qt.Key.Key_Down if box.findText(text) > box.currentIndex() else Qt.Key.Key_Up)
        self.settle()

    def tab(self, index):
        bar = self.window.tabs.tabBar()
        QTest.mouseClick(bar, LEFT, pos=bar.tabRect(index).center())
        self.settle()

    def click_cell(self, table, row, column=0, *, tick=False):
        area = table.visualRect(table.model().index(row, column))
        QTest.mouseClick(
            table.viewport(), LEFT, pos=area.adjusted(0, 0, 20 - area.width(), 0).center() if tick else area.center()
        )
        self.settle()

    def point(self, page, x, y, button=LEFT, *, double=False):
        place = self._hover(page, x, y)
        (QTest.mouseDClick if double else QTest.mouseClick)(page.sheet.viewport(), button, pos=place)
        if double:
            QTest.mouseRelease(page.sheet.viewport(), button, pos=place)
        self.settle()

    def drag(self, page, start, end):
        QTest.mousePress(page.sheet.viewport(), LEFT, pos=self._hover(page, *start))
        self._hover(page, start[0] + 2 * (end[0] - start[0]), end[1])
        QTest.mouseRelease(page.sheet.viewport(), LEFT, pos=self._hover(page, *end))
        self.settle()

    def _hover(self, page, x, y):
        self.bot.wait(15)  # pyqtgraph drops moves that come faster
        place = page.sheet.mapFromScene(page.plot.vb.mapViewToScene(QPointF(x, y)))
        QTest.mouseMove(page.sheet.viewport(), place)
        return place


@pytest.fixture(scope="session")
def dressed(qapp):
    dress(qapp)


@pytest.fixture
def user(dressed, qtbot, monkeypatch):
    gc.disable()  # as in the editor, Qt's objects are freed only on this thread
    user = User(qtbot, monkeypatch)
    yield user
    user.desk.cancel()
    user.window.deleteLater()
    qtbot.wait(1)
    del user
    gc.collect()
    gc.enable()
