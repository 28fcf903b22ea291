"""The row of a pack's frames along the foot of the tuner."""

from functools import partial

from akort.box.tuner import Tuner
from akort.packs.cautions import is_rough
from akort.ui import widgets
from akort.ui.area import Area
from akort.ui.canvas import Action, Canvas
from akort.ui.scroll import ListPlace, Scroll
from akort.ui.theme import TOUCH, blend

_NARROWEST_CHIP = 80
_CHIP_GAP = 4


class FrameStrip:
    """It moves only when the target leaves it, or when it is dragged or paged."""

    def __init__(self) -> None:
        self._scroll = Scroll()
        self._count = 1
        self._followed: int | None = None

    def draw(self, canvas: Canvas, area: Area, tuner: Tuner) -> None:
        scroll, total = self._scroll, len(tuner.pack.frames)
        paged = total * (_NARROWEST_CHIP + _CHIP_GAP) > area.width + _CHIP_GAP
        before, inner = area.cut_left(TOUCH, _CHIP_GAP)
        after, inner = inner.cut_right(TOUCH, _CHIP_GAP)
        count = self._count = int((inner.width + _CHIP_GAP) // (_NARROWEST_CHIP + _CHIP_GAP)) if paged else total
        scroll.fit(total, count)
        if self._followed != tuner.index and not scroll.held and not 0 <= tuner.index - scroll.first < count:
            scroll.go_to(tuner.index - count // 2)
        target = self._followed = tuner.index

        if paged:
            self._draw_pager(canvas, before, "left", partial(self._page, -1) if scroll.first else None)
        with canvas.scrolling(place := ListPlace(inner if paged else area, scroll, count, _CHIP_GAP, sideways=True)):
            for index, cell in place.cells(total):
                key = (index, index == target, index == target and tuner.locked)
                canvas.keep(cell, key, partial(_chip, tuner=tuner, index=index))
        if paged:
            self._draw_pager(canvas, after, "right", partial(self._page, 1) if scroll.first < scroll.last else None)

    def _page(self, by: int) -> None:
        self._scroll.go_to(self._scroll.first + by * max(1, self._count - 1))

    def _draw_pager(self, canvas: Canvas, area: Area, side: str, turn: Action | None) -> None:
        canvas.keep(area, turn is None, partial(widgets.button, name=f"strip:{side}", action=turn, icon=side))


def _chip(canvas: Canvas, area: Area, tuner: Tuner, index: int) -> None:
    theme, frame = canvas.theme, tuner.pack.frames[index]
    target = index == tuner.index
    locked = target and tuner.locked
    canvas.panel(area, theme.accent if locked else blend(theme.panel, theme.accent, 0.16 * target))
    if target and not locked:
        canvas.outline(area, theme.accent)
    name, below = area.inset(4, 3).bands(2, 1)
    size = 14 if " " in frame.name and len(frame.name) > 9 else 18
    canvas.text(
        frame.name,
        name,
        size,
        theme.on_accent if locked else theme.quiet if frame.filled else theme.text,
        bold=not frame.filled,
        lines=2,
    )
    if locked:
        canvas.icon("lock", (below.centre[0], below.centre[1] - 2), 16, theme.on_accent)
    else:
        figure = "≈ " * bool(frame.filled) + canvas.say.number(frame.hz, 1)
        if frame.uncertainty_cents is not None and not frame.filled:
            figure += " " + canvas.say.plus_minus(frame.uncertainty_cents, unit=False)
        canvas.text(figure, below._replace(y=below.y - 2), 14, theme.warning if is_rough(frame) else theme.quiet)
    canvas.on_tap(area, f"frame:{index}", partial(tuner.tap, index))
