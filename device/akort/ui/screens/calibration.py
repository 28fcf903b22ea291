"""Calibrating the mic's clock."""

from collections.abc import Hashable, Sequence
from functools import partial

from akort.music.pitch import cents_between
from akort.ui import widgets
from akort.ui.area import Area
from akort.ui.canvas import Canvas
from akort.ui.screen import Navigator, Screen
from akort.ui.screens.lists import ListScreen
from akort.ui.widgets import Row
from akort.ui.words import Words
from akort.upkeep.calibration import Calibration, ClockCalibration, ToneCalibration

_TONES_HZ = (440, 1000)


def clock_error_text(say: Words, error_ppm: float | None) -> str:
    if error_ppm is None:
        return say("not_calibrated")
    cents = cents_between(1 + error_ppm / 1e6, 1)
    return say("clock_error", ppm=say.number(error_ppm, 1, signed=True), cents=say.number(cents, 2, signed=True))


class CalibrationMenu(ListScreen):
    title_key = "calibration"

    def rows(self, say: Words) -> Sequence[Row]:
        name = self.box.mic.status.name
        error_ppm = self.box.settings.clock_error_ppm(name)
        rows = [Row("status", name or say("input"), value=clock_error_text(say, error_ppm))]
        for hz in _TONES_HZ:
            start = partial(self._start, hz)
            rows.append(Row(f"tone:{hz}", say("against_tone", hz=hz), start, say("against_tone.hint"), icon="right"))
        rows.append(
            Row("clock", say("against_clock"), partial(self._start, None), say("against_clock.hint"), icon="right")
        )
        if error_ppm is not None:
            rows.append(Row("forget", say("forget"), partial(self.box.settings.store_clock_error, name, None)))
        return rows

    def _start(self, tone_hz: int | None) -> None:
        parts = self.box.source, self.box.listener, self.box.settings
        if tone_hz:
            calibration: Calibration = ToneCalibration(*parts, tone_hz)
        else:
            calibration = ClockCalibration(*parts, synchronised=self.box.system.clock_is_synchronised())
        self.navigator.open(CalibrationScreen(self.navigator, calibration, tone_hz))


class CalibrationScreen(Screen):
    def __init__(self, navigator: Navigator, calibration: Calibration, tone_hz: int | None) -> None:
        super().__init__(navigator)
        self._calibration = self.doing = calibration
        self._tone_hz = tone_hz

    def picture_key(self) -> Hashable:
        return (self._calibration.state, round(self._calibration.progress, 2))

    def draw(self, canvas: Canvas, area: Area) -> None:
        say, state = canvas.say, self._calibration.state
        _, body = widgets.title_bar(canvas, area, say("calibration"), self.navigator.back)
        canvas.panel(body)
        message, result = body.inset(30, 20).bands(3, 2)
        key = f"calibration.{state}" if state != "running" else "play_tone" if self._tone_hz else "counting_samples"
        canvas.text(say(key, hz=self._tone_hz), message, 26, lines=4)
        if state == "running":
            widgets.bar(canvas, result.middle(result.width, 14), self._calibration.progress, canvas.theme.accent)
        elif state == "done":
            error = clock_error_text(say, self.box.settings.clock_error_ppm(self.box.mic.status.name))
            canvas.text(error, result, 36, canvas.theme.in_tune, bold=True)
