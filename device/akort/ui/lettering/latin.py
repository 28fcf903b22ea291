"""Text that Akort's own typeface has whole, which SDL sets by itself."""

import re
from functools import cache

import pygame

from akort.ui.theme import Colour
from akort.ui.typefaces import FONT_FILES

_LATIN = re.compile("[ -~\xa0-ž–—‘’“”•…←→−≈]*")


def suffices(text: str) -> bool:
    """Known without opening a font, so that the interface's own words never load the shaper."""
    return _LATIN.fullmatch(text) is not None


@cache
def font(size_px: int, bold: bool) -> pygame.font.Font:
    pygame.font.init()
    return pygame.font.Font(FONT_FILES[bold], size_px)


def surface(text: str, size_px: int, bold: bool, colour: Colour) -> pygame.Surface:
    try:
        return font(size_px, bold).render(text, True, colour)
    except pygame.error:  # nothing but characters without width
        return pygame.Surface((0, 0))
