"""Pitch tracks that other tools wrote: CSV from Sonic Visualiser, Vamp or Akort, and `.pitch` files."""

import csv
import re
from pathlib import Path

import numpy as np

from akort.dsp.arrays import Floats
from akort.errors import AkortError
from akort.files.text import read_lines
from akort_host.tracking.recording import LONGEST_RECORDING_S
from akort_host.tracking.track import Track

TRACK_SUFFIXES = (".csv", ".tsv", ".txt", ".pitch")
LARGEST_TRACK_BYTES = 60_000_000
HOP_RANGE_S = (0.001, 0.25)
_MOST_HEADINGS = 5
_HIGHEST_HZ = 20_000
_NUMBER = re.compile(r"[-+]?(\d+[.,]?\d*|[.,]\d+)([eE][-+]?\d+)?")
_NO_PITCH = ("", "nan", "na", "n/a", "--undefined--")
_COLUMN_NAMES = (("time", "zaman", "sec"), ("hz", "freq", "frek", "pitch", "f0", "value"), ("conf", "prob"))


def read_track(path: Path, hop_s: float | None = None) -> Track:
    """Rows of time, Hz and perhaps confidence; or, given `hop_s`, of Hz alone. No pitch is 0, negative or NaN."""
    lines = [(number, line) for number, line in enumerate(map(str.strip, read_lines(path, LARGEST_TRACK_BYTES)), 1)]
    lines = [(number, line) for number, line in lines if line.strip(',;"') and not line.startswith("#")]
    if not lines:
        raise AkortError(f"Cannot read {path}: it is empty. Export the track again.")
    table = _Table(path, [line for _, line in lines[-20:]], hop_s is not None or path.suffix.lower() == ".pitch")
    rows = [(number, row) for number, line in lines if (row := table.row(number, line))]
    if not rows:
        raise AkortError(f"Cannot read {path}: it holds no numbers. A track has lines of seconds and Hz.")
    numbers, values = [number for number, _ in rows], np.array([row for _, row in rows])
    if table.single:
        if hop_s is None:
            raise AkortError(f"{path} has no times. Say how many seconds apart its lines are, such as --hop 0.0029.")
        values[:, 0] = np.arange(len(values)) * hop_s
    for bad, cause in (
        (
            np.r_[False, np.diff(values[:, 0]) <= 0],
            "its time is not after the line before's. The columns must be seconds, then Hz",
        ),
        (
            (values[:, 0] < 0) | (values[:, 0] > LONGEST_RECORDING_S),
            f"its time is not from 0 to {LONGEST_RECORDING_S} s",
        ),
        (values[:, 1] > _HIGHEST_HZ, f"its pitch is over {_HIGHEST_HZ} Hz"),
    ):
        if bad.any():
            raise AkortError(f"Cannot read {path}, line {numbers[bad.argmax()]}: {cause}.")
    return _on_a_grid(path, *values.T)


class _Table:
    """Works out a file's separator from its last lines, and its columns from any header."""

    def __init__(self, path: Path, sample: list[str], may_be_single: bool) -> None:
        self._path = path
        lone = all(
            _NUMBER.fullmatch(line.strip('"')) or line.lower() in _NO_PITCH or line[0].isalpha() for line in sample
        )
        self.single = lone and (may_be_single or "," not in sample[-1])
        spaced = re.search(r"\d +[-+\dn]", sample[-1])
        self._separator = next((mark for mark in (";", "\t", "|") if mark in sample[-1]), " " if spaced else ",")
        self._columns: list[int | None] | None = None
        self._headings = self._rows = 0

    def row(self, line_number: int, line: str) -> tuple[float, float, float] | None:
        cells = ["0", line.strip('"')] if self.single else self._cells(line)
        if self._columns is None and len(cells) > 2 and not _NUMBER.fullmatch(cells[0]) and _NUMBER.fullmatch(cells[1]):
            self._columns = [1, 2, None]  # Vamp's first column is the file's name
        time, hz, confidence = (
            cells[c] if c is not None and c < len(cells) else None for c in self._columns or (0, 1, 2)
        )
        if time and _NUMBER.fullmatch(time) and hz is not None and (_NUMBER.fullmatch(hz) or hz.lower() in _NO_PITCH):
            guessing = self._separator == "," and self._columns is None
            if guessing and len(cells) > 2 and all(map(str.isdigit, cells)):
                raise self._refusal(line_number, "commas may be decimal or separators here. Separate with semicolons")
            self._rows += 1
            sure = _value(confidence) if confidence and _NUMBER.fullmatch(confidence) else 1.0
            return _value(time), 0.0 if hz.lower() in _NO_PITCH else _value(hz), sure if 0 <= sure <= 1 else 1.0
        self._headings += 1
        has_number = any(map(_NUMBER.fullmatch, cells[self.single :]))
        if self._rows or has_number or self._headings > _MOST_HEADINGS:
            raise self._refusal(
                line_number, f"'{line[:40]}' should be {'a pitch' if self.single else 'seconds, then a pitch'} in Hz"
            )
        named = [
            next((i for i, cell in enumerate(cells) if any(w in cell.lower() for w in words)), None)
            for words in _COLUMN_NAMES
        ]
        if None not in named[:2] and named[0] != named[1] and not self.single:
            self._columns = named
        return None

    def _cells(self, line: str) -> list[str]:
        if self._separator == " ":
            return line.split()
        cells = (
            next(csv.reader([line[:10_000]], delimiter=self._separator)) if '"' in line else line.split(self._separator)
        )
        return [cell.strip() for cell in cells]

    def _refusal(self, line_number: int, cause: str) -> AkortError:
        return AkortError(f"Cannot read {self._path}, line {line_number}: {cause}.")


def _value(cell: str) -> float:
    return max(min(float(cell.replace(",", ".")), 1e9), -1e9)


def _on_a_grid(path: Path, times_s: Floats, hz: Floats, confidence: Floats) -> Track:
    """Some tools leave out the rows that have no pitch, and all round their times."""
    gaps_s = np.diff(times_s) if len(times_s) > 1 else np.array([0.01])
    hop_s = float(gaps_s[gaps_s < 1.5 * np.percentile(gaps_s, 50, method="lower")].mean())
    if not 0.99 * HOP_RANGE_S[0] <= hop_s <= 1.01 * HOP_RANGE_S[1]:
        limits = f"{HOP_RANGE_S[0]:g} to {HOP_RANGE_S[1]:g}"
        raise AkortError(
            f"Cannot use {path}: its lines are {hop_s:.4g} s apart, and must be {limits}. Are its times in seconds?"
        )
    places = round(times_s[0] / hop_s) + np.r_[0, np.cumsum(np.maximum(np.rint(np.diff(times_s) / hop_s), 1))].astype(
        int
    )
    columns = np.zeros((2, places[-1] + 1))
    columns[:, places] = np.where(hz >= 8, [hz, confidence], 0)
    return Track(hop_s, columns[0], columns[1], np.sign(columns[0]))
