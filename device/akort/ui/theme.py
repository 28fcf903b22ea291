"""Colours by role, and the sizes that every screen shares. Sizes are in points: pixels at 800×480."""

from dataclasses import astuple, dataclass
from functools import cache
from typing import TypeAlias

Colour: TypeAlias = tuple[int, int, int]

TOUCH = 56
"""The least width and height of anything that can be tapped: 9 mm on the reference display."""
GAP = 8
RADIUS = 12


@dataclass(frozen=True)
class Theme:
    background: Colour
    panel: Colour
    raised: Colour
    line: Colour
    text: Colour
    quiet: Colour
    accent: Colour
    on_accent: Colour
    in_tune: Colour
    flat: Colour
    sharp: Colour
    warning: Colour


THEMES = {
    "dark": Theme(
        background=(13, 16, 21),
        panel=(23, 28, 36),
        raised=(37, 44, 56),
        line=(58, 67, 83),
        text=(238, 235, 228),
        quiet=(146, 155, 170),
        accent=(226, 184, 104),
        on_accent=(24, 19, 10),
        in_tune=(84, 214, 154),
        flat=(108, 176, 255),
        sharp=(255, 143, 102),
        warning=(255, 108, 108),
    ),
    "stage": Theme(
        background=(0, 0, 0),
        panel=(13, 10, 8),
        raised=(28, 22, 17),
        line=(52, 41, 31),
        text=(184, 156, 122),
        quiet=(140, 118, 93),
        accent=(170, 122, 56),
        on_accent=(0, 0, 0),
        in_tune=(74, 156, 102),
        flat=(92, 128, 176),
        sharp=(190, 100, 62),
        warning=(210, 74, 68),
    ),
    "daylight": Theme(
        background=(238, 235, 228),
        panel=(255, 255, 255),
        raised=(222, 217, 206),
        line=(186, 181, 170),
        text=(16, 19, 24),
        quiet=(82, 87, 96),
        accent=(138, 88, 8),
        on_accent=(255, 255, 255),
        in_tune=(0, 120, 68),
        flat=(16, 92, 190),
        sharp=(186, 66, 12),
        warning=(192, 24, 32),
    ),
}


def blend(base: Colour, over: Colour, share: float) -> Colour:
    """`share` of `over` laid on `base`."""
    red, green, blue = (round(a + (b - a) * share) for a, b in zip(base, over, strict=True))
    return red, green, blue


@cache
def dimmed(name: str, brightness: float) -> Theme:
    """A theme as it would look with the backlight turned down."""
    return Theme(*(blend((0, 0, 0), colour, brightness) for colour in astuple(THEMES[name])))
