"""A page of large buttons, each a picture over its name."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from akort.ui.area import Area
from akort.ui.canvas import Action, Canvas
from akort.ui.theme import blend

_HINTED_HEIGHT = 150


class Tile(NamedTuple):
    key: str
    """Names both the target and its phrase."""
    icon: str
    action: Action
    hint: str = ""
    """Shown where there is room."""
    chosen: bool = False


def draw_tiles(canvas: Canvas, area: Area, columns: int, tiles: Sequence[Tile]) -> None:
    theme = canvas.theme
    for cell, tile in zip(area.grid(columns, math.ceil(len(tiles) / columns), 6), tiles, strict=False):
        canvas.panel(cell, blend(theme.panel, theme.accent, 0.16 * tile.chosen))
        if tile.chosen:
            canvas.outline(cell, theme.accent)
        inner = cell.inset(6, cell.height * 0.07)
        if tile.hint and cell.height >= _HINTED_HEIGHT:
            hint, inner = inner.cut_bottom(46, 0)
            canvas.text(tile.hint, hint, 16, theme.quiet, lines=2)
        mark, label = inner.bands(3, 2)
        canvas.icon(tile.icon, mark.centre, min(52, mark.height * 0.85), theme.accent)
        canvas.text(
            canvas.say(tile.key), label, 19 if canvas.compact else 22, bold=True, lines=2 if label.height > 38 else 1
        )
        canvas.on_tap(cell, tile.key, tile.action)
