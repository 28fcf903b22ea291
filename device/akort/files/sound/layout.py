"""The parts of any sound file. Ogg and FLAC only need to be parted where one stream ends and another begins."""

from itertools import pairwise

from akort.files.sound.chunks import MARKS, chunk_parts
from akort.files.sound.mpeg import LONGEST_FRAME_BYTES, mpeg_parts, next_frames
from akort.files.sound.parts import FileBytes, Part

_WAV_OF_MP3 = b"\x55\x00"
_FLAC_OPENING = rb"fLaC[\x00\x80]\x00\x00\x22"  # with the header of its STREAMINFO
_OGG_PAGE = b"OggS\0"
_OGG_HEADER_BYTES = 27
_FIRST_PAGE = 0x02


def parts_of(file: FileBytes) -> list[Part]:
    """Empty if it has several tracks. A format that is not known here is one part, for libsndfile to judge."""
    start = file.after_tags(0)
    head = file.at(start, 22)
    whole = [Part((range(start, file.size),))]
    if head[:4] in MARKS:
        return (mpeg_parts(file, start) if head[20:] == _WAV_OF_MP3 else chunk_parts(file, start)) or whole
    if head[:4] == b"OggS":
        return _ogg_parts(file, start)
    if head[:4] == b"fLaC":
        starts = file.places(_FLAC_OPENING, range(start, file.size))
        return [Part((range(*span),)) for span in pairwise([*starts, file.size])]
    opening = range(start, start + LONGEST_FRAME_BYTES)
    if head[4:8] == b"ftyp" or (first := next_frames(file, opening)) not in opening:
        return whole
    # A recording of a broadcast starts within a frame. A video may hold frames too, but not in one unbroken run.
    parts = mpeg_parts(file, first)
    return parts if first == start or not any(part.is_damaged for part in parts) else whole


def _ogg_parts(file: FileBytes, place: int) -> list[Part]:
    parts, start, end, was_first = [], place, place, False
    while place < file.size:
        head = file.at(place, _OGG_HEADER_BYTES + 255).ljust(_OGG_HEADER_BYTES, b"\0")
        is_first, segments = bool(head[5] & _FIRST_PAGE), head[_OGG_HEADER_BYTES - 1]
        if is_first and was_first:
            return []
        if is_first and place > start:
            parts.append(Part((range(start, min(end, place)),), is_damaged=end > place))
            start = place
        end = place + _OGG_HEADER_BYTES + segments + sum(head[_OGG_HEADER_BYTES:][:segments])
        # A page that was cut short runs into whatever came after it.
        later = [end] if file.at(end, 5) == _OGG_PAGE else file.places(_OGG_PAGE, range(place + 1, file.size))
        place, was_first = next(iter(later), file.size), is_first
    return [*parts, Part((range(start, min(end, file.size)),), is_damaged=end > file.size)]
