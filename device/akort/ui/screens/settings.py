"""The settings menus, built from the settings' own definitions."""

from collections.abc import Sequence
from functools import partial
from typing import Any

from akort.box import settings as keys
from akort.box.settings import Setting
from akort.ui.screen import Navigator
from akort.ui.screens.calibration import CalibrationMenu, clock_error_text
from akort.ui.screens.devices import DevicesScreen
from akort.ui.screens.dialogs import confirm
from akort.ui.screens.doctor import DoctorScreen
from akort.ui.screens.lists import ChoiceScreen, ListScreen
from akort.ui.screens.pack_pitch import pack_pitch_rows
from akort.ui.screens.pitch import pitch_row
from akort.ui.screens.sound import SoundScreen
from akort.ui.screens.stick import StickScreen
from akort.ui.widgets import Row
from akort.ui.words import Words


def setting_row(navigator: Navigator, say: Words, setting: Setting[Any]) -> Row:
    """A row that shows a setting, and opens its choices. The reference pitch has a screen of its own."""
    if setting is keys.REFERENCE_HZ:
        return pitch_row(navigator, say)
    settings = navigator.box.settings

    def label(say: Words, value: Any) -> str:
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
            pitch_row(self.navigator, say),
            *pack_pitch_rows(self.navigator, say),
            *settings,
            self.link("headphones", say, SoundScreen),
            calibration,
            self.link("doctor", say, DoctorScreen),
        ]
        leaving = {"console": self.box.open_console, "power": self.box.power_off} if self.box.system.is_box else {}
        ask = partial(confirm, self.navigator)
        return [*rows, *(Row(key, say(key), partial(ask, f"{key}.question", act)) for key, act in leaving.items())]
