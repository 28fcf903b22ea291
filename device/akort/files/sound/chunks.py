"""The sound in a WAV or an AIFF, whose stated length may be nothing, out of date, or more than is there."""

import re
from collections.abc import Iterator
from typing import Literal, NamedTuple

from akort.files.sound.parts import FileBytes, Part

MARKS = (b"RIFF", b"RF64", b"BW64", b"FORM")

_ID = re.compile(rb"[A-Za-z_(][\w ()]{3}")
_UNKNOWN_BYTES = 0x7FFF_0000  # a program that cannot go back writes about 2 or 4 GB
_LONGEST_PART_BYTES = 1 << 30
_LONGEST_FORMAT_BYTES = 1024
_STRAY_BYTES = 256  # after the sound: too few to be more of it


class _Chunk(NamedTuple):
    id: bytes
    body: range


def chunk_parts(file: FileBytes, start: int) -> list[Part]:
    """Of one file, or of several that were joined end to end."""
    parts: list[Part] = []
    while (head := file.at(start, 12))[:4] in MARKS and head[8:] in (b"WAVE", b"AIFF", b"AIFC"):
        order: Literal["little", "big"] = "little" if head[8:] == b"WAVE" else "big"
        format_id, sound_id = (b"fmt ", b"data") if order == "little" else (b"COMM", b"SSND")
        chunks: dict[bytes, range] = {}
        end = start + 12
        for chunk in _chunks(file, end, order):
            chunks.setdefault(chunk.id, chunk.body)
            end = chunk.body.stop
        if format_id not in chunks or sound_id not in chunks:
            break
        sound = chunks[sound_id]
        if sound_id == [*chunks][-1] and _is_more_sound(file, sound):
            sound = range(sound.start, end := file.size)
        is_cut = file.size + 1 < sound.stop and len(sound) < _UNKNOWN_BYTES
        sound = range(sound.start, min(sound.stop, file.size))
        form = file.at(chunks[format_id].start, min(len(chunks[format_id]), _LONGEST_FORMAT_BYTES))
        parts += _wav_parts(form, sound, is_cut) if order == "little" else [_aiff_part(head, form, sound, is_cut)]
        start = file.after_tags(_next_place(file, end))
    return parts


def _chunks(file: FileBytes, place: int, order: Literal["little", "big"]) -> Iterator[_Chunk]:
    """For as long as they follow each other. Only the sound's may run past the end of the file."""
    long_size = None
    while len(head := file.at(place, 8)) == 8 and _ID.fullmatch(head[:4]) and head[:4] not in MARKS:
        size, is_sound = int.from_bytes(head[4:], order), head[:4] in (b"data", b"SSND")
        if head[:4] == b"ds64":
            long_size = min(int.from_bytes(file.at(place + 16, 8), order), _UNKNOWN_BYTES << 16)
        body = range(place + 8, place + 8 + (long_size if is_sound and long_size is not None else size))
        if body.stop > file.size and not is_sound:
            return
        yield _Chunk(head[:4], body)
        place = _next_place(file, body.stop)


def _next_place(file: FileBytes, end: int) -> int:
    """A chunk of odd size should be followed by a zero, which some programs leave out."""
    return end + (end % 2 == 1 and file.at(end, 1) == b"\0")


def _is_more_sound(file: FileBytes, stated: range) -> bool:
    """Whether what follows the sound's stated end is neither tags nor another file."""
    place = file.after_tags(_next_place(file, stated.stop))
    return file.size - place > _STRAY_BYTES and file.at(place, 4) not in (*MARKS, b"LIST")


def _wav_parts(form: bytes, sound: range, is_cut: bool) -> Iterator[Part]:
    """In several, if it is too long for one header."""

    def sized(mark: bytes, size: int) -> bytes:
        return mark + size.to_bytes(4, "little")

    block_bytes = max(1, int.from_bytes(form[12:14], "little"))
    step = _LONGEST_PART_BYTES // block_bytes * block_bytes
    for first in range(0, len(sound), step):
        some = sound[first : first + step]
        head = b"WAVE" + sized(b"fmt ", len(form)) + form + bytes(len(form) % 2) + sized(b"data", len(some))
        yield Part((sized(b"RIFF", len(head) + len(some)) + head, some), is_damaged=is_cut)


def _aiff_part(opening: bytes, form: bytes, sound: range, is_cut: bool) -> Part:
    """Given a size of 0, libsndfile reads to the end."""
    head = b"FORM" + bytes(4) + opening[8:] + b"COMM" + len(form).to_bytes(4) + form + bytes(len(form) % 2)
    return Part((head + b"SSND" + bytes(4), sound), is_damaged=is_cut)
