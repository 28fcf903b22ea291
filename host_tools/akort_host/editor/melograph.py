"""The waveform, the melograph with the frames on it, and the histogram along its side."""

import math
from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtWidgets import QGraphicsRectItem, QScrollBar

from akort.dsp.arrays import Floats
from akort.music.makams import makam_by_id
from akort.music.pitch import A4_HZ, COMMA_CENTS, cents_between, transpose
from akort_host.analysis import PitchHistogram, Track
from akort_host.editor.desk import Desk
from akort_host.editor.look import colour
from akort_host.editor.model.source import Search
from akort_host.editor.model.work import track_of
from akort_host.editor.parts import Part, column, quietly
from akort_host.editor.plots import WaveformCurve, add_plot
from akort_host.study import theory_marks

_MOST_POINTS = 2500
_LEAP_CENTS = 300
_REACH_PX = 14
_SPOT_PX = 9
_NAME_PX = 14
_FRAME_CENTS = 24


class Melograph(Part):
    """Its vertical unit is always cents from the tonic; the axis alone turns to commas."""

    def __init__(self, desk: Desk) -> None:
        super().__init__(desk)
        self.sheet = pg.GraphicsLayoutWidget()
        self.wave_plot, self.plot, self._side = (add_plot(self.sheet, *place) for place in ((0, 0), (1, 0), (1, 1)))
        self.sheet.ci.layout.setRowFixedHeight(0, 70)
        self.sheet.ci.layout.setColumnFixedWidth(1, 190)
        self.wave_plot.hideAxis("bottom")
        self.wave_plot.setXLink(self.plot)
        self.plot.setLabel("bottom", self.words("seconds"))
        self._side.setYLink(self.plot)
        self._side.hideAxis("left")
        self._side.hideAxis("bottom")
        self._side.setXRange(0, 1.05, padding=0)
        self._side.setMouseEnabled(x=False)
        self._names = self._side.getAxis("right")
        self._names.setStyle(tickLength=0, hideOverlappingLabels=False)
        self._names.setPen(pg.mkPen(None))
        self._names.setWidth(110)
        self._side.showAxis("right")

        self._wave = WaveformCurve(self.wave_plot)
        self._theory = pg.PlotCurveItem(pen=colour("line"))
        self.curve = pg.PlotCurveItem(pen=colour("text", 200), antialias=True)
        self._dots = pg.PlotCurveItem(pen=colour("text", 200))
        self._bars = pg.BarGraphItem(x0=[], x1=[], y=[], height=_FRAME_CENTS, pen=pg.mkPen(None))
        self._spots = pg.ScatterPlotItem(pen=colour("background"))
        self._chosen_notes = pg.PlotCurveItem(pen=pg.mkPen(colour("accent"), width=3))
        self._levels = pg.PlotCurveItem(pen=colour("in_tune", 150))
        self.histogram = pg.PlotCurveItem(pen=colour("accent"), antialias=True)
        self.ends = pg.LinearRegionItem(
            brush=colour("accent", 25), pen=colour("accent"), hoverBrush=colour("accent", 25)
        )
        self.ends.movable = False  # its two lines move, but a drag between them selects
        self._box = QGraphicsRectItem()
        self._box.setBrush(colour("flat", 45))
        self._box.setPen(pg.mkPen(colour("flat")))
        for item in (
            self._theory,
            self._bars,
            self.curve,
            self._dots,
            self._chosen_notes,
            self._spots,
            self._box,
            self.ends,
        ):
            self.plot.addItem(item)
        self._spots.mouseClickEvent = lambda event: event.ignore()
        self._side.addItem(self._levels)
        self._side.addItem(self.histogram)
        self._scroll = QScrollBar(Qt.Orientation.Horizontal)
        self.setLayout(column(self.sheet, self._scroll))

        self._shown: tuple[Track | None, float] = (None, 0.0)
        self._cents: Floats = np.zeros(0)
        self._theory_on = False
        self._unit = "cents"
        self._all_names: list[tuple[float, str]] = []
        for signal in (self.plot.sigYRangeChanged, self.plot.vb.sigResized):
            signal.connect(lambda *_: self._draw_names())
        self.plot.sigXRangeChanged.connect(lambda *_: self._draw_track())
        self.plot.vb.clicked.connect(self._click)
        self.plot.vb.dragged.connect(self._select)
        self.wave_plot.vb.dragged.connect(lambda box: desk.select(Search(span_s=(box.left(), box.right()))))
        self.ends.sigRegionChangeFinished.connect(self._move_ends)
        self._scroll.valueChanged.connect(
            lambda ms: self.plot.vb.translateBy(x=ms / 1000 - self.plot.viewRange()[0][0])
        )
        desk.opened.connect(self.show_all)
        self.show_all()

    def set_unit(self, unit: str) -> None:
        self.plot.getAxis("left").setScale(1 / COMMA_CENTS if unit == "commas" else 1)
        self._unit = unit
        self.refresh()

    def set_theory(self, shown: bool) -> None:
        self._theory_on = shown
        self.refresh()

    def show_all(self) -> None:
        source, places = self.desk.source, self._frame_places()
        duration_s = source.waveform.duration_s if source else places[:, 1].max(initial=1) + 0.5
        cents = list(places[:, 2])
        if source or not cents:
            ends = source.track.range_cents if source else (0, 1200)
            cents += [each - cents_between(self.desk.draft.zero_hz, A4_HZ) for each in ends]
        self._wave.show(source.waveform if source else None)
        for plot in (self.plot, self.wave_plot):
            plot.setLimits(xMin=0, xMax=duration_s, minXRange=min(0.05, duration_s))
        self.plot.setRange(xRange=(0, duration_s), yRange=(min(cents) - 80, max(cents) + 80), padding=0)
        self._shown = (None, 0.0)

    def refresh(self) -> None:
        draft = self.desk.draft
        track = track_of(draft, self.desk.source)
        if self._shown != (track, draft.zero_hz):
            if self._shown[1]:
                self.plot.vb.translateBy(y=cents_between(self._shown[1], draft.zero_hz))
            self._shown = track, draft.zero_hz
            self._cents = track.cents - cents_between(draft.zero_hz, A4_HZ) if track else np.zeros(0)
            self._draw_track()
            self._draw_histogram(track)
        self._draw_frames()
        self._draw_selection()
        marks = theory_marks(makam_by_id(draft.about.makam), -3600, 3600) if self._theory_on else {}
        self._theory.setData(np.tile([0, 1e5], len(marks)), np.repeat(list(marks), 2), connect="pairs")
        names = marks or {cents_between(frame.hz, draft.zero_hz): frame.name[:14] for frame in draft.frames[:40]}
        self._all_names = sorted(names.items())
        self._draw_names()
        self.plot.setLabel("left", self.words(f"axis.{self._unit}" if draft.about.tonic_hz else self._unit))

    def _draw_names(self) -> None:
        """As many as there is room for."""
        apart_cents = _NAME_PX * self.plot.vb.viewRect().height() / max(self.plot.vb.height(), 1)
        shown: list[tuple[float, str]] = []
        for cents, name in self._all_names:
            if not shown or cents - shown[-1][0] >= apart_cents:
                shown.append((cents, name))
        self._names.setTicks([shown])

    def _draw_track(self) -> None:
        (start_s, end_s), hop_s = self.plot.viewRange()[0], self._shown[0].hop_s if self._shown[0] else 1
        every = int((end_s - start_s) / hop_s / _MOST_POINTS) + 1
        places = np.arange(
            max(int(start_s / hop_s), 0) // every * every, min(end_s / hop_s + 2, len(self._cents)), every
        )
        times_s, cents = places * hop_s, self._cents[places.astype(int)]
        if every > 4:  # from afar, joining the points would only draw leaps
            times_s, cents = times_s[np.isfinite(cents)], cents[np.isfinite(cents)]
            self._dots.setData(np.c_[times_s, times_s + 3 * every * hop_s].ravel(), cents.repeat(2), connect="pairs")
            self.curve.setData([], [])
        else:
            self.curve.setData(
                times_s, np.nan_to_num(cents), connect=np.abs(np.diff(cents, append=np.nan)) < _LEAP_CENTS
            )
            self._dots.setData([], [])
        with quietly(self._scroll):
            self._scroll.setRange(0, round(1000 * (self.plot.vb.state["limits"]["xLimits"][1] - end_s + start_s)))
            self._scroll.setPageStep(round(1000 * (end_s - start_s)))
            self._scroll.setSingleStep(round(100 * (end_s - start_s)))
            self._scroll.setValue(round(1000 * start_s))

    def _draw_histogram(self, track: Track | None) -> None:
        zero_hz, stored = self.desk.draft.zero_hz, self.desk.draft.about.histogram
        if track:
            histogram = PitchHistogram.of_track(track).smoothed()
            heights = histogram.seconds / max(histogram.seconds.max(), 1e-9)
            self.histogram.setData(heights, histogram.cents - cents_between(zero_hz, A4_HZ))
        elif stored:
            cents = cents_between(stored.lowest_hz, zero_hz) + stored.step_cents * np.arange(len(stored.values))
            self.histogram.setData(np.array(stored.values), cents)
        else:
            self.histogram.setData([], [])

    def _frame_places(self) -> Floats:
        """Start, end and cents. Frames that were never recorded are laid out as a staircase."""
        draft = self.desk.draft
        frames = [item.frame for item in draft.items]
        steps_s = np.arange(len(frames)) * (self.desk.source is None)
        starts_s = [
            step if frame.start_s is None else frame.start_s for step, frame in zip(steps_s, frames, strict=True)
        ]
        pairs = zip(starts_s, frames, strict=True)
        return np.array(
            [(s, f.end_s or s + 0.8 * (self.desk.source is None), cents_between(f.hz, draft.zero_hz)) for s, f in pairs]
        ).reshape(-1, 3)

    def _draw_frames(self) -> None:
        chosen, (starts_s, ends_s, cents) = self.desk.chosen, self._frame_places().T
        roles = ["accent" if item is chosen else "in_tune" if item.kept else "line" for item in self.desk.draft.items]
        self._bars.setOpts(x0=starts_s, x1=ends_s, y=cents, brushes=[colour(role, 130) for role in roles] or None)
        brushes, sizes = [pg.mkBrush(colour(role)) for role in roles], np.where(ends_s > starts_s, _SPOT_PX, 0)
        self._spots.setData((starts_s + ends_s) / 2, cents, brush=brushes, size=sizes)
        kept_cents = cents[[item.kept for item in self.desk.draft.items]]
        self._levels.setData(np.tile([0, 1.05], len(kept_cents)), kept_cents.repeat(2), connect="pairs")
        if notes := self.desk.chosen_notes:
            notes_cents = notes.cents - cents_between(self.desk.draft.zero_hz, A4_HZ)
            self._chosen_notes.setData(
                np.c_[notes.start_s, notes.end_s].ravel(), notes_cents.repeat(2), connect="pairs"
            )
        else:
            self._chosen_notes.setData([], [])
        self.ends.setVisible(bool(chosen and chosen.frame.end_s and self.desk.source))
        if chosen and chosen.frame.end_s and not any(line.moving for line in self.ends.lines):
            with quietly(self.ends):
                self.ends.setRegion((chosen.frame.start_s or 0, chosen.frame.end_s))

    def _draw_selection(self) -> None:
        selection = self.desk.selection
        self._box.setVisible(selection is not None)
        if selection:
            low, high = (cents_between(min(max(hz, 10), 2e4), self.desk.draft.zero_hz) for hz in selection.range_hz)
            self._box.setRect(QRectF(QPointF(selection.span_s[0], low), QPointF(selection.span_s[1], high)))

    def _click(self, point: QPointF) -> None:
        (starts_s, ends_s, cents), (pixel_s, pixel_cents) = self._frame_places().T, self.plot.vb.viewPixelSize()
        apart_px = np.hypot(
            (np.clip(point.x(), starts_s, ends_s) - point.x()) / pixel_s, (cents - point.y()) / pixel_cents
        )
        self.desk.select(None)
        if apart_px.min(initial=math.inf) < _REACH_PX:
            self.desk.choose(self.desk.draft.items[int(apart_px.argmin())].frame.hz)

    def _select(self, box: QRectF) -> None:
        low_hz, high_hz = (transpose(self.desk.draft.zero_hz, cents) for cents in (box.top(), box.bottom()))
        self.desk.select(Search(span_s=(box.left(), box.right()), range_hz=(low_hz, high_hz)))

    def _move_ends(self, region: Any) -> None:
        if item := self.desk.chosen:
            self.desk.cut(region.getRegion(), lambda frame: self.desk.draft.recutting(item, frame))
