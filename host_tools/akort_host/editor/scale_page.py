"""The pitch-class histogram with its peaks and an overlay, and the table of intervals."""

from dataclasses import replace
from functools import partial

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QHeaderView, QSpinBox, QTableWidget, QTableWidgetItem

from akort.files.names import isolated, printable
from akort.music.pitch import transpose
from akort_host.analysis import ClassHistogram
from akort_host.editor.desk import Desk
from akort_host.editor.keyboard import Playing
from akort_host.editor.look import colour
from akort_host.editor.model import work
from akort_host.editor.model.overlay import Overlay
from akort_host.editor.model.playing import master_tone
from akort_host.editor.parts import STRETCH, Part, column, file_to_open, row
from akort_host.editor.plots import Markers, add_plot
from akort_host.export.tables import intervals_table

_CENTS = np.arange(-40, 1200)
_TONE_S = 1.2
_LARGEST_TABLE = 36


class ScalePage(Part):
    def __init__(self, desk: Desk) -> None:
        super().__init__(desk)
        self.study = work.study_of(desk.draft, None)
        self._other: Overlay | None = None
        self.sheet = pg.GraphicsLayoutWidget()
        self.plot = add_plot(self.sheet, 0)
        self.plot.hideAxis("left")
        self.plot.setLabel("bottom", self.words("axis.cents"))
        self.plot.setLimits(xMin=_CENTS[0], xMax=1200)
        self.plot.setRange(xRange=(_CENTS[0], 1200), yRange=(0, 1.12), padding=0)
        self.plot.setMouseEnabled(y=False)
        self._curve = self.plot.plot(pen=colour("accent"), fillLevel=0, brush=colour("accent", 110), antialias=True)
        self._overlay = self.plot.plot(pen=colour("flat"), fillLevel=0, brush=colour("flat", 50), antialias=True)
        self.plot.addLine(x=0, pen=colour("text"))
        self._peaks = Markers(self.plot, lambda cents: desk.edit(work.with_degrees(desk.draft, cents)), "{value:.0f}")
        self.plot.vb.clicked.connect(lambda point: self._sound(point.x()))

        self.table = QTableWidget()
        self.table.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
        self.table.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        self.table.horizontalHeader().setMinimumSectionSize(84)
        self.table.verticalHeader().setDefaultSectionSize(24)
        self.table.cellClicked.connect(self._sound_interval)
        units = {unit: self.words(unit) for unit in ("cents", "commas", "ratios")}
        self._unit = self.choice("interval_unit", units, lambda _: self.refresh())
        self.shift = QSpinBox(minimum=-600, maximum=600)
        self.shift.valueChanged.connect(self._draw_overlay)
        self._verdict = self.label()
        self._for_overlay = (
            self.shift,
            self.button("best_fit", self._fit),
            self.button("remove", lambda: self._lay(None)),
        )
        tools = row(
            self.button("overlay", self._choose_overlay), *self._for_overlay, self._verdict, STRETCH, self._unit
        )
        self.playing = Playing(desk, lambda: self.study)
        layout = column(self.label("hint.scale", "hint"), self.sheet, tools, self.table, self.playing)
        for place, share in ((1, 5), (3, 4)):
            layout.setStretch(place, share)
        self.setLayout(layout)

    def refresh(self) -> None:
        self.study = study = work.study_of(self.desk.draft, self.desk.source)
        self._curve.setData(_CENTS, self._heights(study.histogram))
        self._peaks.show(study.degrees_cents[1:])
        self._draw_overlay()
        self.playing.keys.update()
        table = intervals_table(
            replace(study, degrees_cents=study.degrees_cents[:_LARGEST_TABLE]), self._unit.currentData()
        )
        names = [isolated(printable(name)) for name in table.headings[1:]]
        self.table.setRowCount(len(names))
        self.table.setColumnCount(len(names))
        self.table.setHorizontalHeaderLabels(names)
        self.table.setVerticalHeaderLabels(names)
        for lower, upper in np.ndindex(len(names), len(names)):
            value = table.rows[lower][upper + 1]
            cell = QTableWidgetItem(
                "" if lower == upper else value if isinstance(value, str) else self.words.number(value)
            )
            cell.setTextAlignment(Qt.AlignmentFlag.AlignCenter)
            self.table.setItem(lower, upper, cell)

    def _heights(self, histogram: ClassHistogram) -> object:
        return histogram.from_tonic(self.study.tonic_hz)[_CENTS] / max(float(histogram.seconds.max()), 1e-12)

    def _draw_overlay(self) -> None:
        for each in (*self._for_overlay, self._verdict, self._overlay):
            each.setVisible(self._other is not None)
        if self._other:
            self.shift.setSuffix(" " + self.words("shift_unit", size=abs(self.shift.value())))
            overlay = self._other.shifted(self.shift.value())
            self._overlay.setData(_CENTS, self._heights(overlay.histogram))
            percent = overlay.overlap_percent(self.study)
            self._verdict.setText(self.words("overlap", name=overlay.other.name[:40], percent=percent))

    def _choose_overlay(self) -> None:
        if path := file_to_open(self, self.desk, "overlay"):
            self.desk.filing.start(partial(Overlay.open, path, self.study.tonic_hz), self._lay)

    def _lay(self, other: Overlay | None) -> None:
        self._other = other
        self.shift.setValue(0)
        self._draw_overlay()

    def _fit(self) -> None:
        if self._other:
            self.shift.setValue(self._other.best_shift_cents(self.study))

    def _sound(self, *cents: float) -> None:
        tones = (master_tone(self.desk.draft, transpose(self.study.tonic_hz, each)) for each in cents)
        self.desk.sound(*tones, seconds=_TONE_S)

    def _sound_interval(self, lower: int, upper: int) -> None:
        low, high = self.study.degrees_cents[lower], self.study.degrees_cents[upper]
        self._sound(low, low + (high - low) % self.study.period_cents)
