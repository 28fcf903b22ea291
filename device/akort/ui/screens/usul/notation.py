"""An usul on two lines: the right hand on the upper, the left on the lower."""

import math
from collections.abc import Mapping, Sequence
from itertools import accumulate

import numpy as np

from akort.modes.usul.lesson import Lesson
from akort.music.usuls import Stroke
from akort.ui.area import Area
from akort.ui.canvas import Canvas
from akort.ui.theme import Colour

_NARROWEST_STROKE = 46
_SYSTEM_HEIGHT = 135
_FRACTIONS = {0.25: "¼", 0.5: "½", 0.75: "¾", 1.5: "1½"}

Mark = tuple[str, Colour]
"""An icon and its colour."""


def draw_notation(canvas: Canvas, area: Area, lesson: Lesson, beat: float | None, marks: Mapping[int, Mark]) -> None:
    """A long usul is broken into lines and pages, which follow the cursor at `beat` of the cycle."""
    strokes = lesson.strokes
    starts = list(accumulate((stroke.length for stroke in strokes), initial=0.0))
    lines = math.ceil(len(strokes) / int((area.width - 60) // _NARROWEST_STROKE))
    per_line = math.ceil(len(strokes) / lines)
    shown = min(lines, max(1, int(area.height // _SYSTEM_HEIGHT)))
    current = min(int(np.searchsorted(starts, beat or 0, "right")) - 1, len(strokes) - 1)
    first_line = current // per_line // shown * shown
    block = area.middle(area.width, min(area.height, shown * 1.6 * _SYSTEM_HEIGHT))
    for line, system in zip(range(first_line, lines), block.rows(shown, 0), strict=False):
        places = range(line * per_line, min((line + 1) * per_line, len(strokes)))
        if places:
            _draw_system(canvas, system, lesson, places, starts, beat, marks)


def _draw_system(
    canvas: Canvas,
    area: Area,
    lesson: Lesson,
    places: range,
    starts: Sequence[float],
    beat: float | None,
    marks: Mapping[int, Mark],
) -> None:
    theme, strokes = canvas.theme, lesson.strokes
    hands, staff = area.cut_left(40, 4)
    above, notes, syllables, lengths = staff.bands(1.1, 5.5, 1.9, 1.4)
    upper_y, lower_y = notes.y + notes.height * 0.37, notes.y + notes.height * 0.63
    for y, key in ((upper_y, "right_hand"), (lower_y, "left_hand")):
        canvas.fill(Area(staff.x, y - 0.5, staff.width, 1), theme.quiet)
        canvas.text(canvas.say(key), Area(hands.x, y - 9, hands.width, 18), 15, theme.quiet)
    if places[-1] == len(strokes) - 1:
        canvas.fill(Area(staff.right - 3, upper_y, 3, lower_y - upper_y), theme.quiet)

    # Each stroke has the room for its syllable, and the rest is shared out by length.
    spare = (staff.width - 10 - _NARROWEST_STROKE * len(places)) / (starts[places[-1] + 1] - starts[places[0]])
    xs = list(
        accumulate(
            (_NARROWEST_STROKE + spare * strokes[p].length for p in places), initial=staff.x + _NARROWEST_STROKE / 2 + 4
        )
    )
    xs[-1] = staff.right
    if beat is not None and starts[places[0]] <= beat < starts[places[-1] + 1]:
        x = float(np.interp(beat, starts[places[0] : places[-1] + 2], xs))
        canvas.fill(Area(x - 1, notes.y, 2, notes.height), theme.accent)
    for place, x in zip(places, xs, strict=False):
        stroke, now = strokes[place], beat is not None and starts[place] <= beat < starts[place + 1]
        colour = theme.accent if now else theme.text
        _draw_stroke(canvas, stroke, lesson, x, (upper_y, lower_y), notes.height * 0.33, colour)
        cell = Area(x - _NARROWEST_STROKE / 2, 0, _NARROWEST_STROKE, 0)
        canvas.text(stroke.syllable, cell._replace(y=syllables.y, height=syllables.height), 24, colour, bold=True)
        length = "" if lesson.rhythm else _FRACTIONS.get(stroke.length) or canvas.say.number(round(stroke.length, 2))
        canvas.text(length, cell._replace(y=lengths.y, height=lengths.height), 17, theme.quiet)
        if place in marks:
            canvas.icon(marks[place][0], (x, above.centre[1]), min(24, above.height * 1.3), marks[place][1])


def _draw_stroke(
    canvas: Canvas, stroke: Stroke, lesson: Lesson, x: float, ys: tuple[float, float], stem: float, colour: Colour
) -> None:
    if stroke.hand == "U":
        for y in ys:
            canvas.icon("up", (x, y - 3), stem * 0.8, colour)
        return
    whole_notes = stroke.length / lesson.mertebe
    value = math.floor(math.log2(whole_notes) + 1e-9)  # 0 is a whole note, -2 a quarter
    radius = stem * 0.21
    for y, way in ((ys[0], -1),) * (stroke.hand != "L") + ((ys[1], 1),) * (stroke.hand != "R"):
        canvas.dot((x, y), radius, colour)
        if lesson.rhythm:
            continue
        if value >= -1:
            canvas.dot((x, y), radius - 2, canvas.theme.panel)
        if math.isclose(whole_notes, 1.5 * 2**value):
            canvas.dot((x + 2 * radius, y - radius * 0.8), radius * 0.32, colour)
        if value < 0:
            stem_x = x - way * (radius - 1)
            canvas.fill(Area(stem_x - 1, min(y, y + way * stem), 2, stem), colour)
            for flag in range(-2 - value):
                tip_y = y + way * stem * (1 - 0.22 * flag)
                canvas.curve(
                    stem_x + stem * np.array((0, 0.1, 0.26, 0.28)),
                    tip_y - way * stem * np.array((0, 0.16, 0.32, 0.5)),
                    colour,
                )
