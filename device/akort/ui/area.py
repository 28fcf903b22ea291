"""Rectangles in points, and cutting them up."""

from typing import NamedTuple

from akort.ui.theme import GAP


class Area(NamedTuple):
    x: float
    y: float
    width: float
    height: float

    @property
    def right(self) -> float:
        return self.x + self.width

    @property
    def bottom(self) -> float:
        return self.y + self.height

    @property
    def centre(self) -> tuple[float, float]:
        return self.x + self.width / 2, self.y + self.height / 2

    def holds(self, point: tuple[float, float]) -> bool:
        return self.x <= point[0] < self.right and self.y <= point[1] < self.bottom

    def overlaps(self, other: "Area") -> bool:
        return self.x < other.right and other.x < self.right and self.y < other.bottom and other.y < self.bottom

    def within(self, other: "Area") -> "Area":
        """The part of it that lies in one that it overlaps."""
        x, y = max(self.x, other.x), max(self.y, other.y)
        return Area(x, y, min(self.right, other.right) - x, min(self.bottom, other.bottom) - y)

    def inset(self, across: float, down: float | None = None) -> "Area":
        down = across if down is None else down
        return Area(self.x + across, self.y + down, self.width - 2 * across, self.height - 2 * down)

    def middle(self, width: float, height: float) -> "Area":
        return self.inset((self.width - width) / 2, (self.height - height) / 2)

    def square(self) -> "Area":
        side = min(self.width, self.height)
        return self.middle(side, side)

    # Each cut returns the piece that was asked for, then the rest.

    def cut_top(self, height: float, gap: float = GAP) -> tuple["Area", "Area"]:
        return self._replace(height=height), Area(self.x, self.y + height + gap, self.width, self.height - height - gap)

    def cut_bottom(self, height: float, gap: float = GAP) -> tuple["Area", "Area"]:
        rest, piece = self.cut_top(self.height - height - gap, gap)
        return piece, rest

    def cut_left(self, width: float, gap: float = GAP) -> tuple["Area", "Area"]:
        return self._replace(width=width), Area(self.x + width + gap, self.y, self.width - width - gap, self.height)

    def cut_right(self, width: float, gap: float = GAP) -> tuple["Area", "Area"]:
        rest, piece = self.cut_left(self.width - width - gap, gap)
        return piece, rest

    def columns(self, count: int, gap: float = GAP) -> list["Area"]:
        width = (self.width - gap * (count - 1)) / count
        return [Area(self.x + i * (width + gap), self.y, width, self.height) for i in range(count)]

    def rows(self, count: int, gap: float = GAP) -> list["Area"]:
        height = (self.height - gap * (count - 1)) / count
        return [Area(self.x, self.y + i * (height + gap), self.width, height) for i in range(count)]

    def grid(self, columns: int, rows: int, gap: float = GAP) -> list["Area"]:
        return [cell for row in self.rows(rows, gap) for cell in row.columns(columns, gap)]

    def bands(self, *shares: float) -> list["Area"]:
        """Rows whose heights are in these proportions, with no gaps."""
        unit = self.height / sum(shares)
        return [
            Area(self.x, self.y + unit * sum(shares[:i]), self.width, unit * share) for i, share in enumerate(shares)
        ]
