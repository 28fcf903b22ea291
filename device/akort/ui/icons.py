"""Line icons, as strokes on a 24-point grid."""

import math
from functools import lru_cache
from itertools import pairwise
from typing import TypeAlias

import pygame

from akort.ui.theme import Colour

Stroke: TypeAlias = list[tuple[float, float]]

_SUPERSAMPLING = 4


def _line(*numbers: float) -> Stroke:
    return list(zip(numbers[::2], numbers[1::2], strict=True))


def _arc(x: float, y: float, radius: float, start_deg: int = 0, end_deg: int = 360) -> Stroke:
    angles = (math.radians(degrees) for degrees in range(start_deg, end_deg + 1, 10))
    return [(x + radius * math.cos(angle), y + radius * math.sin(angle)) for angle in angles]


def _lute(bowl_radius: float, neck_width: float) -> list[Stroke]:
    """A round bowl at the lower left, and its neck to the upper right."""
    x, y = 2 + bowl_radius, 22 - bowl_radius
    joint = (x + bowl_radius * 1.05, y - bowl_radius * 1.05)
    bowl = [joint, *_arc(x, y, bowl_radius, 0, 270), joint]
    pegs = _line(19.5 - neck_width, 4.5 - neck_width, 19.5 + neck_width, 4.5 + neck_width)
    return [bowl, [joint, (21.5, 2.5)], pegs]


_SPEAKER = _line(3, 9.5, 7, 9.5, 12, 5, 12, 19, 7, 14.5, 3, 14.5, 3, 9.5)
_COG = [
    (12 + radius * math.cos(angle), 12 + radius * math.sin(angle))
    for tooth in range(8)
    for offset, radius in ((-0.27, 7), (-0.16, 9.8), (0.16, 9.8), (0.27, 7))
    for angle in [tooth * math.pi / 4 + offset]
]

ICONS: dict[str, list[Stroke]] = {
    "left": [_line(15, 5, 8, 12, 15, 19)],
    "right": [_line(9, 5, 16, 12, 9, 19)],
    "up": [_line(5, 15, 12, 8, 19, 15)],
    "down": [_line(5, 9, 12, 16, 19, 9)],
    "back": [_line(11, 5, 4, 12, 11, 19), _line(4, 12, 20, 12)],
    "raise": [_line(5, 11, 12, 4, 19, 11), _line(12, 4, 12, 20)],
    "lower": [_line(5, 13, 12, 20, 19, 13), _line(12, 4, 12, 20)],
    "check": [_line(4, 13, 9.5, 18.5, 20, 6)],
    "close": [_line(6, 6, 18, 18), _line(18, 6, 6, 18)],
    "plus": [_line(5, 12, 19, 12), _line(12, 5, 12, 19)],
    "minus": [_line(5, 12, 19, 12)],
    "packs": [
        _line(12, 3, 21, 8, 12, 13, 3, 8, 12, 3),
        _line(3, 12.5, 12, 17.5, 21, 12.5),
        _line(3, 16.5, 12, 21.5, 21, 16.5),
    ],
    "lock": [_line(5, 11, 19, 11, 19, 21, 5, 21, 5, 11), [(8, 11), *_arc(12, 7.5, 4, 180, 360), (16, 11)]],
    "sound": [_SPEAKER, _arc(12, 12, 5, -40, 40), _arc(12, 12, 9.5, -40, 40)],
    "silent": [_SPEAKER, _line(16, 9.5, 21, 14.5), _line(21, 9.5, 16, 14.5)],
    "headphones": [
        [(3.5, 20), *_arc(12, 12, 8.5, 180, 360), (20.5, 20)],
        _line(3.5, 14, 7.5, 14, 7.5, 20, 3.5, 20),
        _line(20.5, 14, 16.5, 14, 16.5, 20, 20.5, 20),
    ],
    "mic": [
        [*_arc(12, 6, 3, 180, 360), *_arc(12, 11.5, 3, 0, 180), (9, 6)],
        _arc(12, 11.5, 6.5, 0, 180),
        _line(12, 18, 12, 21.5),
    ],
    "settings": [[*_COG, _COG[0]], _arc(12, 12, 2.8)],
    "warning": [_line(12, 3.5, 21.5, 20, 2.5, 20, 12, 3.5), _line(12, 10, 12, 13.5), _line(12, 16.9, 12, 17)],
    "dial": [_arc(12, 12, 9), _arc(12, 12, 4.5, 180, 270), _arc(12, 12, 4.5, 0, 90)],
    "wall": [_arc(x, y, 3.6) for x in (6.5, 17.5) for y in (6.5, 17.5)],
    "snail": [
        [
            (11.5 + (1 + turn / 5.4) * math.cos(turn / 3.6), 12.5 + (1 + turn / 5.4) * math.sin(turn / 3.6))
            for turn in range(50)
        ]
    ],
    "trace": [_line(2, 18, 6, 18, 8, 11, 12, 11, 14, 5, 17, 5, 19, 14, 22, 14)],
    "unison": [
        _line(3, 6, 21, 6),
        _line(3, 18, 21, 18),
        [(3 + x, 12 + 2 * math.sin(x * math.pi / 4.5)) for x in range(19)],
    ],
    "notes": [_arc(6.5, 18, 3), _arc(17.5, 16, 3), _line(9.5, 18, 9.5, 5.5, 20.5, 3.5, 20.5, 16)],
    "sliders": [_line(3, 7, 21, 7), _line(3, 17, 21, 17), _line(9, 3.5, 9, 10.5), _line(15, 13.5, 15, 20.5)],
    "restart": [_arc(12, 12, 8, -140, 160), _line(5.5, 2.5, 5.5, 7.5, 10.5, 7.5)],
    "erase": [
        _line(8, 5, 21, 5, 21, 19, 8, 19, 2, 12, 8, 5),
        _line(11.5, 9.5, 16.5, 14.5),
        _line(16.5, 9.5, 11.5, 14.5),
    ],
    "space": [_line(4, 12, 4, 17, 20, 17, 20, 12)],
    "list": [_line(x, y, end, y) for y in (6, 12, 18) for x, end in ((3.5, 4), (9, 21))],
    "kanun": [_line(10, 4, 22, 4, 22, 20, 2, 20, 10, 4), _line(11, 9.5, 18.5, 9.5), _line(8.5, 14.5, 18.5, 14.5)],
    "frets": [_line(2, 7, 22, 7), _line(2, 17, 22, 17), *(_line(x, 4.5, x, 19.5) for x in (5, 11.5, 16, 19.5))],
    "ensemble": [_arc(9, 8, 3.5), _arc(9, 21, 7, 180, 360), _arc(15.5, 8, 3.5, -80, 80), _arc(16, 21, 6.5, 280, 360)],
    "record": [_arc(12, 12, 9.5), _line(12, 7.5, 12, 16.5), _line(7.5, 12, 16.5, 12)],
    "usul": [
        [(12 + 9 * math.cos(a * math.pi / 18), 9 + 3.5 * math.sin(a * math.pi / 18)) for a in range(37)],
        [(3, 9), *_arc(12, 11.5, 9, 0, 180)[::-1], (21, 9)],
    ],
    "menu": [_line(3.5, y, 20.5, y) for y in (6, 12, 18)],
    "tuner": [_arc(12, 17, 10, 180, 360), _line(12, 17, 16, 10.5), _arc(12, 17, 0.8)],
    "chromatic": [
        _line(2, 4, 22, 4, 22, 20, 2, 20, 2, 4),
        *(_line(x, 4, x, 20) for x in (8.7, 15.3)),
        *(_line(x - 1, 4, x - 1, 12.5, x + 1, 12.5, x + 1, 4) for x in (8.7, 15.3)),
    ],
    "musician": [_arc(12, 7.5, 4), _arc(12, 22, 8, 180, 360)],
    "oud": [*_lute(7, 0)[:1], _line(16.3, 7.7, 20, 4, 22.5, 7.5), _arc(9.5, 14.5, 2)],
    "tanbur": [_arc(6.5, 17.5, 4.5), _line(9.7, 14.3, 22, 2), _line(18, 3, 21, 6)],
    "baglama": [*_lute(4.5, 1.5), _line(5.5, 16.5, 7.5, 18.5)],
    "kemence": [
        [(12, 2), (12, 6), *_arc(12, 16.5, 5, -20, 200), (12, 6)],
        _line(2, 19, 22, 13),
        _line(9.5, 3.5, 14.5, 3.5),
    ],
    "other": [_line(4, 20, 19, 5), _line(17, 3, 21, 7), *(_line(x, 21 - x, x + 0.1, 21 - x) for x in (5, 8, 11))],
    "play": [_line(7, 4.5, 19, 12, 7, 19.5, 7, 4.5)],
    "bin": [
        _line(4, 6.5, 20, 6.5),
        _line(9.5, 6.5, 9.5, 3.5, 14.5, 3.5, 14.5, 6.5),
        _line(6, 6.5, 7, 21, 17, 21, 18, 6.5),
    ],
    "fork": [[(7.5, 2), *_arc(12, 10.5, 4.5, 0, 180)[::-1], (16.5, 2)], _line(12, 15, 12, 22)],
    "pedal": [_line(3, 20, 21, 20), _line(4, 16.5, 19, 9), _line(16, 10.5, 16, 20)],
    "curves": [_line(2, 19, 4, 19, 7, 5, 10, 19, 14, 19, 17, 5, 20, 19, 22, 19)],
}


@lru_cache(maxsize=256)
def icon_surface(name: str, size_px: int, colour: Colour) -> pygame.Surface:
    scale = size_px * _SUPERSAMPLING / 24
    large = pygame.Surface((size_px * _SUPERSAMPLING,) * 2, pygame.SRCALPHA)
    large.fill((*colour, 0))
    radius = scale * (1.0 if size_px < 56 else 1.3)
    for stroke in ICONS[name]:
        points = [pygame.Vector2(point) * scale for point in stroke]
        for start, end in pairwise(points):
            if start != end:
                side = (end - start).normalize().rotate(90) * (radius - 0.5)
                pygame.draw.polygon(large, colour, [start + side, end + side, end - side, start - side])
        for point in points:
            pygame.draw.circle(large, colour, point, radius)
    return pygame.transform.smoothscale(large, (size_px, size_px))
