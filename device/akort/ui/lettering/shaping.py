"""Characters into glyphs and glyphs into pixels, by HarfBuzz. Lengths are in ems of the line, and y is upwards."""

import re
import unicodedata
from functools import cache, lru_cache
from pathlib import Path
from typing import NamedTuple

import numpy as np
import uharfbuzz as hb
from numpy.typing import NDArray

from akort.ui.typefaces import FONT_FILES, SIGNS, fallback_file, fallback_files

UNKNOWN = "\N{REPLACEMENT CHARACTER}"
_NOTO_SIZE = 0.92  # makes Noto's capitals (0.714 em) as tall as Source Sans's (0.656)
_SIGNS_SIZE = 1.08  # and this does the same for ♭ (0.609)
_NOTO_WEIGHTS = {False: 400, True: 600}  # regular and semibold, as Source Sans is
_SIGNS_HEAVIER = 100  # since their stems are hairlines
_CAPITALS_MIDDLE_EM = 0.33
# Joiners, marks of direction and selectors of variants steer the shaping, and need no glyph.
_IGNORABLE = re.compile(r"[\u034f\u061c\u200b-\u200f\u2060-\u206f\ufe00-\ufe0f\ufeff\U000e0000-\U000e0fff]")


class Ink(NamedTuple):
    left: float
    bottom: float
    right: float
    top: float


class Glyph(NamedTuple):
    number: int
    x_em: float
    y_em: float
    ink: Ink


class Shaped(NamedTuple):
    glyphs: tuple[Glyph, ...]
    advance_em: float


class Typeface:
    def __init__(self, path: Path, bold: bool) -> None:
        self.path = path
        self.is_own = path == Path(FONT_FILES[bold])
        self._are_signs = path == fallback_file(SIGNS)
        self._font = hb.Font(hb.Face(hb.Blob.from_file_path(path)))
        self._font.set_variations({"wght": _NOTO_WEIGHTS[bold] + _SIGNS_HEAVIER * self._are_signs})
        self._unit_em = (1 if self.is_own else _SIGNS_SIZE if self._are_signs else _NOTO_SIZE) / self._font.face.upem

    def has(self, cluster: str) -> bool:
        return all(self._font.get_nominal_glyph(ord(each)) or _IGNORABLE.match(each) for each in cluster)

    def shape(self, text: str, leftwards: bool) -> Shaped:
        """The glyphs come from left to right: joined, with their marks in place, and with brackets mirrored."""
        buffer = hb.Buffer()
        buffer.add_str(text)
        buffer.direction = "rtl" if leftwards else "ltr"
        buffer.guess_segment_properties()
        hb.shape(self._font, buffer)
        glyphs, pen = [], 0
        for info, place in zip(buffer.glyph_infos, buffer.glyph_positions, strict=True):
            x_em, y_em = (pen + place.x_offset) * self._unit_em, place.y_offset * self._unit_em
            left, top, width, down = (each * self._unit_em for each in self._font.get_glyph_extents(info.codepoint))
            if self._are_signs:  # ♭, ♮ and ♯ are drawn to sit on a stave, and would hang below a note's letter
                y_em = _CAPITALS_MIDDLE_EM - top - down / 2
            ink = Ink(x_em + left, y_em + top + down, x_em + left + width, y_em + top)
            glyphs.append(Glyph(info.codepoint, x_em, y_em, ink))
            pen += place.x_advance
        return Shaped(tuple(glyphs), pen * self._unit_em)

    def cover(
        self, shaped: Shaped, size_px: int, origin_px: tuple[float, int], image_px: tuple[int, int]
    ) -> NDArray[np.uint8]:
        """How much of each pixel is inked, shaped as `image_px`. The origin is measured from the top left corner."""
        raster, scale = hb.RasterDraw(), size_px * self._unit_em
        raster.extents = hb.RasterExtents(0, 0, *image_px, image_px[0])
        for glyph in shaped.glyphs:
            x_px, y_px = origin_px[0] + glyph.x_em * size_px, origin_px[1] - glyph.y_em * size_px
            raster.transform = (scale, 0, 0, -scale, x_px, y_px)
            raster.draw_glyph(self._font, glyph.number)
        image = raster.render()
        return np.frombuffer(image.buffer, np.uint8).reshape(-1, image.extents.stride)[:, : image_px[0]].T


@lru_cache(maxsize=2048)
def drawable(cluster: str, bold: bool) -> tuple[Typeface, str]:
    """The first typeface that has the whole cluster; or else the nearest thing to it that one has."""
    plainer = unicodedata.normalize("NFKC", cluster)  # such as the wide colon that downloaders put in names
    for text in (cluster, plainer, cluster[0], plainer[0]):
        # Source Sans places loose marks well on Latin letters alone.
        is_marked_greek = len(text) > 1 and unicodedata.name(text[0], "").startswith("GREEK")
        for path in (Path(FONT_FILES[bold]), *fallback_files())[is_marked_greek:]:
            if (typeface := _typeface(path, bold)).has(text):
                return typeface, text
    return drawable(UNKNOWN, bold)


_typeface = cache(Typeface)
