"""A fret template at true scale, in strips over A4 pages. The box and `akort-host` both print this one."""

import math

from akort.modes.frets.report import FretReport
from akort.ui.fret_names import fret_name
from akort.ui.paper import Paper
from akort.ui.words import Words

PAGE_MM = (297.0, 210.0)
STRIP_MM = 250.0
LEFT_MM = 18.5
STRIP_BOTTOMS_MM = (108.0, 33.0)
RULER_MM = 200
RULER_BOTTOM_MM = 18.0
_STRIP_HEIGHT_MM = 66.0
_TAB_MM = 10.0
_MARK_MM = 16.0
_LABEL_PT = 8.0
_LABEL_PITCH_MM = 3.0  # the least distance at which two labels of that size do not touch


def template_pdf(report: FretReport, say: Words) -> bytes:
    paper = Paper(PAGE_MM, report.name)
    strips = math.ceil(max(fret.from_nut_mm(report.length_mm) for fret in report.frets) / STRIP_MM)
    pages, mm = math.ceil(strips / len(STRIP_BOTTOMS_MM)), say.number(report.length_mm)
    for page in range(pages):
        about = say("template.about", mm=mm, count=len(report.frets), page=page + 1, pages=pages)
        paper.text(report.name, (LEFT_MM, 196), 15, STRIP_MM)
        paper.text(about, (LEFT_MM, 190), 11, STRIP_MM)
        paper.text(say("template.advice"), (LEFT_MM, 185), 9, STRIP_MM)
        for strip, bottom_mm in zip(range(page * len(STRIP_BOTTOMS_MM), strips), STRIP_BOTTOMS_MM, strict=False):
            _draw_outline(paper, say, strip, bottom_mm, is_last=strip == strips - 1)
            _draw_frets(paper, say, report, strip * STRIP_MM, bottom_mm)
        _draw_ruler(paper, say)
        paper.end_page()
    return paper.content()


def _draw_outline(paper: Paper, say: Words, strip: int, bottom_mm: float, *, is_last: bool) -> None:
    """A strip starts at its very edge, so that it hides no fret of the one that it is glued to."""
    top_mm, end_mm = bottom_mm + _STRIP_HEIGHT_MM, LEFT_MM + STRIP_MM
    right_mm = end_mm + _TAB_MM
    paper.line((LEFT_MM, top_mm), (right_mm, top_mm), (right_mm, bottom_mm), (LEFT_MM, bottom_mm), grey=0.6)
    paper.line((LEFT_MM, bottom_mm), (LEFT_MM, top_mm))
    start, end = say.number(strip * STRIP_MM), say.number((strip + 1) * STRIP_MM)
    paper.text(say("template.strip", number=strip + 1, start=start, end=end), (LEFT_MM, top_mm + 2.5), 8, STRIP_MM)
    if strip == 0:
        paper.text(say("template.nut"), (LEFT_MM + 2.5, bottom_mm + 2), _LABEL_PT, _MARK_MM, upright=True)
    if not is_last:
        paper.line((end_mm, bottom_mm), (end_mm, top_mm), dashed=True)
        tab = say("template.tab", number=strip + 2)
        paper.text(tab, (end_mm + _TAB_MM / 2, bottom_mm + 3), 7, _STRIP_HEIGHT_MM - 6, upright=True)


def _draw_frets(paper: Paper, say: Words, report: FretReport, start_mm: float, bottom_mm: float) -> None:
    places_mm = {
        index: place_mm
        for index, fret in sorted(enumerate(report.frets), key=lambda pair: pair[1].cents)
        if start_mm < (place_mm := fret.from_nut_mm(report.length_mm)) <= start_mm + STRIP_MM
    }
    pitch_mm = min(_LABEL_PITCH_MM, STRIP_MM / (len(places_mm) + 1))
    size_pt, mark_top_mm = _LABEL_PT * pitch_mm / _LABEL_PITCH_MM, bottom_mm + _MARK_MM
    marks_mm = [LEFT_MM + place_mm - start_mm for place_mm in places_mm.values()]
    for index, mark_mm, label_mm in zip(places_mm, marks_mm, _spread(marks_mm, pitch_mm), strict=True):
        paper.line((mark_mm, bottom_mm), (mark_mm, mark_top_mm))
        paper.line((mark_mm, mark_top_mm), (label_mm, mark_top_mm + 4), grey=0.6)
        columns = (
            (str(index + 1), 5, 5),
            (fret_name(say, report, report.frets[index]), 10.5, 27),
            (say.number(places_mm[index], 1), 39, 10),
        )
        for text, above_mm, room_mm in columns:
            paper.text(text, (label_mm, mark_top_mm + above_mm), size_pt, room_mm, upright=True)


def _spread(marks_mm: list[float], pitch_mm: float) -> list[float]:
    """Places for labels: at their marks if there is room, and otherwise pushed apart within the strip."""
    places_mm = [LEFT_MM]
    for index, mark_mm in enumerate(marks_mm):
        last_mm = LEFT_MM + STRIP_MM - pitch_mm * (len(marks_mm) - index)
        places_mm.append(min(max(mark_mm, places_mm[-1] + pitch_mm), last_mm))
    return places_mm[1:]


def _draw_ruler(paper: Paper, say: Words) -> None:
    for tick_mm in range(RULER_MM + 1):
        x_mm, height_mm = LEFT_MM + tick_mm, 5 if tick_mm % 10 == 0 else 3.5 if tick_mm % 5 == 0 else 2
        paper.line((x_mm, RULER_BOTTOM_MM), (x_mm, RULER_BOTTOM_MM + height_mm), width_mm=0.1)
        if tick_mm % 50 == 0:
            paper.text(str(tick_mm), (x_mm - 0.6 * len(str(tick_mm)), RULER_BOTTOM_MM + 7), 7, 10)
    paper.text(say("template.ruler", mm=RULER_MM), (LEFT_MM, RULER_BOTTOM_MM - 4), 9, STRIP_MM)
