"""Painting from a table of colours: each pixel's place in the table is worked out once, and a frame is one look-up."""

from functools import lru_cache

import numpy as np
import pygame

from akort.dsp.arrays import Floats, Ints
from akort.ui.canvas import Canvas
from akort.ui.theme import Colour


@lru_cache(maxsize=6)
def _scratch(size_px: tuple[int, int]) -> pygame.Surface:
    return pygame.Surface(size_px, depth=32, masks=(0xFF0000, 0xFF00, 0xFF, 0))


def polar(size_px: int) -> tuple[Floats, Floats]:
    """For each pixel of a square, by row: its distance from the centre, and its turns clockwise from the top."""
    offset = np.arange(size_px) - (size_px - 1) / 2
    return np.hypot(offset[:, None], offset), np.arctan2(offset, -offset[:, None]) / (2 * np.pi) % 1


def packed(ground: Colour, colours: Floats, share: Floats) -> Ints:
    """Pixel values for `share` of each colour laid on `ground`. The last axis of `colours` is red, green, blue."""
    share, reach = share.astype(np.float32, copy=False), (colours - np.array(ground)).astype(np.float32)
    red, green, blue = ((share * reach[..., i] + ground[i]).astype(np.int32) for i in range(3))
    pixels: Ints = red << 16 | green << 8 | blue
    return pixels


def paint(canvas: Canvas, centre_px: tuple[int, int], places: Ints, table: Ints) -> None:
    surface = _scratch((places.shape[1], places.shape[0]))
    np.take(table.ravel(), places, out=pygame.surfarray.pixels2d(surface).T.view(np.int32), mode="clip")
    canvas.surface.blit(surface, surface.get_rect(center=centre_px))
