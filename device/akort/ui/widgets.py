"""The parts that screens are built from."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import TypeVar

from akort.box.headphones import Headphones
from akort.box.listener import METER_FLOOR_DB, Listener
from akort.ui.area import Area
from akort.ui.canvas import Action, Canvas, Target
from akort.ui.controls import Control
from akort.ui.scroll import ListPlace, Scroll
from akort.ui.theme import GAP, TOUCH, Colour, blend

T = TypeVar("T")

_ROW_GAP = 4


def button(
    canvas: Canvas,
    area: Area,
    name: str,
    action: Action | None,
    *,
    label: str = "",
    icon: str = "",
    selected: bool = False,
    fill: Colour | None = None,
) -> None:
    """With no action it is greyed out. `name` tells it from the screen's other targets."""
    theme = canvas.theme
    canvas.panel(area, theme.accent if selected else fill or (theme.raised if action else theme.panel))
    colour = theme.on_accent if selected else theme.text if action else theme.line
    words = area.inset(GAP, 4)
    if icon and label and area.width >= 120:
        mark, words = words.cut_left(36, 0)
        canvas.icon(icon, mark.centre, 24, colour)
    elif icon:
        canvas.icon(icon, area.centre, 26, colour)
        label = ""
    canvas.text(label, words, 19, colour, bold=True, lines=2)
    if action:
        canvas.on_tap(area, name, action)


def sound_button(canvas: Canvas, area: Area, headphones: Headphones) -> None:
    button(
        canvas, area, "sound", headphones.toggle, icon="sound" if headphones.on else "silent", selected=headphones.on
    )


def title_bar(canvas: Canvas, area: Area, title: str, back: Action, reserved: float = 0) -> tuple[Area, Area]:
    """A way back and a title. Returns `reserved` points at the bar's right end, and the area below."""
    bar, body = area.cut_top(TOUCH)
    place, bar = bar.cut_left(TOUCH + GAP, 2 * GAP)
    button(canvas, place, "back", back, icon="back")
    spare, bar = bar.cut_right(reserved)
    canvas.text(title, bar, 26, align="left", bold=True, lines=2 if canvas.compact else 1)
    return spare, body


def segments(
    canvas: Canvas, area: Area, name: str, labels: dict[T, str], chosen: T, choose: Callable[[T], object]
) -> None:
    """One button for each of a few choices."""
    for place, (value, label) in zip(area.columns(len(labels), 4), labels.items(), strict=True):
        button(canvas, place, f"{name}:{value}", partial(choose, value), label=label, selected=value == chosen)


def stepper(
    canvas: Canvas, area: Area, name: str, step: Callable[[int], object], icons: tuple[str, str] = ("minus", "plus")
) -> Area:
    """Minus and plus at the two ends. Returns what lies between them."""
    less, area = area.cut_left(TOUCH)
    more, area = area.cut_right(TOUCH)
    button(canvas, less, f"{name}:less", partial(step, -1), icon=icons[0])
    button(canvas, more, f"{name}:more", partial(step, 1), icon=icons[1])
    return area


def slider(canvas: Canvas, area: Area, name: str, level: int, change: Callable[[int], object]) -> None:
    """A level from 0 to 100, in fives."""
    groove = stepper(canvas, area, name, lambda by: change(min(max(level + 5 * by, 0), 100))).inset(14, 0)
    canvas.targets.append(Target(groove, name, drag=lambda share: change(5 * round(20 * share))))
    bar(canvas, groove.middle(groove.width, 8), level / 100, canvas.theme.accent)
    canvas.dot((groove.x + groove.width * level / 100, groove.centre[1]), 13, canvas.theme.text)


def bar(canvas: Canvas, area: Area, share: float, colour: Colour) -> None:
    canvas.panel(area, canvas.theme.raised)
    if share > 0:
        canvas.panel(area._replace(width=max(area.height, area.width * min(share, 1))), colour)


def level_meter(canvas: Canvas, area: Area, listener: Listener) -> None:
    colour = canvas.theme.warning if listener.clipping else canvas.theme.in_tune
    bar(canvas, area, 1 - listener.level_db / METER_FLOOR_DB, colour)


@dataclass(frozen=True)
class Row:
    """A line of a list."""

    name: str
    title: str
    action: Action | None = None
    detail: str = ""
    """A second, quieter line."""
    value: str = ""
    """At the right."""
    icon: str = ""
    selected: bool = False
    step: Callable[[int], object] | None = None
    """Puts minus and plus around the value."""
    colour: Colour | None = None
    """Of the value and the icon, where it means something."""


def row(canvas: Canvas, area: Area, line: Row) -> None:
    theme = canvas.theme
    canvas.panel(area, blend(theme.panel, theme.accent, 0.16) if line.selected else theme.panel)
    inner = area.inset(16, 3)
    if line.icon or line.selected:
        mark, inner = inner.cut_right(24)
        canvas.icon(
            line.icon or "check", mark.centre, 22, line.colour or (theme.accent if line.selected else theme.quiet)
        )
    if line.step:
        controls = area.cut_right(2 * TOUCH + 96)[0]
        canvas.text(line.value, stepper(canvas, controls, line.name, line.step), 20, theme.accent)
        inner = inner._replace(width=controls.x - inner.x - GAP)
    elif line.value:
        place, inner = inner.cut_right(inner.width * (0.42 if len(line.value) > 7 else 0.3))
        canvas.text(
            line.value, place, 20 if line.colour is None else 26, line.colour or theme.accent, align="right", lines=2
        )
    if line.detail:
        inner, below = inner.bands(4, 3)
        canvas.text(line.detail, below._replace(y=below.y - 2), 16, theme.quiet, align="left")
    canvas.text(line.title, inner, 21, align="left", bold=True)
    if line.action:
        canvas.on_tap(area, line.name, line.action)


class Pager:
    """A list that follows a finger and the knob, and that its buttons, a wheel or the footswitch turn by the page."""

    def __init__(self, first_shown: int = 0) -> None:
        """That item starts in view."""
        self._scroll = Scroll()
        self._wanted: int | None = first_shown
        self._page_size = 1

    def show(self, index: int) -> None:
        """Bring an item into view."""
        self._wanted = index

    def control(self, control: Control) -> bool:
        step = {Control.UP: -1, Control.FOOT_BACK: -1, Control.DOWN: 1, Control.FOOT_FORWARD: 1}.get(control, 0)
        if step:
            self._turn(step)
        return step != 0

    def draw(self, canvas: Canvas, area: Area, items: Sequence[T], describe: Callable[[T], Row]) -> None:
        """Only the items on show are described."""
        size = self._page_size = max(1, int((area.height + _ROW_GAP) // (TOUCH + _ROW_GAP)))
        scroll = self._scroll
        scroll.fit(len(items), size)
        if self._wanted is not None and not scroll.first <= self._wanted < scroll.first + size:
            scroll.go_to(self._wanted - size // 2)
        self._wanted = None
        if scroll.last:
            side, area = area.cut_right(TOUCH)
            self._draw_side(canvas, side)
        with canvas.scrolling(place := ListPlace(area, scroll, size, _ROW_GAP)):
            for index, cell in place.cells(len(items)):
                row(canvas, cell, describe(items[index]))

    def _draw_side(self, canvas: Canvas, side: Area) -> None:
        scroll = self._scroll
        up, side = side.cut_top(max(min(80, side.height / 2 - 24), min(TOUCH, side.height / 2)), 0)
        down, side = side.cut_bottom(up.height, 0)
        button(canvas, up, "page:up", partial(self._turn, -1) if scroll.first else None, icon="up")
        button(canvas, down, "page:down", partial(self._turn, 1) if scroll.first < scroll.last else None, icon="down")
        groove = side.middle(6, side.height - 2 * GAP)
        length = max(groove.height * self._page_size / (scroll.last + self._page_size), 12)
        if length < groove.height:
            canvas.panel(groove, canvas.theme.raised)
            top = groove.y + (groove.height - length) * scroll.place / scroll.last
            canvas.panel(groove._replace(y=top, height=length), canvas.theme.quiet)

    def _turn(self, by: int) -> None:
        self._scroll.go_to(self._scroll.first + by * self._page_size)
