"""Starting the editor."""

import contextlib
import os
import signal
import time
from pathlib import Path

from pyqtgraph.util.garbage_collector import GarbageCollector
from PySide6.QtCore import QBuffer, QEventLoop
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QApplication, QWidget

from akort.drivers.audio.fakes import FakeMic, FakeOutput
from akort.drivers.audio.ports import Mic, Output
from akort.drivers.audio.supervised import real_audio
from akort.errors import AkortError
from akort.files.disk import atomic_write
from akort.remarks import remark
from akort_host.editor.desk import Desk
from akort_host.editor.language import system_language
from akort_host.editor.look import dress
from akort_host.editor.model.midi import Midi
from akort_host.editor.model.preferences import Preferences
from akort_host.editor.window import Window
from akort_host.launcher import identity
from akort_host.qt import find_plugins, has_desktop


def run(path: Path | None, screenshot: Path | None) -> None:
    if not has_desktop():
        if screenshot is None:
            raise AkortError("The editor needs a desktop, and none was found. For the commands, see akort-host --help.")
        os.environ["QT_QPA_PLATFORM"] = "offscreen"
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    (mic, output), midi = real_audio(), Midi()
    with contextlib.closing(mic), contextlib.closing(output), contextlib.closing(midi):
        window = _window(mic, output, midi)
        _collector = GarbageCollector()  # Qt's objects must be freed on this thread, never on a worker's
        if path:
            window.desk.open(path)
        if screenshot:
            wait_for(window.desk)
            save_picture(window, screenshot)
        else:
            output.use("")
            QApplication.exec()


def unheard_window() -> Window:
    """For pictures and benchmarks."""
    return _window(FakeMic(time.monotonic), FakeOutput(), Midi())


def _window(mic: Mic, output: Output, midi: Midi) -> Window:
    find_plugins()
    dress(application := QApplication(["Akort"]))
    application.setDesktopFileName(identity.DESKTOP_ID)
    application.setWindowIcon(QIcon(str(identity.ICON)))
    window = Window(Desk(mic, output, midi, Preferences(system_language())))
    window.show()
    return window


def wait_for(desk: Desk) -> None:
    """Until all analysis is done. A failure is raised, and a remark is passed on."""
    failures: list[str] = []
    desk.failed.connect(failures.append)
    desk.filing.remarked.connect(remark)
    while desk.filing.busy or desk.searching.busy:
        QApplication.processEvents(QEventLoop.ProcessEventsFlag.WaitForMoreEvents)
    if failures:
        raise AkortError(failures[0])


def save_picture(window: QWidget, path: Path) -> None:
    for _ in range(3):  # a layout settles over a few rounds
        QApplication.processEvents()
        picture = window.grab()
    picture.save(buffer := QBuffer(), "PNG")
    with atomic_write(path) as file:
        file.write(buffer.data().data())
