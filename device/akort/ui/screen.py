"""What every screen is, and the stack in which they lie."""

from collections.abc import Hashable
from typing import ClassVar

from akort.box.activity import Activity
from akort.box.box import Box
from akort.ui.area import Area
from akort.ui.canvas import Canvas
from akort.ui.controls import Control

_NO_ACTIVITY = Activity()


class Navigator:
    def __init__(self, box: Box) -> None:
        self.box = box
        self.stack: list[Screen] = []

    @property
    def top(self) -> "Screen":
        return self.stack[-1]

    def open(self, screen: "Screen") -> None:
        self.stack.append(screen)

    def back(self) -> None:
        """The screen at the bottom stays."""
        if len(self.stack) > 1:
            self.stack.pop().leave()
            self.top.resume()

    def back_to(self, screen: "Screen") -> None:
        while self.top is not screen and len(self.stack) > 1:
            self.back()

    def home(self) -> None:
        self.back_to(self.stack[0])


class Screen:
    """Drawn afresh for each frame from the box's state. What can be tapped is declared while drawing."""

    keeps_regions: ClassVar[bool] = False
    """Whether it draws all that changes through `Canvas.keep`, so that a frame can build on the last."""

    def __init__(self, navigator: Navigator) -> None:
        self.navigator = navigator
        self.box = navigator.box
        self.doing = _NO_ACTIVITY

    @property
    def activity(self) -> Activity:
        """What the box does while this screen is on top."""
        return self.doing

    def draw(self, canvas: Canvas, area: Area) -> None:
        raise NotImplementedError

    def control(self, control: Control) -> bool:
        """Act on a control, and say whether it was taken."""
        return False

    def picture_key(self) -> Hashable:
        """Whatever, besides the user's input, the picture depends on. It is redrawn when this changes."""
        return None

    def type(self, text: str) -> None:
        """Take text from a real keyboard."""

    def confirm(self) -> bool:
        """Act on Enter when nothing has the focus, and say whether it was taken."""
        return False

    def tick(self) -> None:
        """Called before each frame is drawn, for a screen that moves on by itself."""

    def resume(self) -> None:
        """The screen above it has been closed."""

    def leave(self) -> None:
        """The screen has been closed."""
