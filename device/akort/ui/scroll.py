"""Where a list stands. It follows a finger, glides on when flicked, and comes to rest on a whole item."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from akort.ui.area import Area

_GLIDE_S = 0.18  # a flick goes as far as it would in this time at full speed, slowing all the way
_AT_REST_ITEMS = 0.02  # about a point


class Scroll:
    """Everything is counted in items."""

    def __init__(self, first: int = 0) -> None:
        self.place = float(first)
        """Of the first item on show."""
        self.last = first
        """The furthest that `place` can go."""
        self.held = False
        self._goal = first

    @property
    def first(self) -> int:
        """Where it rests, or is about to."""
        return self._goal

    @property
    def is_flying(self) -> bool:
        """Whether it moves so fast that a touch is meant to stop it."""
        return abs(self._goal - self.place) > 0.5

    def fit(self, total: int, shown: int) -> None:
        self.last = max(total - shown, 0)
        self.place, self._goal = self._within(self.place), int(self._within(self._goal))

    def go_to(self, first: int) -> None:
        self.place = self._goal = int(self._within(first))

    def drag(self, by: float) -> None:
        self.held, self.place = True, self._within(self.place + by)
        self._goal = round(self.place)

    def release(self, items_per_s: float = 0.0) -> None:
        self.held, self._goal = False, round(self._within(self.place + items_per_s * _GLIDE_S))

    def glide(self, elapsed_s: float) -> bool:
        """Says whether it moved."""
        if self.held or self.place == self._goal:
            return False
        left = (self.place - self._goal) * math.exp(-elapsed_s / _GLIDE_S)
        self.place = self._goal + left * (abs(left) > _AT_REST_ITEMS)
        return True

    def _within(self, place: float) -> float:
        return min(max(place, 0), self.last)


class ListPlace(NamedTuple):
    """A list as it lies on the screen."""

    area: Area
    scroll: Scroll
    shown: int
    gap: float
    sideways: bool = False

    @property
    def pitch(self) -> float:
        """In points, from one item to the next."""
        return ((self.area.width if self.sideways else self.area.height) + self.gap) / self.shown

    def cells(self, total: int) -> Iterator[tuple[int, Area]]:
        """Each item that is at least partly on show, and its whole cell."""
        place, area, size = self.scroll.place, self.area, self.pitch - self.gap
        for index in range(math.floor(place), min(math.ceil(place) + self.shown, total)):
            along = (index - place) * self.pitch
            across, down = area._replace(x=area.x + along, width=size), area._replace(y=area.y + along, height=size)
            yield index, across if self.sideways else down
