"""Audacity label files, and other tables of strokes' times."""

from pathlib import Path

from akort.errors import AkortError
from akort.files.table import read_number_table
from akort.files.times import time_column, times_s

LARGEST_LABEL_BYTES = 1_000_000
_LATEST_S = 1_000_000


def read_label_times_s(path: Path) -> list[float]:
    """In order, without repeats. A file with no lines is a take with no strokes."""
    table = read_number_table(path, LARGEST_LABEL_BYTES, may_be_single=True)
    if table.is_blank:
        return []
    if (column := time_column(table, table.columns)) is None:
        raise AkortError(f"Cannot read {path}: it holds no times. Each line should start with one, in seconds.")
    found_s = times_s(table, column)
    if (wrong := (found_s < 0) | (found_s > _LATEST_S)).any():
        raise table.refusal(table.line_numbers[wrong.argmax()], f"its time is not from 0 to {_LATEST_S} s")
    return sorted(set(found_s.tolist()))
