"""The sound in a WAV or an AIFF, whose stated length may be nothing, out of date, or more than is there."""

import re
from collections.abc import Iterator
from typing import Literal, NamedTuple

from akort.files.sound.mpeg import starts_frames
from akort.files.sound.parts import OPENING, FileBytes, Found, SoundPart

MARKS = (b"RIFF", b"RF64", b"BW64", b"FORM")

_ID = re.compile(rb"[A-Za-z_(][\w ()]{3}")
_UNKNOWN_BYTES = 0x7F00_0000  # a program that cannot go back writes about 2 or 4 GB
_LONGEST_PART_BYTES = 1 << 30
_LONGEST_FORMAT_BYTES = 1024
_STRAY_BYTES = 256  # after the sound: too few to be more of it


class _Chunk(NamedTuple):
    id: bytes
    body: range


def chunk_parts(file: FileBytes, start: int) -> Found | None:
    head = file.at(start, 12)
    order: Literal["little", "big"] = "little" if head[8:] == b"WAVE" else "big"
    format_id, sound_id = (b"fmt ", b"data") if order == "little" else (b"COMM", b"SSND")
    chunks = list(_chunks(file, start + len(head), order))
    bodies = {chunk.id: chunk.body for chunk in reversed(chunks)}
    if format_id not in bodies or sound_id not in bodies:
        return None
    stated = sound = bodies[sound_id]
    end = _next_place(file, chunks[-1].body.stop)
    if chunks[-1].id == sound_id and not _ends_as_stated(file, stated):
        end = next(file.places(OPENING, range(stated.start, file.size)), file.size)
        sound = range(stated.start, end)
    is_cut = len(sound) + 1 < len(stated) < _UNKNOWN_BYTES
    form = file.at(bodies[format_id].start, min(len(bodies[format_id]), _LONGEST_FORMAT_BYTES))
    parts = _wav_parts(form, sound, is_cut) if order == "little" else [_aiff_part(head, form, sound, is_cut)]
    return Found(list(parts), end)


def _chunks(file: FileBytes, place: int, order: Literal["little", "big"]) -> Iterator[_Chunk]:
    """For as long as they follow each other. Only the sound's may run past the end of the file."""
    long_size = None
    while len(head := file.at(place, 8)) == 8 and _ID.fullmatch(head[:4]) and not re.match(OPENING, file.at(place, 12)):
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


def _ends_as_stated(file: FileBytes, stated: range) -> bool:
    """Whether nothing follows the sound's stated end but tags, or another file."""
    place = file.after_tags(_next_place(file, stated.stop))
    is_followed = file.at(place, 4) == b"LIST" or re.match(OPENING, file.at(place, 12)) or starts_frames(file, place)
    return stated.stop <= file.size and (file.size - place <= _STRAY_BYTES or bool(is_followed))


def _wav_parts(form: bytes, sound: range, is_cut: bool) -> Iterator[SoundPart]:
    """In several, if it is too long for one header."""

    def sized(mark: bytes, size: int) -> bytes:
        return mark + size.to_bytes(4, "little")

    block_bytes = max(1, int.from_bytes(form[12:14], "little"))
    step = _LONGEST_PART_BYTES // block_bytes * block_bytes
    for first in range(0, len(sound), step):
        some = sound[first : first + step]
        head = b"WAVE" + sized(b"fmt ", len(form)) + form + bytes(len(form) % 2) + sized(b"data", len(some))
        yield SoundPart((sized(b"RIFF", len(head) + len(some)) + head, some), is_damaged=is_cut)


def _aiff_part(opening: bytes, form: bytes, sound: range, is_cut: bool) -> SoundPart:
    """Given a size of 0, libsndfile reads to the end."""
    head = b"FORM" + bytes(4) + opening[8:] + b"COMM" + len(form).to_bytes(4) + form + bytes(len(form) % 2)
    return SoundPart((head + b"SSND" + bytes(4), sound), is_damaged=is_cut)
