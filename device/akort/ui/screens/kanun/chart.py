"""The map of all courses: an octave of a kanun to a row, lowest at the bottom. What needs the player is brightest."""

import math
from functools import partial
from typing import NamedTuple

from akort.box.tuner import Verdict
from akort.modes.kanun.tuning import CourseTuning
from akort.ui.area import Area
from akort.ui.canvas import Action, Canvas
from akort.ui.readout import VERDICT_ICONS, verdict_colour
from akort.ui.theme import TOUCH, Colour, Theme, blend

_FEW_COURSES = 8
_OUT = (Verdict.FLAT, Verdict.SHARP, Verdict.APART)


class _Cell(NamedTuple):
    number: int
    name: str
    verdict: Verdict | None
    is_ticked: bool
    is_awaited: bool
    """By a check."""
    is_in_hand: bool


def draw_map(canvas: Canvas, area: Area, tuning: CourseTuning, *, touchable: bool) -> None:
    instrument, check = tuning.instrument, tuning.check
    awaited = check.not_heard() if check else []
    columns = 7 if instrument.count > _FEW_COURSES else min(instrument.count, 3 if instrument.count in (5, 6) else 4)
    rows = [row.columns(columns, 4) for row in reversed(area.rows(math.ceil(instrument.count / columns), 4))]
    for index, place in zip(range(instrument.count), (place for row in rows for place in row), strict=False):
        is_in_hand = index == tuning.index and tuning.has_course_in_hand
        state = (instrument.verdict(index), instrument.is_ticked(index), index in awaited, is_in_hand)
        cell, go = _Cell(index + 1, instrument.name(index), *state), partial(tuning.go_to, index)
        canvas.keep(place, (touchable, cell), partial(_draw_course, cell=cell, go=go if touchable else None))


def _colours(theme: Theme, cell: _Cell) -> tuple[Colour, Colour]:
    """The ground and the mark."""
    if cell.is_awaited:
        return theme.raised, theme.accent
    if cell.is_ticked or cell.verdict is Verdict.UNSURE:
        return blend(theme.panel, theme.in_tune, 0.1), blend(theme.quiet, theme.in_tune, 0.5)
    if cell.verdict is Verdict.IN_TUNE:
        return blend(theme.panel, theme.in_tune, 0.25), theme.in_tune
    return (
        (verdict_colour(theme, cell.verdict), theme.background) if cell.verdict in _OUT else (theme.panel, theme.quiet)
    )


def _draw_course(canvas: Canvas, area: Area, cell: _Cell, go: Action | None) -> None:
    """It can be tapped where there is room."""
    theme, is_wide = canvas.theme, area.width > 100
    ground, ink = _colours(theme, cell)
    canvas.panel(area, ground, 8)
    mark, label = area.inset(2).bands(7, 13) if area.height >= 60 else (area, None)
    verdict = Verdict.IN_TUNE if cell.is_ticked else cell.verdict
    if cell.is_awaited or verdict is Verdict.UNSURE:
        canvas.text("?" if cell.is_awaited else "≈", mark.inset(0, -3), 34, ink, bold=True)
    elif verdict in (Verdict.IN_TUNE, *_OUT):
        canvas.icon(VERDICT_ICONS[verdict], mark.centre, min(mark.height, area.width * 0.8, 44), ink)
    else:
        canvas.text(str(cell.number), mark, 22, ink, bold=True)
    if label:
        colour = ink if ink == theme.background else theme.text
        canvas.text(cell.name, label.inset(1, 0), 24 if is_wide else 17, colour, lines=3)
    if cell.is_in_hand:
        canvas.outline(area, theme.text, 3, 8)
    if go and min(area.width, area.height) >= TOUCH:
        canvas.on_tap(area, f"course:{cell.number - 1}", go)
