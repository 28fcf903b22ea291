"""One large strobe dial for the target."""

from akort.ui.area import Area
from akort.ui.canvas import Canvas
from akort.ui.screen import Navigator
from akort.ui.strobe import Strobe
from akort.ui.views.base import View


class StrobeView(View):
    key = "strobe"
    icon = "dial"

    def __init__(self, navigator: Navigator) -> None:
        super().__init__(navigator)
        self.strobe = Strobe(self.box)

    def draw(self, canvas: Canvas, area: Area) -> None:
        self.strobe.draw_dial(canvas, area, self.box.tuner)
