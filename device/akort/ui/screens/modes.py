"""The modes in the menu, by the key that names each one's text and icon."""

from collections.abc import Callable

from akort.ui.screen import Navigator, Screen
from akort.ui.screens.ensemble.rehearsal import RehearsalScreen
from akort.ui.screens.frets.workshop import WorkshopScreen
from akort.ui.screens.kanun.courses import CoursesScreen
from akort.ui.screens.recorder import RecorderScreen
from akort.ui.screens.usul.practice import UsulsScreen

MODES: dict[str, Callable[[Navigator], Screen]] = {
    "kanun": CoursesScreen,
    "frets": WorkshopScreen,
    "ensemble": RehearsalScreen,
    "usul": UsulsScreen,
    "record": RecorderScreen,
}
