"""A stream of sound as a decoder should see it: stretches of a file, and new bytes between them."""

import bisect
import os
import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import accumulate
from typing import Any, BinaryIO, NamedTuple

OPENING = rb"(?s)(?:RIFF|RF64|BW64)....WAVE|FORM....AIF[FC]|fLaC[\x00\x80]\x00\x00\x22|OggS\x00\x02"
"""The start of a file in any format but MP3, which has no such mark."""

_AHEAD_BYTES = 1 << 17
_SEARCH_BYTES = 1 << 16
_LONGEST_MATCH_BYTES = 16


@dataclass(frozen=True)
class SoundPart:
    pieces: tuple[bytes | range, ...]
    """A range is of places in the file."""
    lead_count: int = 0
    """Of samples at its start that are not the file's."""
    most_count: int | None = None
    """Of samples that it holds, where the decoder would only guess."""
    is_damaged: bool = False
    """Whether some of its sound is known to be missing."""


class Found(NamedTuple):
    """What one file among several holds, and the place where it ends."""

    parts: list[SoundPart]
    end: int


class FileBytes:
    """An open file that is read by place."""

    def __init__(self, file: BinaryIO) -> None:
        self._file = file
        self.size = os.fstat(file.fileno()).st_size

    def at(self, start: int, count: int) -> bytes:
        self._file.seek(start)
        return self._file.read(count)

    def places(self, pattern: bytes, span: range) -> Iterator[int]:
        """Wherever a short regular expression starts to match."""
        for place in span[::_SEARCH_BYTES]:
            count = min(_SEARCH_BYTES, span.stop - place)
            matches = re.finditer(pattern, self.at(place, count + _LONGEST_MATCH_BYTES))
            yield from (place + match.start() for match in matches if match.start() < count)

    def after_tags(self, place: int) -> int:
        """Past any ID3 and APE tags that start here."""
        while True:
            head = self.at(place, 32)
            if len(head) >= 10 and head[:3] == b"ID3" and head[3] <= 4 and max(head[6:10]) < 128:
                has_footer = bool(head[5] & 0x10)
                place += 10 + 10 * has_footer + sum(byte << 7 * (3 - i) for i, byte in enumerate(head[6:10]))
            elif len(head) == 32 and head[:8] == b"APETAGEX":
                is_header = bool(head[23] & 0x20)
                place += 32 + is_header * int.from_bytes(head[12:16], "little")
            elif head[:3] == b"TAG":
                place += 128
            else:
                return place


class PartFile:
    """A part as a file for libsndfile. No exception can pass through that, so one is kept in `failure`."""

    def __init__(self, file: FileBytes, part: SoundPart) -> None:
        self._file, self._pieces = file, part.pieces
        self._starts = [0, *accumulate(map(len, part.pieces))]
        self._place = 0
        self._ahead, self._ahead_start = memoryview(b""), 0
        self.failure: OSError | None = None

    @property
    def unread_bytes(self) -> int:
        return self._starts[-1] - self._place

    def tell(self) -> int:
        return self._place

    def seek(self, offset: int, whence: int = os.SEEK_SET) -> None:
        self._place = max(0, offset + (0, self._place, self._starts[-1])[whence])

    def readinto(self, buffer: Any) -> int:
        """libsndfile asks for a few kilobytes at a time, so they are read ahead."""
        if not 0 <= (first := self._place - self._ahead_start) <= len(self._ahead) - len(buffer):
            self._ahead, self._ahead_start, first = memoryview(self._read(len(buffer) + _AHEAD_BYTES)), self._place, 0
        content = self._ahead[first : first + len(buffer)]
        buffer[: len(content)] = content
        self._place += len(content)
        return len(content)

    def _read(self, count: int) -> bytes:
        contents = []
        place, end = self._place, min(self._place + count, self._starts[-1])
        while place < end:
            index = bisect.bisect(self._starts, place) - 1
            piece = self._pieces[index][place - self._starts[index] : end - self._starts[index]]
            try:
                contents.append(piece if isinstance(piece, bytes) else self._file.at(piece.start, len(piece)))
            except OSError as error:
                self.failure = error
                break
            place += len(piece)
        return b"".join(contents)
