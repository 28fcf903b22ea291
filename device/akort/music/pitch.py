"""Intervals in cents and commas, and the Western names of frequencies."""

import math
import re
from typing import Any, TypeVar

from numpy.typing import NDArray

OCTAVE_CENTS = 1200.0
COMMA_CENTS = OCTAVE_CENTS / 53
A4_HZ = 440.0

CentsT = TypeVar("CentsT", float, NDArray[Any])

_NOTE_NAMES = ("C", "C#", "D", "Eb", "E", "F", "F#", "G", "G#", "A", "Bb", "B")


def cents_between(hz: float, reference_hz: float) -> float:
    """How far `hz` lies above `reference_hz`; positive is sharp."""
    return OCTAVE_CENTS * math.log2(hz / reference_hz)


def transpose(hz: float, cents: float) -> float:
    """The frequency `cents` above `hz`."""
    return hz * math.exp2(cents / OCTAVE_CENTS)


def fold_cents(cents: CentsT) -> CentsT:
    """An interval, or an array of them, with its whole octaves taken out: from -600 to 600."""
    folded: CentsT = (cents + OCTAVE_CENTS / 2) % OCTAVE_CENTS - OCTAVE_CENTS / 2
    return folded


def western_name(hz: float) -> str:
    """The nearest piano key and the cents left over, such as `F#4-17`."""
    cents = cents_between(hz, A4_HZ)
    octave, step = divmod(round(cents / 100) + 57, 12)
    left_over = round(cents - 100 * round(cents / 100))
    return f"{_NOTE_NAMES[step]}{octave}" + (f"{left_over:+d}" if left_over else "")


def is_western_name(name: str) -> bool:
    """Whether `western_name` could have given it, so that it is no name that a person chose."""
    return re.fullmatch(r"[A-G][#b]?-?\d([-+]\d+)?", name) is not None
