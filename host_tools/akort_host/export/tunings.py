"""Tunings for synthesisers: Scala's `.scl` and `.kbm`, and a MIDI Tuning Standard bulk dump.

In all three the tonic is on the key nearest to it, and each next key plays the next degree.
"""

import math
import operator
import unicodedata
from functools import reduce

from akort.files.names import printable
from akort.music.pitch import A4_HZ, transpose
from akort_host.study import Study

KEYS = 128
_A4_KEY = 69
_STEPS = 1 << 14  # to the semitone
_NO_CHANGE = b"\x7f\x7f\x7f"
_ALL_DEVICES = 0x7F


def key_number(hz: float) -> float:
    """In equal temperament, with a fraction."""
    return _A4_KEY + 12 * math.log2(hz / A4_HZ)


def tonic_key(study: Study) -> int:
    return min(max(round(key_number(study.tonic_hz)), 0), KEYS - 1)


def key_hz(study: Study, key: int) -> float:
    periods, degree = divmod(key - tonic_key(study), len(study.degrees_cents))
    return transpose(study.tonic_hz, min(max(periods * study.period_cents + study.degrees_cents[degree], -1e5), 1e5))


def scala_scale(study: Study) -> bytes:
    description = printable(study.name).lstrip("! ") or "Akort"  # a line that starts with ! is a comment
    degrees = [f" {cents:.5f}" for cents in (*study.degrees_cents[1:], study.period_cents)]
    return "\n".join(["! Made by Akort", description, f" {len(degrees)}", "!", *degrees, ""]).encode()


def scala_mapping(study: Study) -> bytes:
    count, key = len(study.degrees_cents), tonic_key(study)
    fields = {
        "Size of the map": count,
        "First key": 0,
        "Last key": KEYS - 1,
        "Key of the first degree": key,
        "Reference key": key,
        "Its frequency": f"{study.tonic_hz:.6f}",
        "Degree of the period": count,
        "Map": "\n".join(map(str, range(count))),
    }
    return "".join(f"! {name}\n{value}\n" for name, value in fields.items()).encode()


def tuning_dump(study: Study, program: int = 0) -> bytes:
    """408 bytes. A key whose pitch MIDI cannot reach is left as it was."""
    letters = unicodedata.normalize("NFKD", printable(study.name).replace("ı", "i")).encode("ascii", "ignore")
    body = bytes((0x7E, _ALL_DEVICES, 0x08, 0x01, program)) + letters[:16].ljust(16)
    for key in range(KEYS):
        steps = round(key_number(key_hz(study, key)) * _STEPS)
        body += bytes((steps >> 14, steps >> 7 & 0x7F, steps & 0x7F)) if 0 <= steps < KEYS * _STEPS - 1 else _NO_CHANGE
    return b"\xf0" + body + bytes((reduce(operator.xor, body) & 0x7F, 0xF7))
