"""Strobe dials: concentric rings of light and dark, each turned on its own."""

from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from akort.dsp.arrays import Floats, Ints
from akort.ui.area import Area
from akort.ui.canvas import Canvas
from akort.ui.raster import packed, paint, polar

_EDGE_LEVELS = np.linspace(0, 1, 5, dtype=np.float32)
_RING_SHARE = 0.86  # of its lane; the rest parts it from the next
_DARK_SHARE = 0.12


@lru_cache(maxsize=4)
def _layout(size_px: int, segments: tuple[int, ...], hub: float) -> tuple[Ints, int, Floats]:
    """Each pixel's place in a table of (ring, edge level, phase); the count of phases; and a pixel in patterns."""
    phases = 256 if size_px > 160 else 48
    radius, turns = polar(size_px)
    lane_px = (size_px / 2 - 1) * (1 - hub) / len(segments)
    lanes = (radius - (size_px / 2 - 1) * hub) / lane_px
    ring = np.clip(lanes, 0, len(segments) - 1).astype(int)
    depth_px = (_RING_SHARE / 2 - np.abs(lanes - ring - 0.5)) * lane_px
    level = np.rint(np.clip(depth_px + 0.5, 0, 1) * (len(_EDGE_LEVELS) - 1)).astype(int)
    phase = (turns * np.array(segments)[ring] * phases).astype(int) % phases
    places = np.where(level > 0, (ring * len(_EDGE_LEVELS) + level) * phases + phase, 0)
    middles_px = (size_px / 2 - 1) * hub + (np.arange(len(segments)) + 0.5) * lane_px
    return places, phases, segments / (2 * np.pi * middles_px)


def light(phase: Floats, pixel: Floats, smear: Floats) -> Floats:
    """The share of its colour that a pattern has. A pixel's width and the smear are counted in patterns too."""
    lit = (np.abs(phase - np.floor(phase) - 0.5) - 0.25) / np.maximum(1.2 * pixel, smear)
    share: Floats = 0.5 + np.clip(lit, -0.5, 0.5) * np.clip((0.25 - smear) * 12, 0, 1)
    return _DARK_SHARE + (1 - _DARK_SHARE) * share


def draw_dials(
    canvas: Canvas,
    areas: Sequence[Area],
    segments: tuple[int, ...],
    hub: float,
    turns: Floats,
    steps: Floats,
    colours: Floats,
) -> None:
    """Equal dials on a panel. The arrays are shaped (dials, rings), with rings from the inside out.

    `steps` is how many turns each ring made since the last frame. It is smeared accordingly, as the eye
    would see it, so a fast ring greys out and never seems to run backwards.
    """
    places, phases, pixel = _layout(int(min(areas[0][2:]) * canvas.scale), segments, hub)
    phase = (np.arange(phases) + 0.5) / phases - (turns * segments)[..., None]
    smear = (np.abs(steps) * segments / 2)[..., None]
    share = light(phase, pixel[:, None], smear).astype(np.float32)[..., None, :] * _EDGE_LEVELS[:, None]
    for area, table in zip(areas, packed(canvas.theme.panel, colours[..., None, None, :], share), strict=True):
        paint(canvas, canvas.pixels(area).center, places, table)
