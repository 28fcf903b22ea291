"""What every display is."""

from typing import ClassVar

from akort.modes.box import Box
from akort.ui.area import Area
from akort.ui.canvas import Canvas


class View:
    key: ClassVar[str]
    icon: ClassVar[str]

    def __init__(self, box: Box) -> None:
        self.box = box

    def draw(self, canvas: Canvas, area: Area) -> None:
        """Draw on the panel that fills `area`."""
        raise NotImplementedError

    def is_moving(self) -> bool:
        """Whether the next frame will differ from the last. A still display costs nothing."""
        return self.box.tuner.sounding
