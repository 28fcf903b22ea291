"""Text files as people really save them."""

import codecs
import re
from collections.abc import Iterable, Iterator
from pathlib import Path

from akort.errors import AkortError, os_reason
from akort.files.disk import atomic_write

MOST_LINES = 5_000_000
"""Four hours of a pitch track, at the finest hop that is in common use."""

_LINE_END = re.compile(r"\r{0,3}\n|\r")  # a file that has been converted twice has more than one \r
_END_OF_TEXT_LINE = re.compile(rf"[^\r\n](?:{_LINE_END.pattern})")
_SPLIT_CHARACTERS = 1 << 18


def read_lines(path: Path, largest_bytes: int) -> list[str]:
    """The lines of a file in UTF-8, UTF-16 or Windows-1254, with any kind of line end."""
    return list(each_line(path, largest_bytes))


def each_line(path: Path, largest_bytes: int) -> Iterator[str]:
    """Likewise, but split a little at a time: as strings, short lines take many times the room of their text."""
    text, start = _read_text(path, largest_bytes), 0
    if (text.count("\n") or text.count("\r")) > MOST_LINES:
        raise AkortError(f"Cannot read {path}: it has more than the limit of {MOST_LINES} lines. Shorten it.")
    while start < len(text):
        cut = _END_OF_TEXT_LINE.search(text, start + _SPLIT_CHARACTERS)
        end = cut.end() if cut else len(text)
        *lines, last = _LINE_END.split(text[start:end])
        yield from [*lines, last] if last else lines
        start = end


def _read_text(path: Path, largest_bytes: int) -> str:
    try:
        with path.open("rb") as file:
            content = file.read(largest_bytes + 1)
    except OSError as error:
        raise AkortError(f"Cannot open {path}: {os_reason(error)}. Check the name and the folder.") from error
    if len(content) > largest_bytes:
        raise AkortError(f"Cannot read {path}: it is larger than the limit of {largest_bytes / 1e6:g} MB. Shorten it.")
    text = decode(content).rstrip("\x1a")
    if "\0" in text:
        raise AkortError(f"Cannot read {path}: it is not plain text. Save it as text, in UTF-8.")
    return text


def decode(content: bytes) -> str:
    if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return content.decode("utf-16", errors="replace")
    start = content[:200]
    for encoding, high_bytes in (("utf-16-le", start[1::2]), ("utf-16-be", start[::2])):
        if high_bytes.count(0) > max(0.6 * len(high_bytes), 0.9 * start.count(0)):
            return content.decode(encoding, errors="replace")
    try:
        return content.decode("utf-8").lstrip("\ufeff")
    except UnicodeDecodeError:
        return content.decode("cp1254", errors="replace")


def write_lines(path: Path, lines: Iterable[str]) -> None:
    with atomic_write(path) as file:
        file.write("".join(f"{line}\n" for line in lines).encode())
