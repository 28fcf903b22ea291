"""Text as surfaces, made to fit the room that it has."""

import unicodedata
from bisect import bisect_right
from functools import lru_cache
from itertools import pairwise
from typing import TYPE_CHECKING, NamedTuple

import pygame

from akort.files.names import printable
from akort.ui.lettering import latin
from akort.ui.lettering.direction import carried_over, clusters, with_names_apart
from akort.ui.theme import Colour
from akort.ui.typefaces import FONT_FILES

if TYPE_CHECKING:
    from akort.ui.lettering.mixed import Typesetting

__all__ = ["FONT_FILES", "LINE_HEIGHT", "Fitted", "fit", "line_surface", "width_px"]

LINE_HEIGHT = 1.2


class Fitted(NamedTuple):
    lines: tuple[str, ...]
    size_px: int
    cut_short: bool
    pitch_px: float
    """From one line to the next."""


def width_px(text: str, size_px: int, bold: bool) -> int:
    if latin.suffices(text):
        return latin.font(size_px, bold).size(text)[0]
    return _setting(text, size_px, bold).width_px


@lru_cache(maxsize=160)
def line_surface(line: str, size_px: int, bold: bool, colour: Colour) -> pygame.Surface:
    if latin.suffices(line):
        return latin.surface(line, size_px, bold, colour)
    from akort.ui.lettering.mixed import surface

    return surface(line, size_px, bold, colour)


def _setting(line: str, size_px: int, bold: bool) -> "Typesetting":
    from akort.ui.lettering.mixed import setting  # late, so that HarfBuzz does not slow the start

    return setting(line, size_px, bold)


@lru_cache(maxsize=512)
def fit(text: str, room_px: tuple[int, int], size_px: int, least_px: int, bold: bool, most_lines: int) -> Fitted:
    """Wrap, then shrink, and only as a last resort cut the text short."""
    text = printable(text)
    is_latin = latin.suffices(text)
    words = (text if is_latin else with_names_apart(text)).split(" ")
    size_px = max(1, min(size_px, int(room_px[1] / LINE_HEIGHT)))
    while True:
        allowed = max(1, min(most_lines, int(room_px[1] / (LINE_HEIGHT * size_px))))
        lines = _wrapped(words, room_px[0], size_px, bold, allowed)
        too_wide = any(width_px(line, size_px, bold) > room_px[0] for line in lines)
        pitch_px, height_px = (LINE_HEIGHT * size_px, 0.0) if is_latin else _spacing_px(lines, size_px, bold)
        if not too_wide and height_px <= room_px[1]:
            return Fitted(lines, size_px, False, pitch_px)
        if size_px <= least_px:
            lines = tuple(_shortened(line, room_px[0], size_px, bold) for line in lines)
            return Fitted(lines, size_px, too_wide, pitch_px)
        size_px = max(least_px, size_px - 1 - size_px // 20)


def _spacing_px(lines: tuple[str, ...], size_px: int, bold: bool) -> tuple[float, float]:
    """The pitch and the whole height that the lines need: Arabic rises higher than Latin, and hangs lower."""
    settings = [_setting(line, size_px, bold) for line in lines]
    pitch_px = max([LINE_HEIGHT * size_px, *(upper.below_px + lower.above_px for upper, lower in pairwise(settings))])
    return pitch_px, (len(lines) - 1) * pitch_px + 2 * max(settings[0].above_px, settings[-1].below_px)


def _wrapped(words: list[str], room_px: int, size_px: int, bold: bool, allowed: int) -> tuple[str, ...]:
    lines = [words[0]]
    for word in words[1:]:
        if len(lines) < allowed and width_px(f"{lines[-1]} {word}", size_px, bold) > room_px:
            lines.append(carried_over(lines[-1]) + word)
        else:
            lines[-1] += f" {word}"
    return tuple(lines)


def _shortened(line: str, room_px: int, size_px: int, bold: bool) -> str:
    """It loses the end that is read last, so in Arabic the dots are on the left."""
    if width_px(line, size_px, bold) <= room_px:
        return line
    letters = clusters(line)

    def cut_at(count: int) -> str:
        kept = "".join(letters[:count]).rstrip()
        in_arabic_word = count and all(unicodedata.bidirectional(letters[at][0]) == "AL" for at in (count - 1, count))
        return kept + ("\N{ZERO WIDTH JOINER}…" if in_arabic_word else "…")  # so the last letter keeps its form

    fitting = bisect_right(range(len(letters)), room_px, key=lambda count: width_px(cut_at(count), size_px, bold))
    return cut_at(max(0, fitting - 1))
