"""One touch, from landing to lifting: a tap, a slide along a slider, a drag of a list, or a swipe."""

import math
from collections import deque
from collections.abc import Sequence

from akort.ui.canvas import Point, Target
from akort.ui.controls import Control
from akort.ui.scroll import ListPlace

# A finger rolls by a millimetre or two as it taps. A list takes over sooner, since it must not seem to stick.
_TAP_POINTS, _LIST_POINTS = 24, 12
_SWIPE_POINTS = 60
_FLICK_S = 0.1  # the speed at lifting is that of so long before


class Finger:
    def __init__(self, point: Point, targets: Sequence[Target], lists: Sequence[ListPlace]) -> None:
        self.target = next((target for target in reversed(targets) if target.area.holds(point)), None)
        """What it is pressing, until it strays."""
        self._start = self._followed = point
        self._list = next((each for each in lists if each.area.holds(point)), None)
        self._trail: deque[tuple[float, float]] = deque(maxlen=64)
        if self._list and self._list.scroll.is_flying:
            self._list.scroll.drag(0)
            self.target = None

    def move(self, point: Point, now_s: float) -> None:
        self._follow(point)
        if self._list and self._list.scroll.held:
            self._trail.append((now_s, self._items(point)))

    def lift(self, point: Point, now_s: float) -> Control | None:
        """Taps what it is still pressing. Gives the control that it stands for, if it was a swipe."""
        self._follow(point)
        across, down = point[0] - self._start[0], point[1] - self._start[1]
        if self._list and self._list.scroll.held:
            recent = [(t_s, items) for t_s, items in self._trail if 0 < now_s - t_s <= _FLICK_S]
            speed = (self._items(point) - recent[0][1]) / (now_s - recent[0][0]) if recent else 0.0
            self._list.scroll.release(speed)
        elif self.target:
            if self.target.tap:
                self.target.tap()
        elif abs(across) > max(_SWIPE_POINTS, abs(down)):
            return Control.LEFT if across > 0 else Control.RIGHT
        elif abs(down) > _SWIPE_POINTS:
            return Control.UP if down > 0 else Control.DOWN
        return None

    def cancel(self) -> None:
        """Another finger has landed, or another screen has come up."""
        if self._list:
            self._list.scroll.release()

    def _follow(self, point: Point) -> None:
        if self.target and self.target.drag:
            area = self.target.area
            self.target.drag(min(max((point[0] - area.x) / area.width, 0), 1))
        elif self._list and (self._list.scroll.held or abs(self._items(point)) * self._list.pitch > _LIST_POINTS):
            self._list.scroll.drag(self._items(point) - self._items(self._followed))
            self.target, self._followed = None, point
        elif math.dist(point, self._start) > _TAP_POINTS:
            self.target = None

    def _items(self, point: Point) -> float:
        """By how many a finger at this point has moved its list on."""
        assert self._list
        axis = 0 if self._list.sideways else 1
        return (self._start[axis] - point[axis]) / self._list.pitch
