"""Text as surfaces, made to fit the room that it has."""

from functools import cache, lru_cache
from typing import NamedTuple

import pygame
from font_source_sans_pro import font_files_ttf

from akort.files.names import printable
from akort.ui.theme import Colour

FONT_FILES: dict[bool, str] = {False: font_files_ttf["SourceSansPro"], True: font_files_ttf["SourceSansProSemibold"]}
LINE_HEIGHT = 1.2


class Fitted(NamedTuple):
    lines: tuple[str, ...]
    size_px: int
    cut_short: bool


@cache
def _font(size_px: int, bold: bool) -> pygame.font.Font:
    pygame.font.init()
    return pygame.font.Font(FONT_FILES[bold], size_px)


def width_px(text: str, size_px: int, bold: bool) -> int:
    return _font(size_px, bold).size(text)[0]


@lru_cache(maxsize=160)
def line_surface(line: str, size_px: int, bold: bool, colour: Colour) -> pygame.Surface:
    try:
        return _font(size_px, bold).render(line, True, colour)
    except pygame.error:  # nothing but characters without width
        return pygame.Surface((0, 0))


@lru_cache(maxsize=512)
def fit(text: str, room_px: tuple[int, int], size_px: int, least_px: int, bold: bool, most_lines: int) -> Fitted:
    """Wrap, then shrink, and only as a last resort cut the text short."""
    words = printable(text).split(" ")
    size_px = max(1, min(size_px, int(room_px[1] / LINE_HEIGHT)))
    while True:
        allowed = max(1, min(most_lines, int(room_px[1] / (LINE_HEIGHT * size_px))))
        lines = _wrapped(words, room_px[0], size_px, bold, allowed)
        if all(width_px(line, size_px, bold) <= room_px[0] for line in lines):
            return Fitted(lines, size_px, False)
        if size_px <= least_px:
            return Fitted(tuple(_shortened(line, room_px[0], size_px, bold) for line in lines), size_px, True)
        size_px = max(least_px, size_px - 1 - size_px // 20)


def _wrapped(words: list[str], room_px: int, size_px: int, bold: bool, allowed: int) -> tuple[str, ...]:
    lines = [words[0]]
    for word in words[1:]:
        if len(lines) < allowed and width_px(f"{lines[-1]} {word}", size_px, bold) > room_px:
            lines.append(word)
        else:
            lines[-1] += f" {word}"
    return tuple(lines)


def _shortened(line: str, room_px: int, size_px: int, bold: bool) -> str:
    if width_px(line, size_px, bold) <= room_px:
        return line
    line = line[: room_px // max(1, size_px // 5)]
    while line and width_px(f"{line}…", size_px, bold) > room_px:
        line = line[:-1]
    return f"{line.rstrip()}…"
