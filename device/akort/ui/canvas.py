"""One frame's drawing surface, measured in points. It also collects what can be tapped."""

from collections.abc import Callable, Hashable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Literal, NamedTuple, TypeAlias

import numpy as np
import pygame

from akort.dsp.arrays import Floats
from akort.files.names import without_steering
from akort.ui import lettering
from akort.ui.area import Area
from akort.ui.icons import icon_surface
from akort.ui.scroll import ListPlace
from akort.ui.theme import RADIUS, Colour, Theme
from akort.ui.words import Words

Point: TypeAlias = tuple[float, float]
Action: TypeAlias = Callable[[], object]
Painter: TypeAlias = Callable[["Canvas", Area], object]
Align: TypeAlias = Literal["left", "centre", "right"]

SMALLEST_TEXT = 13


@dataclass(frozen=True)
class Target:
    """Something to tap or, with `drag`, to slide along: that gets the share of the width, 0 to 1."""

    area: Area
    name: str
    tap: Action | None = None
    drag: Callable[[float], object] | None = None


class Written(NamedTuple):
    """A record of drawn text, by which the layout is tested."""

    text: str
    area: Area
    cut_short: bool


class _Kept(NamedTuple):
    targets: list[Target]
    written: list[Written]
    copy: pygame.Surface | None


def scale_for(size_px: tuple[int, int]) -> float:
    """Pixels to the point. A small screen gets a tighter layout, not smaller buttons."""
    width, height = size_px
    return max(min(width / 800, height / 480), min(width / 480, height / 320, 1.0))


class Canvas:
    def __init__(self, surface: pygame.Surface, theme: Theme, words: Words, previous: "Canvas | None" = None) -> None:
        """With `previous`, the surface still holds that frame, and everything must be drawn through `keep`."""
        self.surface = surface
        self.theme = theme
        self.say = words
        self.scale = scale_for(surface.get_size())
        self.area = Area(0, 0, surface.get_width() / self.scale, surface.get_height() / self.scale)
        self.compact = self.area.width < 700 or self.area.height < 440
        self.targets: list[Target] = []
        self.written: list[Written] = []
        self.lists: list[ListPlace] = []
        self._kept: dict[Hashable, _Kept] = {}
        self._kept_before: dict[Hashable, _Kept] = previous._kept if previous else {}
        if previous is None:
            surface.fill(theme.background)

    def keep(self, area: Area, key: Hashable, draw: Painter, *, drawn_over: bool = False) -> None:
        """Clear and draw a region, unless the last frame drew it with the same `key`. None always draws.

        A region that is `drawn_over` is the still ground of a moving picture: it is not cleared, and a copy
        of it is put back for each frame, with a margin for the edges of its lines.
        """
        rect = self.pixels(area.inset(-2 * drawn_over)).clip(self.surface.get_rect())
        if key is not None and (kept := self._kept_before.get((area, key))):
            self.targets += kept.targets
            self.written += kept.written
            if kept.copy:
                self.surface.blit(kept.copy, rect)
        else:
            targets, written = len(self.targets), len(self.written)
            if not drawn_over:
                self.surface.fill(self.theme.background, rect)
            draw(self, area)
            copy = self.surface.subsurface(rect).copy() if drawn_over else None
            kept = _Kept(self.targets[targets:], self.written[written:], copy)
        self._kept[area, key] = kept

    @contextmanager
    def scrolling(self, place: ListPlace) -> Iterator[None]:
        """What is drawn meanwhile is a list that a finger can drag, and is cut off at the list's ends."""
        self.lists.append(place)
        targets, written, area = len(self.targets), len(self.written), place.area
        self.surface.set_clip(self.pixels(area))
        try:
            yield
        finally:
            self.surface.set_clip(None)
        seen = (target for target in self.targets[targets:] if target.area.overlaps(area))
        self.targets[targets:] = [replace(target, area=target.area.within(area)) for target in seen]
        self.written[written:] = [text for text in self.written[written:] if area.holds(text.area.centre)]

    def pixels(self, area: Area) -> pygame.Rect:
        left, top = round(area.x * self.scale), round(area.y * self.scale)
        return pygame.Rect(left, top, round(area.right * self.scale) - left, round(area.bottom * self.scale) - top)

    def on_tap(self, area: Area, name: str, action: Action) -> None:
        self.targets.append(Target(area, name, action))

    def fill(self, area: Area, colour: Colour) -> None:
        self.surface.fill(colour, self.pixels(area))

    def panel(self, area: Area, colour: Colour | None = None, radius: float = RADIUS) -> None:
        """A filled rectangle with smooth round corners."""
        colour = colour or self.theme.panel
        rect = self.pixels(area)
        reach = int(min(radius * self.scale, rect.width / 2, rect.height / 2))
        self.surface.fill(colour, rect.inflate(0, -2 * reach))
        if reach > 0:
            for top in (rect.top, rect.bottom - reach):
                self.surface.fill(colour, (rect.left + reach, top, rect.width - 2 * reach, reach))
            self._corners(rect, _disc(reach, colour, 0))

    def outline(self, area: Area, colour: Colour, width: float = 2, radius: float = RADIUS) -> None:
        rect, line = self.pixels(area), max(1, round(width * self.scale))
        reach = int(min(radius * self.scale, rect.width / 2, rect.height / 2))
        for top in (rect.top, rect.bottom - line):
            self.surface.fill(colour, (rect.left + reach, top, rect.width - 2 * reach, line))
        for left in (rect.left, rect.right - line):
            self.surface.fill(colour, (left, rect.top + reach, line, rect.height - 2 * reach))
        self._corners(rect, _disc(reach, colour, line))

    def dot(self, centre: Point, radius: float, colour: Colour, line: float = 0) -> None:
        reach = max(1, round(radius * self.scale))
        place = (round(centre[0] * self.scale) - reach, round(centre[1] * self.scale) - reach)
        self.surface.blit(_disc(reach, colour, round(line * self.scale)), place)

    def icon(self, name: str, centre: Point, size: float, colour: Colour) -> None:
        image = icon_surface(name, round(size * self.scale), colour)
        self.surface.blit(image, image.get_rect(center=(round(centre[0] * self.scale), round(centre[1] * self.scale))))

    def curve(
        self, xs: Floats | Sequence[float], ys: Floats | Sequence[float], colour: Colour, width: float = 2
    ) -> None:
        """A smooth line through the points."""
        if len(xs) < 2:
            return
        points = np.array((xs, ys)).T * self.scale
        thickness = max(1, round(width * self.scale))
        if thickness == 1:
            pygame.draw.aalines(self.surface, colour, False, points.tolist())
            return
        pygame.draw.lines(self.surface, colour, False, points.tolist(), thickness)
        # Smooth edges are laid along both sides of the hard line.
        along = np.concatenate((points[1:], points[-1:])) - np.concatenate((points[:1], points[:-1]))
        side = along[:, ::-1] * (1, -1) * ((thickness - 1) * 0.6 / (np.hypot(*along.T)[:, None] + 1e-9))
        for edge in (points + side, points - side):
            pygame.draw.aalines(self.surface, colour, False, edge.tolist())

    def shape(self, xs: Floats | Sequence[float], ys: Floats | Sequence[float], colour: Colour) -> None:
        """A filled polygon."""
        pygame.draw.polygon(self.surface, colour, (np.column_stack((xs, ys)) * self.scale).tolist())

    def text(
        self,
        text: str,
        area: Area,
        size: float,
        colour: Colour | None = None,
        *,
        align: Align = "centre",
        bold: bool = False,
        lines: int = 1,
    ) -> None:
        """Text in the middle of `area`'s height, wrapped and shrunk as far as it takes to fit."""
        if not text:
            return
        rect = self.pixels(area)
        least_px = round(max(min(size, SMALLEST_TEXT), 0.4 * min(size, area.height)) * self.scale)
        fitted = lettering.fit(text, rect.size, round(size * self.scale), least_px, bold, lines)
        for row, line in enumerate(fitted.lines):
            image = lettering.line_surface(line, fitted.size_px, bold, colour or self.theme.text)
            spare = rect.width - image.get_width()
            left = rect.left + {"left": 0, "centre": spare // 2, "right": spare}[align]
            middle = rect.centery + (row - (len(fitted.lines) - 1) / 2) * fitted.pitch_px
            self.surface.blit(image, (left, round(middle - image.get_height() / 2)))
            ink = (left, middle - fitted.size_px * 0.45, image.get_width(), fitted.size_px * 0.9)
            place = Area(*(value / self.scale for value in ink))
            self.written.append(Written(without_steering(line), place, fitted.cut_short))

    def _corners(self, rect: pygame.Rect, disc: pygame.Surface) -> None:
        reach = disc.get_width() // 2
        for left, from_x in ((rect.left, 0), (rect.right - reach, reach)):
            for top, from_y in ((rect.top, 0), (rect.bottom - reach, reach)):
                self.surface.blit(disc, (left, top), (from_x, from_y, reach, reach))


@lru_cache(maxsize=256)
def _disc(radius_px: int, colour: Colour, line_px: int) -> pygame.Surface:
    """An anti-aliased disc or, given a line width, ring."""
    disc = pygame.Surface((2 * radius_px, 2 * radius_px), pygame.SRCALPHA)
    disc.fill(colour)
    offset = np.arange(2 * radius_px) - radius_px + 0.5
    depth = radius_px - np.hypot(offset[:, None], offset)
    cover = np.minimum(depth, line_px - depth if line_px else depth) + 0.5
    if radius_px:
        pygame.surfarray.pixels_alpha(disc)[:] = 255 * np.clip(cover, 0, 1)
    return disc
