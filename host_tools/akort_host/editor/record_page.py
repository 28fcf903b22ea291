"""Recording from the mic, with the pitch drawn as it comes."""

from collections.abc import Callable

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QTimer

from akort.errors import AkortError
from akort.music.pitch import A4_HZ, transpose, western_name
from akort_host.editor.desk import Desk
from akort_host.editor.look import colour
from akort_host.editor.model.recording import MicRecording
from akort_host.editor.parts import STRETCH, Part, column, row
from akort_host.editor.plots import add_plot

_SHOWN_S = 10


class RecordPage(Part):
    def __init__(self, desk: Desk, done: Callable[[], None]) -> None:
        super().__init__(desk)
        self._done = done
        self._recording: MicRecording | None = None
        sheet = pg.GraphicsLayoutWidget()
        self._plot = add_plot(sheet, 0)
        self._plot.setLabel("bottom", self.words("seconds"))
        keys = [(cents, western_name(transpose(A4_HZ, cents))) for cents in range(-3900, 2800, 100)]
        self._plot.getAxis("left").setTicks([keys[::3], keys])
        self._plot.showGrid(y=True, alpha=0.15)
        self.curve = self._plot.plot(pen=pg.mkPen(colour("accent"), width=2), connect="finite")
        self.state = self.label(role="title")
        self.setLayout(column(row(self.state, STRETCH, self.button("stop", self._finish, "main")), sheet))
        self._timer = QTimer(self, interval=40)
        self._timer.timeout.connect(self._listen)

    def start(self) -> None:
        self.desk.mic.use("")
        self.desk.mic.read()  # what it heard before is no part of this
        self.curve.setData([], [])
        self._timer.start()

    def stop(self) -> MicRecording | None:
        self._timer.stop()
        recording, self._recording = self._recording, None
        if recording:
            recording.close()
        return recording

    def _finish(self) -> None:
        if recording := self.stop():
            self.desk.open(recording.path)
        self._done()

    def _listen(self) -> None:
        try:
            for block in self.desk.mic.read():
                self._recording = self._recording or MicRecording(block.rate_hz)
                self._recording.add(block)
        except AkortError as error:
            self._finish()
            self.desk.failed.emit(str(error))
            return
        self.state.setText(self.words("recording" if self.desk.mic.status.state == "working" else "no_mic"))
        if self._recording and self._recording.readings:
            times_s, cents = np.array(self._recording.readings).T
            self._plot.setXRange(max(times_s[-1] - _SHOWN_S, 0), max(times_s[-1], _SHOWN_S), padding=0)
            if len(heard := cents[np.isfinite(cents)]):
                self.curve.setData(times_s, cents)
                self._plot.setYRange(heard.min() - 300, heard.max() + 300)
