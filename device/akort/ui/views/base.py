"""What every display is."""

from collections.abc import Hashable
from typing import ClassVar

from akort.box.activity import Activity
from akort.box.listener import METER_FLOOR_DB
from akort.ui.area import Area
from akort.ui.canvas import Canvas
from akort.ui.screen import Navigator


class View:
    """Made afresh whenever it is chosen, or the pack changes."""

    key: ClassVar[str]
    icon: ClassVar[str]
    wide: ClassVar[bool] = False
    """Whether it takes the reading's place too."""

    def __init__(self, navigator: Navigator) -> None:
        self.navigator = navigator
        self.box = navigator.box
        self.activity = Activity()

    def draw(self, canvas: Canvas, area: Area) -> None:
        """Draw on the panel that fills `area`."""
        raise NotImplementedError

    def is_moving(self) -> bool:
        """Whether the next frame will differ from the last. A still display costs nothing."""
        return self.box.tuner.sounding

    def picture_key(self) -> Hashable:
        """All that the picture depends on, for a display that seldom changes; otherwise none."""
        return None

    def hears_anything(self) -> bool:
        return self.box.tuner.sounding or self.box.listener.level_db > METER_FLOOR_DB + 20
