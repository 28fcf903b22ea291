"""The modes in the menu, by the key that names each one's text and icon."""

from collections.abc import Callable

from akort.ui.screen import Navigator, Screen
from akort.ui.screens.chromatic import ChromaticScreen
from akort.ui.screens.ensemble.rehearsal import RehearsalScreen
from akort.ui.screens.frets.workshop import WorkshopScreen
from akort.ui.screens.kanun.courses import CoursesScreen
from akort.ui.screens.recorder import RecorderScreen
from akort.ui.screens.usul.practice import UsulsScreen

MODES: dict[str, Callable[[Navigator], Screen]] = {
    "chromatic": ChromaticScreen,
    "kanun": CoursesScreen,
    "frets": WorkshopScreen,
    "ensemble": RehearsalScreen,
    "usul": UsulsScreen,
    "record": RecorderScreen,
}


def enter(navigator: Navigator, key: str) -> None:
    """A mode lies straight over the tuner. Any other key leads to the tuner itself."""
    navigator.home()
    if key in MODES:
        navigator.open(MODES[key](navigator))
