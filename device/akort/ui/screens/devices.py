"""Choosing the mic and the output, and setting the mic's gain."""

from collections.abc import Hashable, Sequence
from functools import partial

from akort.box import settings as keys
from akort.box.box import Box
from akort.box.settings import Setting
from akort.drivers.audio.names import is_pi_jack, plain_name
from akort.drivers.audio.ports import Device
from akort.drivers.audio.status import Gain
from akort.ui import widgets
from akort.ui.area import Area
from akort.ui.canvas import Canvas
from akort.ui.screen import Navigator, Screen
from akort.ui.screens.lists import ListScreen
from akort.ui.screens.sound import section
from akort.ui.theme import GAP, TOUCH
from akort.ui.widgets import Row
from akort.ui.words import Words


def device_label(say: Words, name: str, others: Sequence[str] = ()) -> str:
    if name in ("", "default"):
        return say("device.default" if name else "automatic")
    return say("device.jack") if is_pi_jack(name) else plain_name(name, others)


class DevicesScreen(Screen):
    def picture_key(self) -> Hashable:
        listener = self.box.listener
        return (round(listener.level_db), listener.clipping, self.box.mic.status, self.box.output.status)

    def draw(self, canvas: Canvas, area: Area) -> None:
        say, has_gain = canvas.say, self.box.mic.status.gain != Gain()
        place, body = widgets.title_bar(canvas, area, say("devices"), self.navigator.back, 150 * has_gain)
        if has_gain:
            widgets.button(canvas, place, "gain", self._open_gain, label=say("gain"))
        for setting, device in ((keys.INPUT, self.box.mic), (keys.OUTPUT, self.box.output)):
            place, body = body.cut_top(TOUCH if canvas.compact else 72, 4)
            widgets.row(canvas, place, self._device_row(say, setting, device))
        _draw_level(canvas, body._replace(height=min(body.height, 150)), self.box)

    def _open_gain(self) -> None:
        self.navigator.open(GainScreen(self.navigator))

    def _device_row(self, say: Words, setting: Setting[str], device: Device) -> Row:
        status, chosen = device.status, self.box.settings[setting]
        name, khz = device_label(say, status.name, status.choices), say.number(status.rate_hz / 1000)
        detail = say(
            "device.silent" if status.silent and status.state == "working" else f"device.{status.state}",
            name=name,
            khz=khz,
        )
        icon = "warning" if status.state == "missing" or status.silent else "right"
        choose = partial(self.navigator.open, DeviceChoiceScreen(self.navigator, setting, device))
        return Row(setting.key, say(setting.key), choose, detail, device_label(say, chosen, status.choices), icon)


class DeviceChoiceScreen(ListScreen):
    """Devices come and go while it is open."""

    def __init__(self, navigator: Navigator, setting: Setting[str], device: Device) -> None:
        super().__init__(navigator)
        self.title_key, self._setting, self._device = setting.key, setting, device

    def tick(self) -> None:
        self._device.look_again()

    def picture_key(self) -> Hashable:
        return self._device.status.choices

    def rows(self, say: Words) -> Sequence[Row]:
        chosen = self.box.settings[self._setting]
        names = list(dict.fromkeys(("", *self._device.status.choices, chosen)))
        return [
            Row(f"choice:{index}", device_label(say, name, names), partial(self._pick, name), selected=name == chosen)
            for index, name in enumerate(names)
        ]

    def _pick(self, name: str) -> None:
        self.navigator.back()
        self.box.settings[self._setting] = name


class GainScreen(Screen):
    """Only the controls that this mic has."""

    def picture_key(self) -> Hashable:
        return round(self.box.listener.level_db), self.box.listener.clipping, self.box.mic.status

    def draw(self, canvas: Canvas, area: Area) -> None:
        say, settings, mic = canvas.say, self.box.settings, self.box.mic.status
        _, body = widgets.title_bar(canvas, area, say("gain"), self.navigator.back)
        height = TOUCH + GAP if canvas.compact else 112
        if mic.gain.percent is not None:
            place, body = body.cut_top(height)
            wanted = settings.gain(mic.name).percent
            slider = section(canvas, place, say("gain.level"), say("gain.level.hint"))
            percent = mic.gain.percent if wanted is None else wanted
            widgets.slider(canvas, slider, "gain", percent, partial(settings.store_gain, mic.name))
        if mic.gain.automatic is not None:
            place, body = body.cut_top(height)
            switch = section(canvas, place, say("automatic_gain"), say("automatic_gain.hint"))
            labels = {choice: say(f"automatic_gain.{choice}") for choice in keys.AUTOMATIC_GAIN.choices}
            store = partial(settings.__setitem__, keys.AUTOMATIC_GAIN)
            widgets.segments(canvas, switch, "automatic_gain", labels, "on" if mic.gain.automatic else "off", store)
        _draw_level(canvas, body._replace(height=min(body.height, 150)), self.box)


def _draw_level(canvas: Canvas, area: Area, box: Box) -> None:
    say, listener, theme = canvas.say, box.listener, canvas.theme
    canvas.panel(area)
    heading, meter, advice = area.inset(16, GAP).bands(3, 2, 4)
    canvas.text(say("input_level"), heading, 21, align="left", bold=True)
    canvas.text(f"{say.number(listener.level_db, 0)} dB", heading, 19, theme.quiet, align="right")
    widgets.level_meter(canvas, meter.middle(meter.width, 14), listener)
    fault = "clipping" if listener.clipping else "doctor.mic.silent" if box.mic.status.silent else None
    canvas.text(say(fault or "level_hint"), advice, 17, theme.warning if fault else theme.quiet, align="left", lines=2)
