"""The main page: the recording, its frames, and the folded expert controls."""

from dataclasses import replace
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QSlider

from akort.dsp.loops import Repeat
from akort_host.editor.desk import Desk
from akort_host.editor.frame_list import FrameList
from akort_host.editor.guidance import Guidance
from akort_host.editor.melograph import Melograph
from akort_host.editor.model.saving import DEVIATION_RANGE_CENTS, LENGTH_RANGE_S
from akort_host.editor.parts import STRETCH, Part, column, quietly, row
from akort_host.tracking.trackers import TRACKERS

_LONGEST_PLAYED_S = 20


class FramesPage(Part):
    def __init__(self, desk: Desk) -> None:
        super().__init__(desk)
        self.melograph, self.frames, expert = Melograph(desk), FrameList(desk), Expert(desk)
        self._for_selection = [
            self.button("play", self._play),
            self.button("add", self._add),
            self.button("only", self._only),
        ]
        self._all = self.button("all", lambda: desk.search(desk.draft.search.everywhere))
        fold = self.button("expert", lambda: expert.setVisible(fold.isChecked()))
        fold.setCheckable(True)
        expert.hide()
        units = self.choice("unit", {unit: self.words(unit) for unit in ("cents", "commas")}, self.melograph.set_unit)
        theory, whole = self.tick_box("theory", self.melograph.set_theory), self.button("zoom_out", self._zoom_out)
        tools = row(*self._for_selection, self._all, STRETCH, theory, units, whole, fold)
        self.setLayout(column(Guidance(desk), row(column(self.melograph, tools, expert, grow=0), self.frames), grow=1))

    def refresh(self) -> None:
        draft, source = self.desk.draft, self.desk.source
        for button in self._for_selection:
            button.setVisible(bool(self.desk.selection and source))
        self._all.setVisible(draft.search != draft.search.everywhere)

    def _zoom_out(self) -> None:
        self.melograph.show_all()
        self.melograph.refresh()

    def _play(self) -> None:
        if self.desk.source and self.desk.selection:
            (start_s, end_s), waveform = self.desk.selection.span_s, self.desk.source.waveform
            if len(samples := waveform.between(start_s, min(end_s, start_s + _LONGEST_PLAYED_S))):
                self.desk.sound(Repeat(samples, waveform.rate_hz))

    def _add(self) -> None:
        if selection := self.desk.selection:
            self.desk.selection = None
            self.desk.cut(selection.span_s, self.desk.draft.adding)

    def _only(self) -> None:
        if selection := self.desk.selection:
            self.desk.search(replace(self.desk.draft.search, span_s=selection.span_s, range_hz=selection.range_hz))
            self.desk.select(None)


class Expert(Part):
    def __init__(self, desk: Desk) -> None:
        super().__init__(desk)
        self._sliders = {
            "min_duration_s": self._slider("min_duration_s", LENGTH_RANGE_S, 100),
            "max_deviation_cents": self._slider("max_deviation_cents", DEVIATION_RANGE_CENTS, 1),
            "least_confidence": self._slider("least_confidence", (0, 1), 100),
        }
        self._values = {key: self.label() for key in self._sliders}
        names = {name: self.words(f"tracker.{name}") for name in TRACKERS}
        self._tracker = self.choice("tracker", names, lambda name: self._set(None, tracker=name))
        self._steady = self.tick_box("steady", lambda on: self._set(None, steady=on))
        self._level = self.tick_box("remove_drift", lambda on: self._set(None, remove_drift=on))
        sliders = (column(self._values[key], slider) for key, slider in self._sliders.items())
        self.setLayout(row(*sliders, column(self._steady, self._level), self._tracker))

    def refresh(self) -> None:
        search = self.desk.draft.search
        self.setEnabled(self.desk.source is not None)
        for key, slider in self._sliders.items():
            with quietly(slider):
                slider.setValue(round(getattr(search, key) * slider.property("steps")))
            self._values[key].setText(self.words(key, value=self.words.number(getattr(search, key))))
        self._tracker.setCurrentIndex(self._tracker.findData(search.tracker))
        self._steady.setChecked(search.steady)
        self._level.setChecked(search.remove_drift)

    def _slider(self, key: str, limits: tuple[float, float], steps: int) -> QSlider:
        slider = QSlider(Qt.Orientation.Horizontal)
        slider.setObjectName(key)
        slider.setProperty("steps", steps)
        slider.setRange(round(limits[0] * steps), round(limits[1] * steps))
        slider.valueChanged.connect(lambda value: self._set(key, **{key: value / steps}))
        return slider

    def _set(self, gesture: str | None, **changes: Any) -> None:
        self.desk.search(replace(self.desk.draft.search, **changes), gesture)
