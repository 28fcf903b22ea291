"""The parts of any sound file, which may be several files of any formats that were joined end to end."""

from akort.files.sound.chunks import MARKS, chunk_parts
from akort.files.sound.mpeg import LONGEST_FRAME_BYTES, mpeg_parts, next_frames
from akort.files.sound.parts import FileBytes, Found, SoundPart

_WAV_OF_MP3 = b"\x55\x00"
_FLAC_OPENING = rb"fLaC[\x00\x80]\x00\x00\x22"  # with the header of its STREAMINFO
_OGG_PAGE = b"OggS\0"
_OGG_HEADER_BYTES = 27
_FIRST_PAGE, _LAST_PAGE = 0x02, 0x04
_PADDING = bytes(32)
_STRAY_BYTES = 1 << 16  # after the last part: too few to be sound that anyone would miss


def parts_of(file: FileBytes) -> list[SoundPart]:
    """Empty if it has several tracks. A format that is not known here is one part, for libsndfile to judge."""
    parts: list[SoundPart] = []
    place = 0
    while (start := _past_padding(file, place)) < file.size:
        if found := _known_at(file, start):
            parts, place = parts + found.parts, found.end
        elif not parts or file.size - start > _STRAY_BYTES:
            return [*parts, SoundPart((range(start, file.size),))]
        else:
            break
    return parts


def _past_padding(file: FileBytes, place: int) -> int:
    while file.at(place := file.after_tags(place), len(_PADDING)) == _PADDING:
        place = next(file.places(rb"[^\0]", range(place, file.size)), file.size)
    return place


def _known_at(file: FileBytes, start: int) -> Found | None:
    head = file.at(start, 22)
    if head[:4] in MARKS:
        return mpeg_parts(file, start + len(head)) if head[20:] == _WAV_OF_MP3 else chunk_parts(file, start)
    if head[:4] == b"OggS":
        return _ogg_stream(file, start)
    if head[:4] == b"fLaC":
        end = next(file.places(_FLAC_OPENING, range(start + 1, file.size)), file.size)
        return Found([SoundPart((range(start, end),))], end)
    opening = range(start, start + LONGEST_FRAME_BYTES)
    if head[4:8] == b"ftyp" or (first := next_frames(file, opening)) not in opening:
        return None
    # A recording of a broadcast starts within a frame. A video may hold frames too, but not in one unbroken run.
    found = mpeg_parts(file, first)
    return found if found and (first == start or not any(part.is_damaged for part in found.parts)) else None


def _ogg_stream(file: FileBytes, start: int) -> Found:
    """Up to its last page, or to the first page of the next."""
    place, end, pages = start, start, 0
    while place < file.size:
        head = file.at(place, _OGG_HEADER_BYTES + 255).ljust(_OGG_HEADER_BYTES, b"\0")
        flags, segments = head[5], head[_OGG_HEADER_BYTES - 1]
        if flags & _FIRST_PAGE and pages == 1:
            return Found([], file.size)
        if flags & _FIRST_PAGE and pages:
            break
        end, pages = place + _OGG_HEADER_BYTES + segments + sum(head[_OGG_HEADER_BYTES:][:segments]), pages + 1
        if flags & _LAST_PAGE and end <= file.size:
            place = end
            break
        # A page that was cut short runs into whatever came after it.
        later = [end] if file.at(end, 5) == _OGG_PAGE else file.places(_OGG_PAGE, range(place + 1, file.size))
        place = next(iter(later), file.size)
    return Found([SoundPart((range(start, min(end, place)),), is_damaged=end != place)], place)
