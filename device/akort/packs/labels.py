"""Audacity label files: a time in seconds at the start of each line."""

import re
from pathlib import Path

from akort.errors import AkortError
from akort.files.text import read_lines

LARGEST_LABEL_BYTES = 1_000_000
_TIME = re.compile(r'"?(\d{1,6}(?:[.,]\d*)?(?:[eE](?:-\d+|\+?0?[0-4]))?|[.,]\d+)"?(?:[\s;]|$)')
_TIME_THEN_COMMA = re.compile(r'"?(\d{1,6}\.\d+)"?,')


def read_label_times_s(path: Path) -> list[float]:
    """In order, without repeats. A title or a header above them is passed over."""
    times_s: set[float] = set()
    headings = 0
    for number, line in enumerate(map(str.strip, read_lines(path, LARGEST_LABEL_BYTES)), 1):
        if not line.strip(",;") or line.startswith(("\\", "#")):  # a backslash starts a label's frequency range
            continue
        if match := _TIME_THEN_COMMA.match(line) or _TIME.match(line):
            times_s.add(float(match[1].replace(",", ".")))
        elif times_s or re.search(r"^[-+]?\d|[\t;]\d", line) or (headings := headings + 1) > 3:
            raise AkortError(f"Cannot read {path}, line {number}: '{line[:30]}' should start with a time in seconds.")
    return sorted(times_s)
