"""A line of several scripts: pieces in one typeface and direction each, on one baseline."""

from functools import lru_cache
from itertools import groupby
from math import ceil
from typing import NamedTuple

import numpy as np
import pygame

from akort.ui.lettering import latin
from akort.ui.lettering.direction import Run, runs
from akort.ui.lettering.shaping import Shaped, Typeface, drawable
from akort.ui.theme import Colour

_FARTHEST_EM = 1.1  # from the line's middle: room for two vowel signs on any letter, but not for a tower of marks


class Piece(NamedTuple):
    typeface: Typeface
    text: str
    shaped: Shaped
    hinted: bool
    """Whether SDL draws it, so that it looks just as it does in a line by itself."""


class Typesetting(NamedTuple):
    """Where each piece starts, the whole width, and how far the shaped ink reaches from the line's middle."""

    starts_px: tuple[float, ...]
    width_px: int
    above_px: int
    below_px: int


@lru_cache(maxsize=512)
def pieces(line: str, bold: bool) -> tuple[Piece, ...]:
    """From left to right."""
    return tuple(piece for run in runs(line) for piece in _run_pieces(run, bold))


def _run_pieces(run: Run, bold: bool) -> list[Piece]:
    chosen: list[tuple[Typeface, str]] = []
    for cluster in run.clusters:
        stays = cluster == " " and run.leftwards and chosen  # Arabic needs its own space, which is wider
        chosen.append((chosen[-1][0], cluster) if stays else drawable(cluster, bold))
    found = []
    for typeface, group in groupby(chosen, key=lambda each: each[0]):
        texts = [text for _, text in group]
        text = "".join(texts)
        is_simple = len(text) == len(texts) and text.isprintable()
        hinted = typeface.is_own and is_simple and not run.leftwards
        found.append(Piece(typeface, text, typeface.shape(text, run.leftwards), hinted))
    return found[::-1] if run.leftwards else found


@lru_cache(maxsize=512)
def setting(line: str, size_px: int, bold: bool) -> Typesetting:
    font = latin.font(size_px, bold)
    starts_px, pen_px, left_px, right_px, top_em, bottom_em = [], 0.0, 0.0, 0.0, 0.0, 0.0
    for piece in pieces(line, bold):
        starts_px.append(pen_px)
        if piece.hinted:
            pen_px += font.size(piece.text)[0]
            continue
        for glyph in piece.shaped.glyphs:
            left_px = min(left_px, pen_px + glyph.ink.left * size_px)
            right_px = max(right_px, pen_px + glyph.ink.right * size_px)
            top_em, bottom_em = max(top_em, glyph.ink.top), min(bottom_em, glyph.ink.bottom)
        pen_px += piece.shaped.advance_em * size_px
    baseline_px = font.get_ascent() - font.get_height() / 2
    reaches_px = (top_em * size_px - baseline_px, baseline_px - bottom_em * size_px)
    above_px, below_px = (ceil(min(reach_px, _FARTHEST_EM * size_px)) for reach_px in reaches_px)
    width_px = ceil(max(pen_px, right_px) - left_px)
    return Typesetting(tuple(start_px - left_px for start_px in starts_px), width_px, above_px, below_px)


def surface(line: str, size_px: int, bold: bool, colour: Colour) -> pygame.Surface:
    """Centred on the same line as Latin text, it has the same baseline."""
    font, placed = latin.font(size_px, bold), setting(line, size_px, bold)
    spare_px = max(0, max(placed.above_px, placed.below_px) - font.get_height() // 2)
    spare_px += spare_px % 2  # halves round to even, so an odd margin could move the baseline
    image = pygame.Surface((placed.width_px, font.get_height() + 2 * spare_px), pygame.SRCALPHA)
    if not placed.width_px:
        return image
    cover = np.zeros(image.get_size(), np.uint8)
    for piece, start_px in zip(pieces(line, bold), placed.starts_px, strict=True):
        if piece.hinted:
            image.blit(latin.surface(piece.text, size_px, bold, colour), (round(start_px), spare_px))
        else:
            origin_px = (start_px, spare_px + font.get_ascent())
            np.maximum(cover, piece.typeface.cover(piece.shaped, size_px, origin_px, image.get_size()), out=cover)
    np.maximum(cover, pygame.surfarray.array_alpha(image), out=cover)
    image.fill(colour)
    pygame.surfarray.pixels_alpha(image)[:] = cover
    return image
