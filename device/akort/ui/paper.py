"""Lines and text on the pages of a PDF, in millimetres from the bottom left corner."""

import io
from functools import cache
from itertools import pairwise

import pygame
from font_source_sans_pro import font_files_ttf
from reportlab.lib.units import mm
from reportlab.lib.utils import ImageReader
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont
from reportlab.pdfgen import canvas

from akort.files.names import printable
from akort.ui import lettering

PaperPoint = tuple[float, float]

_LONGEST_TEXT = 160  # more would shrink past reading
_PICTURE_PX = 96  # to the letter's height: over 500 dots an inch for a title
_INVISIBLE = 3  # the text rendering mode that neither fills nor strokes


class Paper:
    """The same drawing gives the same bytes, so a stick is never given two copies of it."""

    def __init__(self, size_mm: tuple[float, float], title: str) -> None:
        size_pt = (size_mm[0] * mm, size_mm[1] * mm)
        self._pdf = canvas.Canvas(None, size_pt, invariant=True, initialFontName=_font().fontName)
        self._pdf.setTitle(printable(title))
        self._pdf.setViewerPreference("PrintScaling", "None")

    def line(self, *points: PaperPoint, width_mm: float = 0.15, grey: float = 0, dashed: bool = False) -> None:
        self._pdf.setLineWidth(width_mm * mm)
        self._pdf.setStrokeGray(grey)
        self._pdf.setDash([4, 3] if dashed else [])
        self._pdf.lines([(x * mm, y * mm, to_x * mm, to_y * mm) for (x, y), (to_x, to_y) in pairwise(points)])

    def text(self, text: str, start: PaperPoint, size_pt: float, room_mm: float, *, upright: bool = False) -> None:
        """Shrunk to fit its room. `start` is at half the letters' height; `upright` text runs up the page from it."""
        text = printable(text)[:_LONGEST_TEXT]
        self._pdf.saveState()
        self._pdf.translate(start[0] * mm, start[1] * mm)
        self._pdf.rotate(90 * upright)
        if all(ord(letter) in _font().face.charToGlyph for letter in text):
            self._set(text, size_pt, room_mm * mm)
        else:
            self._paint(text, size_pt, room_mm * mm)
        self._pdf.restoreState()

    def end_page(self) -> None:
        self._pdf.showPage()

    def content(self) -> bytes:
        return bytes(self._pdf.getpdfdata())

    def _set(self, text: str, size_pt: float, room_pt: float, mode: int = 0) -> None:
        size_pt *= room_pt / max(room_pt, _font().stringWidth(text, size_pt))
        self._pdf.setFont(_font().fontName, size_pt)
        self._pdf.drawString(0, -size_pt / 3, text, mode)

    def _paint(self, text: str, size_pt: float, room_pt: float) -> None:
        """Another script is drawn as on the screen, which joins and orders its letters. The text lies behind it."""
        picture, png = lettering.line_surface(text, _PICTURE_PX, False, (0, 0, 0)), io.BytesIO()
        if not picture.get_width():
            return
        pygame.image.save(picture, png, "png")
        pt_per_px = min(size_pt / _PICTURE_PX, room_pt / picture.get_width())
        width_pt, height_pt = (pt_per_px * side_px for side_px in picture.get_size())
        self._pdf.drawImage(ImageReader(io.BytesIO(png.getvalue())), 0, -height_pt / 2, width_pt, height_pt, "auto")
        self._pdf.addLiteral(f"/Span <</ActualText <FEFF{text.encode('utf-16-be').hex()}>>> BDC")
        self._set("x" * len(text), size_pt, width_pt, _INVISIBLE)
        self._pdf.addLiteral("EMC")


@cache
def _font() -> TTFont:
    pdfmetrics.registerFont(font := TTFont("SourceSansPro", font_files_ttf["SourceSansPro"]))
    return font
