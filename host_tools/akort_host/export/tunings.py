"""Tunings for synthesisers: Scala's `.scl` and `.kbm`, and the MIDI Tuning Standard's messages.

In all of them the tonic is on the key nearest to it, and each next key plays the next degree.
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
_KEYS_A_MESSAGE = 32  # ALSA cuts a message of over 256 bytes into pieces

EQUAL_TEMPERAMENT = Study(name="Equal", tonic_hz=A4_HZ, degrees_cents=tuple(range(0, 1200, 100)))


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
    body += b"".join(_pitch_bytes(key_number(key_hz(study, key))) for key in range(KEYS))
    return b"\xf0" + body + bytes((reduce(operator.xor, body) & 0x7F, 0xF7))


def note_changes(study: Study, program: int = 0) -> list[bytes]:
    """The same tuning as single-note changes. FluidSynth takes these and ignores a dump."""
    messages = []
    for first in range(0, KEYS, _KEYS_A_MESSAGE):
        keys = range(first, first + _KEYS_A_MESSAGE)
        changes = b"".join(bytes((key,)) + _pitch_bytes(key_number(key_hz(study, key))) for key in keys)
        messages.append(bytes((0xF0, 0x7F, _ALL_DEVICES, 0x08, 0x02, program, len(keys), *changes, 0xF7)))
    return messages


def _pitch_bytes(number: float) -> bytes:
    steps = round(number * _STEPS)
    return bytes((steps >> 14, steps >> 7 & 0x7F, steps & 0x7F)) if 0 <= steps < KEYS * _STEPS - 1 else _NO_CHANGE
