"""What the plots share: how the mouse works them, and the waveform."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QPointF, QRectF, Qt, Signal

from akort_host.editor.look import colour
from akort_host.editor.model.waveform import Waveform

_COLUMNS = 900
_AXIS_PX = 58


class Field(pg.ViewBox):
    """A drag selects. The wheel zooms in time, or with Ctrl in pitch; sideways or with Shift, it scrolls."""

    clicked = Signal(QPointF)
    double_clicked = Signal(QPointF)
    dragged = Signal(QRectF)

    def __init__(self) -> None:
        super().__init__(enableMenu=False)
        self.disableAutoRange()

    def mouseClickEvent(self, event: Any) -> None:
        if event.button() == Qt.MouseButton.LeftButton:
            event.accept()
            (self.double_clicked if event.double() else self.clicked).emit(self.mapSceneToView(event.scenePos()))

    def mouseDragEvent(self, event: Any, axis: int | None = None) -> None:
        if axis is not None or event.button() != Qt.MouseButton.LeftButton:
            super().mouseDragEvent(event, axis)
            return
        event.accept()
        corners = map(self.mapSceneToView, (event.buttonDownScenePos(), event.scenePos()))
        self.dragged.emit(QRectF(*corners).normalized())

    def wheelEvent(self, event: Any, axis: int | None = None) -> None:
        keys = event.modifiers()
        if event.orientation() == Qt.Orientation.Horizontal or keys & Qt.KeyboardModifier.ShiftModifier:
            self.translateBy(x=-event.delta() / 1200 * self.viewRect().width())
            event.accept()
        else:
            super().wheelEvent(event, int(bool(keys & Qt.KeyboardModifier.ControlModifier)) if axis is None else axis)


def add_plot(sheet: Any, row: int, column: int = 0) -> Any:
    plot = sheet.addPlot(row, column, viewBox=Field())
    plot.hideButtons()
    plot.getAxis("left").setWidth(_AXIS_PX)
    for side in ("left", "bottom"):
        plot.getAxis(side).enableAutoSIPrefix(False)
    return plot


class WaveformCurve:
    """Only what is in view is drawn, a line to a column, so an hour costs no more than a second."""

    def __init__(self, plot: Any) -> None:
        self.waveform: Waveform | None = None
        self._plot = plot
        self._curve = pg.PlotCurveItem(pen=colour("quiet"))
        plot.addItem(self._curve)
        plot.getAxis("left").setStyle(showValues=False, tickLength=0)
        plot.getAxis("left").setPen(pg.mkPen(None))
        plot.getAxis("left").setTicks([])
        plot.setYRange(-1, 1)
        plot.setMouseEnabled(y=False)
        plot.sigXRangeChanged.connect(lambda *_: self.show(self.waveform))

    def show(self, waveform: Waveform | None) -> None:
        self.waveform = waveform
        if waveform is None:
            self._curve.setData([], [])
            return
        start_s, end_s = self._plot.viewRange()[0]
        times_s, peaks = waveform.outline(start_s, end_s, _COLUMNS)
        self._curve.setData(times_s.repeat(2), np.c_[peaks, -peaks].ravel() / waveform.peak, connect="pairs")


class _Marker(pg.InfiniteLine):
    def mouseClickEvent(self, event: Any) -> None:
        """A left click goes through to the plot."""
        if event.button() == Qt.MouseButton.RightButton:
            event.accept()
            self.sigClicked.emit(self, event)


class Markers:
    """Upright lines: a double click adds one, a drag moves it and a right click removes it."""

    def __init__(self, plot: Any, changed: Callable[[list[float]], None], label: str | None = None) -> None:
        self._plot, self._changed, self._label = plot, changed, label
        self._lines: list[_Marker] = []
        self._shown: Sequence[float] = ()
        plot.vb.double_clicked.connect(lambda point: changed([*self._places(), point.x()]))

    def show(self, places: Sequence[float]) -> None:
        """Lines are hidden and used again, since one may be in the middle of its own event."""
        self._shown = places
        while len(self._lines) < len(places):
            line = _Marker(pen=colour("in_tune"), hoverPen=pg.mkPen(colour("text"), width=3), movable=True)
            if self._label:
                line.label = pg.InfLineLabel(
                    line, self._label, position=0.96, color=colour("in_tune"), anchors=[(0, 0.5)] * 2
                )
            line.sigPositionChangeFinished.connect(lambda _: self._changed(self._places()))
            line.sigClicked.connect(lambda clicked, _: self._changed(self._places(clicked)))
            self._lines.append(line)
            self._plot.addItem(line)
        for index, line in enumerate(self._lines):
            line.setVisible(index < len(places))
            if index < len(places) and not line.moving:
                line.setValue(places[index])

    def _places(self, without: _Marker | None = None) -> list[float]:
        return [float(line.value()) for line in self._lines[: len(self._shown)] if line is not without]
