"""The streams in an MP3, found by walking its frames.

Left to itself, libsndfile stops at the count in the first Xing header or, with none, at a guess from the size of the
first frame.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import lru_cache
from typing import NamedTuple

from akort.files.sound.parts import OPENING, FileBytes, Found, SoundPart

LONGEST_FRAME_BYTES = 2881

_KBITS = {  # by whether it is MPEG-1, and its layer
    (True, 1): (32, 64, 96, 128, 160, 192, 224, 256, 288, 320, 352, 384, 416, 448),
    (True, 2): (32, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320, 384),
    (True, 3): (32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320),
    (False, 1): (32, 48, 56, 64, 80, 96, 112, 128, 144, 160, 176, 192, 224, 256),
    (False, 2): (8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160),
    (False, 3): (8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160),
}
_RATE_DIVISORS = {3: 1, 2: 2, 0: 4}  # by the version's two bits
_MAYBE_HEADER = rb"\xff(?=[\xe2-\xff][\x10-\xeb])"
_SURE_FRAMES = 4  # so many headers in a row do not turn up by chance, in a picture or in damage
_MISCOUNTED_FRAMES = 2  # encoders differ on whether the Xing frame counts itself


class _Format(NamedTuple):
    layer: int
    rate_hz: int
    is_mono: bool
    frame_count: int
    """Of samples."""


class _Header(NamedTuple):
    format: _Format
    size: int
    xing_place: int


@dataclass
class _Stream:
    first: bytes
    """Its first frame's header."""
    format: _Format
    stated_frames: int | None
    """None if it has no Xing frame."""
    runs: list[range] = field(default_factory=list)
    frames: int = 0

    def add(self, place: int, size: int) -> None:
        start = self.runs.pop().start if self.runs and self.runs[-1].stop == place else place
        self.runs.append(range(start, place + size))
        self.frames += 1

    def part(self) -> SoundPart:
        has_xing, count = self.stated_frames is not None, self.format.frame_count
        frames, stated = self.frames - has_xing, self.stated_frames or 0
        is_damaged = len(self.runs) > 1 or frames < stated - _MISCOUNTED_FRAMES
        if stated >= frames:
            return SoundPart(tuple(self.runs), 0, frames * count, is_damaged)
        # A silent frame of the lowest bit rate, in place of any Xing frame, makes the guess too long to matter.
        silent = bytes((0xFF, self.first[1] | 1, self.first[2] & 0x0C | 0x10, self.first[3]))
        first_run = self.runs[0][has_xing * _size(self.first) :]
        return SoundPart(
            (silent.ljust(_size(silent), b"\0"), first_run, *self.runs[1:]), count, frames * count, is_damaged
        )


def mpeg_parts(file: FileBytes, start: int) -> Found | None:
    """A new stream begins at a Xing frame, after a tag, and where the format changes."""
    streams: list[_Stream] = []
    for place, head, header, follows_tag in _frames(file, start):
        stated = _stated_frames(head[header.xing_place :])
        if not streams or follows_tag or stated is not None or header.format != streams[-1].format:
            streams.append(_Stream(head[:4], header.format, stated))
        streams[-1].add(place, header.size)
    if not (parts := [stream.part() for stream in streams if stream.frames > 1]):
        return None
    return Found(parts, next(file.places(OPENING, range(streams[-1].runs[-1].stop, file.size)), file.size))


def _frames(file: FileBytes, place: int) -> Iterator[tuple[int, bytes, _Header, bool]]:
    """Each whole frame's place, first bytes and header, and whether a tag came before it."""
    follows_tag = False
    while place < file.size:
        head = file.at(place, 48)
        if (header := _header(head[:4])) and place + header.size <= file.size:
            yield place, head, header, follows_tag
            place, follows_tag = place + header.size, False
        elif (after := file.after_tags(place)) > place:
            place, follows_tag = after, True
        elif re.match(OPENING, head):
            return
        else:
            place = next_frames(file, range(place + 1, file.size))


def next_frames(file: FileBytes, span: range) -> int:
    """The first place in the span where frames follow each other, or else its end."""
    return next((place for place in file.places(_MAYBE_HEADER, span) if starts_frames(file, place)), span.stop)


def starts_frames(file: FileBytes, place: int) -> bool:
    for _ in range(_SURE_FRAMES):
        if not (header := _header(file.at(place, 4))):
            return False
        place += header.size
    return True


@lru_cache(maxsize=1024)
def _header(head: bytes) -> _Header | None:
    if len(head) < 4 or head[0] != 0xFF or head[1] < 0xE0:
        return None
    version, layer, bit_rate, rate = head[1] >> 3 & 3, 4 - (head[1] >> 1 & 3), head[2] >> 4, head[2] >> 2 & 3
    if version == 1 or layer == 4 or bit_rate in (0, 15) or rate == 3:
        return None
    is_first_version, is_mono, padding = version == 3, head[3] >> 6 == 3, head[2] >> 1 & 1
    rate_hz = (44_100, 48_000, 32_000)[rate] // _RATE_DIVISORS[version]
    count, slot_bytes = (384, 4) if layer == 1 else (1152 if layer == 2 or is_first_version else 576, 1)
    slots = count * 125 * _KBITS[is_first_version, layer][bit_rate - 1] // (rate_hz * slot_bytes) + padding
    side_bytes = (17 if is_mono else 32) if is_first_version else (9 if is_mono else 17)
    return _Header(_Format(layer, rate_hz, is_mono, count), slots * slot_bytes, 4 + side_bytes)


def _size(head: bytes) -> int:
    header = _header(head)
    assert header
    return header.size


def _stated_frames(body: bytes) -> int | None:
    """0 for a Xing frame that gives no count, and none for any other frame."""
    if body[:4] not in (b"Xing", b"Info"):
        return None
    return int.from_bytes(body[8:12]) if int.from_bytes(body[4:8]) & 1 else 0
