"""A fret template at true scale, in strips over A4 pages."""

import math
from pathlib import Path

from matplotlib.axes import Axes
from matplotlib.backends.backend_pdf import PdfPages
from matplotlib.figure import Figure

from akort.files.disk import atomic_write
from akort.files.names import isolated, printable
from akort.modes.frets.report import FretReport
from akort_host.export.lettering import quiet_about_glyphs, set_in_any_script

PAGE_MM = (297.0, 210.0)
STRIP_MM = 250.0
LEFT_MM = 23.5
STRIP_BOTTOMS_MM = (112.0, 36.0)
_STRIP_HEIGHT_MM = 66.0
_OVERLAP_MM = 8.0
_RULER_MM = 200
_MM_PER_INCH = 25.4


def template_pages(report: FretReport) -> list[Figure]:
    """Each page's one axes is in millimetres from its bottom left corner."""
    strips = math.ceil(max(fret.from_nut_mm(report.length_mm) for fret in report.frets) / STRIP_MM)
    count, pages = math.ceil(strips / len(STRIP_BOTTOMS_MM)), []
    for page in range(count):
        figure = Figure(figsize=(PAGE_MM[0] / _MM_PER_INCH, PAGE_MM[1] / _MM_PER_INCH))
        axes = figure.add_axes((0, 0, 1, 1), xlim=(0, PAGE_MM[0]), ylim=(0, PAGE_MM[1]))
        axes.set_axis_off()
        _write(axes, LEFT_MM, 194, f"{isolated(report.name[:60])}, {report.length_mm:g} mm  ({page + 1}/{count})", 13)
        advice = "Print at 100%, not fitted to the page. Cut out the strips, and join them dashed line on dashed line."
        _write(axes, LEFT_MM, 187, advice, 9)
        _draw_ruler(axes)
        for place, bottom_mm in enumerate(STRIP_BOTTOMS_MM, page * len(STRIP_BOTTOMS_MM)):
            if place < strips:
                _draw_strip(axes, report, place * STRIP_MM, bottom_mm)
        pages.append(figure)
    return pages


def write_template(report: FretReport, path: Path) -> None:
    with atomic_write(path) as file, PdfPages(file) as pdf, quiet_about_glyphs():
        for page in template_pages(report):
            pdf.savefig(page)


def _draw_strip(axes: Axes, report: FretReport, from_mm: float, bottom_mm: float) -> None:
    top_mm, left_mm, right_mm = bottom_mm + _STRIP_HEIGHT_MM, LEFT_MM - _OVERLAP_MM, LEFT_MM + STRIP_MM + _OVERLAP_MM
    corners = ((left_mm, right_mm, right_mm, left_mm, left_mm), (bottom_mm, bottom_mm, top_mm, top_mm, bottom_mm))
    axes.plot(*corners, color="0.6", linewidth=0.4)
    for edge_mm in (0, STRIP_MM):
        is_nut = from_mm + edge_mm == 0
        axes.vlines(LEFT_MM + edge_mm, bottom_mm, top_mm, "k", "solid" if is_nut else "dashed", linewidth=0.5)
        _write(axes, LEFT_MM + edge_mm + 1, top_mm - 4, "nut" if is_nut else f"{from_mm + edge_mm:g}", 7)
    for number, fret in enumerate(report.frets, 1):
        place_mm = fret.from_nut_mm(report.length_mm)
        if from_mm < place_mm <= from_mm + STRIP_MM:
            x_mm = LEFT_MM + place_mm - from_mm
            axes.vlines(x_mm, bottom_mm, bottom_mm + 22, "k", linewidth=0.4, gid="fret")
            _write(
                axes, x_mm, bottom_mm + 23, f"{number}  {isolated(fret.name[:20])}  {place_mm:.1f}", 6.5, upright=True
            )


def _draw_ruler(axes: Axes) -> None:
    for tick_mm in range(_RULER_MM + 1):
        axes.vlines(
            LEFT_MM + tick_mm, 20, 25 if tick_mm % 10 == 0 else 23.5 if tick_mm % 5 == 0 else 22, "k", linewidth=0.3
        )
    for tick_mm in range(0, _RULER_MM + 1, 50):
        _write(axes, LEFT_MM + tick_mm - 1, 26, str(tick_mm), 7)
    _write(axes, LEFT_MM, 14, f"This ruler must measure {_RULER_MM} mm.", 9)


def _write(axes: Axes, x_mm: float, y_mm: float, text: str, size: float, *, upright: bool = False) -> None:
    align = "center" if upright else "left"
    written = axes.text(x_mm, y_mm, printable(text), size=size, rotation=90 * upright, ha=align, va="bottom")
    set_in_any_script(written, for_pdf=True)
