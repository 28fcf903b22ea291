"""The knob's place on the screen. It goes round all that can be tapped, and row by row through a list."""

from collections.abc import Callable

from akort.ui.canvas import Canvas
from akort.ui.scroll import ListPlace


class Focus:
    def __init__(self, redrawn: Callable[[], Canvas]) -> None:
        """`redrawn` draws the screen afresh, once a list has been moved."""
        self.name: str | None = None
        self._redrawn = redrawn

    def select(self, canvas: Canvas) -> None:
        """With nothing in focus, the first push only takes it."""
        if tap := next((target.tap for target in canvas.targets if target.name == self.name), None):
            tap()
        else:
            self.step(canvas, 1)

    def step(self, canvas: Canvas, by: int) -> None:
        lists, names = [each for each in canvas.lists if not each.sideways], _names(canvas)[::by]
        if self.name not in names:
            self.name = next(iter(names), None)
            return
        for each in lists:
            if self.name in _names(canvas, each)[::by][-1:]:
                canvas, moved = self._scroll_on(canvas, each, by)
                if moved:
                    return
        if beyond := names[names.index(self.name) + 1 :]:
            self.name = beyond[0]
        if not beyond or self.name not in _names(canvas):
            for each in lists:  # going round, it meets each list at the other end
                each.scroll.go_to(0 if by > 0 else each.scroll.last)
            self.name = next(iter(_names(self._redrawn() if lists else canvas)[::by]), None)

    def _scroll_on(self, canvas: Canvas, place: ListPlace, by: int) -> tuple[Canvas, bool]:
        """To the next row that can be chosen, if there is one."""
        while 0 <= place.scroll.first + by <= place.scroll.last:
            place.scroll.go_to(place.scroll.first + by)
            names = _names(canvas := self._redrawn(), place)[::by]
            if beyond := names[names.index(self.name) + 1 :] if self.name in names else names:
                self.name = beyond[0]
                return canvas, True
        return canvas, False


def _names(canvas: Canvas, within: ListPlace | None = None) -> list[str]:
    tappable = (target for target in canvas.targets if target.tap)
    return list(dict.fromkeys(each.name for each in tappable if not within or within.area.holds(each.area.centre)))
