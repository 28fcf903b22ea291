"""Text files as people really save them, and tables that spreadsheets take as text."""

import codecs
import csv
import io
import re
from collections.abc import Iterable, Sequence
from pathlib import Path

from akort.errors import AkortError, os_reason
from akort.files.disk import atomic_write


def read_lines(path: Path, largest_bytes: int) -> list[str]:
    """The lines of a file in UTF-8, UTF-16 or Windows-1254, with any kind of line end."""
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
    return re.split(r"\r*\n|\r", text)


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


def write_csv(path: Path, headings: Sequence[str], rows: Iterable[Sequence[str | float | None]]) -> None:
    """UTF-8 with a byte-order mark, without which Excel garbles Turkish."""
    text = io.StringIO()
    writer = csv.writer(text)
    for row in (headings, *rows):
        writer.writerow([_as_text(cell) if isinstance(cell, str) else cell for cell in row])
    with atomic_write(path) as file:
        file.write(text.getvalue().encode("utf-8-sig", errors="replace"))


def _as_text(cell: str) -> str:
    """An apostrophe keeps a spreadsheet from taking a name for a formula, or a ratio for a date."""
    return f"'{cell}" if re.match(r"\s*[=+\-@]|[\t\r]|\d+/\d+$", cell) else cell
