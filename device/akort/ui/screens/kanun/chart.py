"""The map of all courses: an octave of a kanun to a row, lowest at the bottom."""

import math
from functools import partial

from akort.box.tuner import Verdict
from akort.modes.kanun.tuning import CourseTuning
from akort.ui.area import Area
from akort.ui.canvas import Canvas
from akort.ui.readout import VERDICT_ICONS, verdict_colour
from akort.ui.theme import TOUCH, blend

_FEW_COURSES = 8


def draw_map(canvas: Canvas, area: Area, tuning: CourseTuning, *, touchable: bool) -> None:
    instrument = tuning.instrument
    columns = 7 if instrument.count > _FEW_COURSES else min(instrument.count, 3 if instrument.count in (5, 6) else 4)
    rows = [row.columns(columns, 4) for row in reversed(area.rows(math.ceil(instrument.count / columns), 4))]
    for index, cell in zip(range(instrument.count), (cell for row in rows for cell in row), strict=False):
        state = (instrument.is_done(index), instrument.is_ticked(index), instrument.verdict(index))
        key = (touchable, state, index == tuning.index, instrument.name(index))
        canvas.keep(cell, key, partial(_draw_course, tuning=tuning, index=index, touchable=touchable))


def _draw_course(canvas: Canvas, cell: Area, tuning: CourseTuning, index: int, touchable: bool) -> None:
    """A measured tick is filled, and the player's own is not. It can be tapped where there is room."""
    theme, instrument = canvas.theme, tuning.instrument
    done, few = instrument.is_done(index), instrument.count <= _FEW_COURSES
    verdict = Verdict.IN_TUNE if done else instrument.verdict(index)
    colour, measured = verdict_colour(theme, verdict), done and not instrument.is_ticked(index)
    canvas.panel(cell, colour if measured else blend(theme.panel, colour, 0.2 * (verdict is not None)), 8)
    ink = theme.background if measured else colour
    mark, label = cell.inset(2).bands(4, 5) if cell.height >= 50 else (cell, None)
    if verdict and (done or verdict not in (Verdict.IN_TUNE, Verdict.UNSURE)):
        canvas.icon(VERDICT_ICONS[verdict], mark.centre, min(mark.height * 0.8, 44), ink)
    else:
        canvas.text(str(index + 1), mark, 22, ink, bold=True)
    if label and (name := instrument.name(index)):
        canvas.text(name if few else _short(name), label.inset(4 if few else 2, 0), 22 if few else 14, ink, lines=2)
    if index == tuning.index:
        canvas.outline(cell, theme.text, 3, 8)
    if min(cell.width, cell.height) >= TOUCH and touchable:
        canvas.on_tap(cell, f"course:{index}", partial(tuning.go_to, index))


def _short(name: str) -> str:
    """Without the octave's prefix, which the row shows."""
    return name.removeprefix("Kaba ").removeprefix("Tiz ")
