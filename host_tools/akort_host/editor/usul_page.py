"""Marking and correcting the strokes of an usul."""

import math
from dataclasses import replace

import pyqtgraph as pg

from akort.dsp.loops import Repeat
from akort_host.editor.desk import Desk
from akort_host.editor.model import work
from akort_host.editor.model.draft import MarkedStrokes
from akort_host.editor.parts import STRETCH, Part, column, row
from akort_host.editor.plots import Markers, WaveformCurve, add_plot

_HEARD_S = 3.0


class UsulPage(Part):
    def __init__(self, desk: Desk) -> None:
        super().__init__(desk)
        self.sheet = pg.GraphicsLayoutWidget()
        self.plot = add_plot(self.sheet, 0)
        self.plot.hideAxis("left")
        self.plot.setLabel("bottom", self.words("seconds"))
        self._wave, self._strokes = WaveformCurve(self.plot), Markers(self.plot, self._mark)
        self.plot.vb.clicked.connect(lambda point: self._hear(point.x()))
        self._marked: MarkedStrokes | None = None
        self._find, self._remove = self.button("find_strokes", self._find_strokes), self.button("no_usul", self._forget)
        self._count = self.label()
        self.setLayout(
            column(self.label("hint.usul", "hint"), self.sheet, row(self._find, self._remove, self._count, STRETCH))
        )

    def refresh(self) -> None:
        before, self._marked = self._wave.waveform, work.marked_strokes_of(self.desk.draft)
        waveform, strokes_s = (self._marked.waveform, self._marked.strokes_s) if self._marked else (None, ())
        self._wave.show(waveform)
        if waveform and (before is None or before.duration_s != waveform.duration_s):
            self.plot.setLimits(xMin=0, xMax=waveform.duration_s)
            self.plot.setXRange(0, waveform.duration_s)
        self._strokes.show(strokes_s)
        self._count.setText(self.words("strokes", count=len(strokes_s)) if waveform else "")
        self._find.setEnabled(self.desk.source is not None)
        self._remove.setEnabled(waveform is not None)

    def _find_strokes(self) -> None:
        desk = self.desk
        if source := desk.source:
            start_s, end_s = desk.selection.span_s if desk.selection else (0, math.inf)
            desk.filing.start(
                lambda _: work.mark_strokes(source, max(start_s, 0), end_s),
                lambda found: desk.edit(replace(desk.draft, marked=found)),
            )

    def _mark(self, strokes_s: list[float]) -> None:
        if self._marked:
            inside_s = sorted(time_s for time_s in strokes_s if 0 <= time_s < self._marked.waveform.duration_s)
            self.desk.edit(replace(self.desk.draft, marked=replace(self._marked, strokes_s=tuple(inside_s))))

    def _forget(self) -> None:
        draft = self.desk.draft
        self.desk.edit(replace(draft, marked=None, about=replace(draft.about, rhythm=None)))

    def _hear(self, start_s: float) -> None:
        if (waveform := self._wave.waveform) and len(samples := waveform.between(start_s, start_s + _HEARD_S)):
            self.desk.sound(Repeat(samples, waveform.rate_hz))
