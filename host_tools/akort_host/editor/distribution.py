"""How a perde's notes lie about its frame: in small beside every frame, and in full for the chosen one."""

from collections.abc import Sequence

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QModelIndex, QPersistentModelIndex, QPointF, QRectF
from PySide6.QtGui import QPainter, QPolygonF
from PySide6.QtWidgets import QStyledItemDelegate, QStyleOptionViewItem, QTableWidget

from akort.dsp.arrays import Floats
from akort.files.names import printable
from akort.music.makams import makam_by_id
from akort.music.perdes import perde_by_id
from akort.music.pitch import A4_HZ, cents_between
from akort.packs import Frame
from akort_host.editor.desk import Desk
from akort_host.editor.look import colour
from akort_host.editor.model.draft import Item
from akort_host.editor.parts import Part, attempt, column
from akort_host.editor.plots import add_plot
from akort_host.packing.notes import Notes
from akort_host.packing.takes import Take

_WIDTH_CENTS = 50
_OFFSETS_CENTS = np.linspace(-_WIDTH_CENTS, _WIDTH_CENTS, 51)
_BLUR_CENTS = 4.0
_LONG_S = 1.0
_REACH_PX = 12


def _offsets_cents(notes: Notes, frame: Frame) -> Floats:
    return notes.cents - cents_between(frame.hz, A4_HZ)


def _heights(notes: Notes, frame: Frame) -> Floats:
    """The time spent at each of `_OFFSETS_CENTS` from the frame, the most being 1."""
    apart = (_OFFSETS_CENTS[:, None] - _offsets_cents(notes, frame)) / _BLUR_CENTS
    seconds: Floats = np.exp(-0.5 * apart**2) @ notes.duration_s
    return seconds / max(float(seconds.max()), 1e-9)


class StripDelegate(QStyledItemDelegate):
    def __init__(self, table: QTableWidget) -> None:
        super().__init__(table)
        self._table = table
        self._rows: list[tuple[Item, Notes]] = []

    def show(self, items: Sequence[Item], notes: Sequence[Notes] | None) -> None:
        self._rows = list(zip(items, notes or (), strict=False))
        self._table.viewport().update()

    def paint(
        self, painter: QPainter, option: QStyleOptionViewItem, index: QModelIndex | QPersistentModelIndex
    ) -> None:
        super().paint(painter, option, index)
        if index.row() >= len(self._rows):
            return
        (item, notes), area = self._rows[index.row()], QRectF(self._table.visualRect(index)).adjusted(4, 5, -4, -5)
        xs = np.linspace(area.left(), area.right(), len(_OFFSETS_CENTS))
        outline = map(QPointF, xs.tolist(), (area.bottom() - area.height() * _heights(notes, item.frame)).tolist())
        painter.save()
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(colour("line", 0))
        painter.setBrush(colour("accent", 190) if item.kept else colour("line"))
        painter.drawPolygon(QPolygonF([area.bottomLeft(), *outline, area.bottomRight()]))
        painter.restore()


class Distribution(Part):
    """Each note is a dot, higher the longer it is. Clicking one makes it the frame's sound."""

    def __init__(self, desk: Desk) -> None:
        super().__init__(desk)
        self.title, self.sheet = self.label(role="hint"), pg.GraphicsLayoutWidget()
        self.sheet.setFixedHeight(140)
        self.plot = plot = add_plot(self.sheet, 0)
        plot.hideAxis("left")
        plot.setMouseEnabled(x=False, y=False)
        plot.setRange(xRange=(-_WIDTH_CENTS, _WIDTH_CENTS), yRange=(0, 1.12), padding=0.02)
        ticks = [(cents, self.words.number(cents, signed=True)) for cents in range(-40, 41, 20)]
        plot.getAxis("bottom").setTicks([ticks])
        self._band = pg.LinearRegionItem(brush=colour("in_tune", 30), pen=pg.mkPen(None), movable=False)
        self._curve = pg.PlotCurveItem(pen=colour("accent"), fillLevel=0, brush=colour("accent", 45), antialias=True)
        self._book = pg.InfiniteLine(
            pen=colour("quiet"),
            label=self.words("distribution.book"),
            labelOpts={"position": 0.9, "color": colour("quiet")},
        )
        self._middle = pg.InfiniteLine(0, pen=colour("in_tune"))
        self.dots = pg.ScatterPlotItem(pen=None, size=6, brush=colour("text", 170))
        self._take = pg.ScatterPlotItem(pen=colour("background"), size=11, brush=colour("in_tune"))
        for item in (self._band, self._curve, self._book, self._middle, self.dots, self._take):
            plot.addItem(item)
        for dots in (self.dots, self._take):
            dots.mouseClickEvent = lambda event: event.ignore()
        plot.vb.clicked.connect(lambda point: attempt(desk, lambda: self._click(point)))
        self.setLayout(column(self.title, self.sheet))

    def refresh(self) -> None:
        chosen, notes = self.desk.chosen, self.desk.chosen_notes
        for item in self.plot.items:
            item.setVisible(bool(chosen and notes))
        self.title.setText(self._title(chosen.frame if chosen else None))
        if not (chosen and notes):
            return
        frame = chosen.frame
        places = np.c_[_offsets_cents(notes, frame), np.sqrt(np.minimum(notes.duration_s / _LONG_S, 1))]
        self._curve.setData(_OFFSETS_CENTS, _heights(notes, frame))
        self.dots.setData(*places.T)
        self._take.setData(
            *places[(notes.start_s < (frame.end_s or 0) - 0.01) & (notes.end_s > (frame.start_s or 0) + 0.01)].T
        )
        self._band.setRegion((-(frame.uncertainty_cents or 0), frame.uncertainty_cents or 0))
        about = self.desk.draft.about
        makam, perde = makam_by_id(about.makam), perde_by_id(frame.perde or frame.variant_of)
        self._book.setVisible(bool(makam and perde and perde != makam.karar))
        if makam and perde and about.tonic_hz:
            self._book.setValue(perde.cents - makam.karar.cents - cents_between(frame.hz, about.tonic_hz))

    def _title(self, frame: Frame | None) -> str:
        if frame is None:
            return self.words("distribution.choose")
        name = printable(frame.name)[:24]
        if frame.filled:
            return self.words("distribution.filled", name=name)
        if frame.uncertainty_cents is None:
            return name
        return self.words("distribution", name=name, count=frame.notes_heard, cents=round(frame.uncertainty_cents))

    def _click(self, point: QPointF) -> None:
        desk = self.desk
        if (item := desk.chosen) and (notes := desk.chosen_notes) and desk.source:
            (xs, ys), (pixel_x, pixel_y) = self.dots.getData(), self.plot.vb.viewPixelSize()
            apart_px = np.hypot((xs - point.x()) / pixel_x, (ys - point.y()) / pixel_y)
            if apart_px.min() < _REACH_PX:
                note = desk.source.cutter.lone_frame(Take.of(notes, int(apart_px.argmin())))
                desk.take(note, lambda frame: desk.draft.recutting(item, frame), "no_note")
