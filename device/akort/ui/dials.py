"""Strobe dials: concentric rings of light and dark, each turned on its own.

Each pixel's ring and place within its pattern is worked out once. A frame then costs one small table of
colours and one look-up, whatever the angles are.
"""

from collections.abc import Sequence
from functools import lru_cache

import numpy as np
import pygame

from akort.dsp.arrays import Floats, Ints
from akort.ui.area import Area
from akort.ui.canvas import Canvas
from akort.ui.theme import Colour

_PHASES = 256
_EDGE_LEVELS = 5
_RING_SHARE = 0.86  # of its lane; the rest parts it from the next


@lru_cache(maxsize=6)
def _layout(size_px: int, segments: tuple[int, ...], hub: float) -> tuple[Ints, Floats, pygame.Surface]:
    """For each pixel, its place in the table; each ring's pattern length in pixels; and a scratch surface."""
    offset = np.arange(size_px) - (size_px - 1) / 2
    radius = np.hypot(offset[:, None], offset)
    lane_px = (size_px / 2 - 1) * (1 - hub) / len(segments)
    lanes = (radius - (size_px / 2 - 1) * hub) / lane_px
    ring = np.clip(lanes, 0, len(segments) - 1).astype(int)
    depth_px = (_RING_SHARE / 2 - np.abs(lanes - ring - 0.5)) * lane_px
    level = np.rint(np.clip(depth_px + 0.5, 0, 1) * (_EDGE_LEVELS - 1)).astype(int)
    turns = np.arctan2(offset, -offset[:, None]) / (2 * np.pi)  # clockwise from the top; rows are y
    phase = (turns * np.array(segments)[ring] * _PHASES).astype(int) % _PHASES
    places = np.where(level > 0, (ring * _EDGE_LEVELS + level) * _PHASES + phase, 0)
    middles_px = (size_px / 2 - 1) * hub + (np.arange(len(segments)) + 0.5) * lane_px
    return places, 2 * np.pi * middles_px / segments, pygame.Surface((size_px, size_px), depth=32)


def draw_dial(
    canvas: Canvas,
    area: Area,
    segments: tuple[int, ...],
    turns: Sequence[float] | Floats,
    colours: Sequence[Colour] | Floats,
    blur: Sequence[float] | Floats,
    hub: float,
) -> None:
    """Rings from the inside out, on a panel's colour, each with its count of segments, angle and colour.

    `blur` is how many turns a ring makes between frames. It is smeared by that much, as the eye would
    see it, so a fast ring greys out and never seems to run backwards.
    """
    rect = canvas.pixels(area)
    places, pattern_px, surface = _layout(min(rect.size), segments, hub)
    counts = np.array(segments)[:, None]
    phase = (np.arange(_PHASES) + 0.5) / _PHASES - np.array(turns)[:, None] * counts
    smear = np.abs(np.array(blur))[:, None] * counts
    lit = (np.abs(phase % 1 - 0.5) - 0.25) / np.maximum(1.2 / pattern_px[:, None], smear)
    lit = 0.5 + np.clip(lit, -0.5, 0.5) * np.clip((0.48 - smear) * 5, 0, 1)

    ground = np.array(canvas.theme.panel, dtype=np.float32)
    share = ((0.1 + 0.9 * lit)[:, None, :] * np.linspace(0, 1, _EDGE_LEVELS)[:, None]).astype(np.float32)
    table = np.zeros(share.shape, dtype=np.uint32)
    reach = np.array(colours, dtype=np.float32) - ground
    for channel, shift in enumerate(surface.get_shifts()[:3]):
        table |= (share * reach[:, channel, None, None] + ground[channel]).astype(np.uint32) << np.uint32(shift)
    pixels = pygame.surfarray.pixels2d(surface)
    np.take(table.ravel(), places, out=pixels.T, mode="wrap")
    del pixels  # unlocks the surface
    canvas.surface.blit(surface, surface.get_rect(center=rect.center))
