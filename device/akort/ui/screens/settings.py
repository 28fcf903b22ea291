"""The settings menus, built from the settings' own definitions."""

from collections.abc import Hashable, Sequence
from functools import partial
from typing import Any

from akort.box import settings as keys
from akort.box.settings import Setting
from akort.drivers.audio.ports import Device
from akort.music.ahenks import ahenk_by_id
from akort.ui import widgets
from akort.ui.area import Area
from akort.ui.canvas import Canvas
from akort.ui.screen import Navigator, Screen
from akort.ui.screens.calibration import CalibrationMenu, clock_error_text
from akort.ui.screens.dialogs import confirm
from akort.ui.screens.doctor import DoctorScreen
from akort.ui.screens.lists import ChoiceScreen, ListScreen
from akort.ui.screens.sound import SoundScreen
from akort.ui.screens.stick import StickScreen
from akort.ui.theme import GAP, TOUCH
from akort.ui.widgets import Row
from akort.ui.words import Words


def setting_row(navigator: Navigator, say: Words, setting: Setting[Any]) -> Row:
    """A row that shows a setting, and opens its choices."""
    settings = navigator.box.settings

    def label(say: Words, value: Any) -> str:
        if setting is keys.AHENK:
            return ahenk.name if (ahenk := ahenk_by_id(value)) else say("as_recorded")
        if isinstance(value, str):
            return say(f"{setting.key}.{value}" if value else "as_recorded")
        return say(f"{setting.key}.value", value=say.number(value))

    def choose() -> None:
        store = partial(settings.__setitem__, setting)
        navigator.open(ChoiceScreen(navigator, setting.key, setting.choices, settings[setting], label, store))

    return Row(setting.key, say(setting.key), choose, value=label(say, settings[setting]), icon="right")


class SettingsScreen(ListScreen):
    title_key = "settings"

    def rows(self, say: Words) -> Sequence[Row]:
        shown = (
            keys.AHENK,
            keys.REFERENCE_HZ,
            keys.REGISTER,
            keys.FILL_IN,
            keys.TOLERANCE_CENTS,
            keys.UNIT,
            keys.CENTS_PER_TURN,
            keys.BRIGHTNESS,
            keys.THEME,
            keys.ROTATION,
            keys.LANGUAGE,
        )
        devices = Row(
            "devices", say("devices"), partial(self.navigator.open, DevicesScreen(self.navigator)), icon="right"
        )
        error = clock_error_text(say, self.box.settings.clock_error_ppm(self.box.mic.status.name))
        calibrate = partial(self.navigator.open, CalibrationMenu(self.navigator))
        calibration = Row("calibration", say("calibration"), calibrate, value=error, icon="right")
        settings = [setting_row(self.navigator, say, setting) for setting in shown]
        rows = [
            devices,
            self.link("stick", say, StickScreen),
            *settings,
            self.link("headphones", say, SoundScreen),
            calibration,
            self.link("doctor", say, DoctorScreen),
        ]
        power = Row("power", say("power"), partial(confirm, self.navigator, "power.question", self.box.power_off))
        return [*rows, power] if self.box.system.is_pi else rows


class DevicesScreen(Screen):
    def picture_key(self) -> Hashable:
        listener = self.box.listener
        return (round(listener.level_db), listener.clipping, self.box.mic.status, self.box.output.status)

    def draw(self, canvas: Canvas, area: Area) -> None:
        say, listener = canvas.say, self.box.listener
        _, body = widgets.title_bar(canvas, area, say("devices"), self.navigator.back)
        for setting, device in ((keys.INPUT, self.box.mic), (keys.OUTPUT, self.box.output)):
            place, body = body.cut_top(TOUCH if canvas.compact else 72, 4)
            widgets.row(canvas, place, self._device_row(say, setting, device))

        body = body._replace(height=min(body.height, 150))
        canvas.panel(body)
        heading, meter, advice = body.inset(16, GAP).bands(3, 2, 4)
        canvas.text(say("input_level"), heading, 21, align="left", bold=True)
        canvas.text(f"{say.number(listener.level_db, 0)} dB", heading, 19, canvas.theme.quiet, align="right")
        widgets.level_meter(canvas, meter.middle(meter.width, 14), listener)
        key, colour = ("clipping", canvas.theme.warning) if listener.clipping else ("level_hint", canvas.theme.quiet)
        canvas.text(say(key), advice, 17, colour, align="left", lines=2)

    def _device_row(self, say: Words, setting: Setting[str], device: Device) -> Row:
        settings, status = self.box.settings, device.status

        def label(say: Words, name: str) -> str:
            return name or say("automatic")

        def choose() -> None:
            names = list(dict.fromkeys(("", *device.status.choices, settings[setting])))
            store = partial(settings.__setitem__, setting)
            self.navigator.open(ChoiceScreen(self.navigator, setting.key, names, settings[setting], label, store))

        detail = say(f"device.{status.state}", name=status.name, khz=say.number(status.rate_hz / 1000))
        icon = "warning" if status.state == "missing" else "right"
        return Row(setting.key, say(setting.key), choose, detail, label(say, settings[setting]), icon)
