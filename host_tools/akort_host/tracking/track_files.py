"""Pitch tracks that other tools wrote: tables of time and pitch, and `.pitch` files of pitch alone."""

from pathlib import Path

import numpy as np

from akort.dsp.arrays import Flags, Floats, Ints
from akort.errors import AkortError
from akort.files.tables import Column, NumberTable, read_number_table
from akort.files.tables.times import counts_up, numbers_by_name, time_column, times_s
from akort.files.text import MOST_LINES
from akort_host.tracking.recording import LONGEST_RECORDING_S
from akort_host.tracking.track import Track
from akort_host.tracking.track_columns import kind_of, pitches_hz, sure_pitches
from akort_host.tracking.track_grid import even_times, rows_on_grid

TRACK_SUFFIXES = (".csv", ".tsv", ".txt", ".pitch")
LARGEST_TRACK_BYTES = 60_000_000
HOP_RANGE_S = (0.001, 0.25)
_LATEST = 1e10  # times in milliseconds or samples get as far as the check that names them


def read_track(path: Path, hop_s: float | None = None) -> Track:
    """Rows of time, pitch and perhaps confidence; or, given `hop_s`, rows with no time. See `docs/files.md`."""
    table = read_number_table(
        path, LARGEST_TRACK_BYTES, may_be_single=hop_s is not None or path.suffix.lower() == ".pitch"
    )
    if table.is_blank:
        raise AkortError(f"Cannot read {path}: it is empty. Export the track again.")
    if table.short_line and sum(column.has_numbers for column in table.columns) > 2:
        raise table.refusal(
            table.short_line, "it has an empty cell, and spaces do not show which. Separate with semicolons"
        )
    time = _time_column(table)
    rest = [column for column in table.columns if column is not time and not _numbers_rows(column, table)]
    pitch, hz = pitches_hz(table, rest)
    kept, confidence = sure_pitches(table, [column for column in rest if column is not pitch], hz)
    if time is not None:
        hop_s, rows = _rows_by_time(table, times_s(table, time))
    elif hop_s is None:
        raise AkortError(f"{path} has no times. Say how many seconds apart its lines are, such as --hop 0.0029.")
    elif len(table.columns) > 1 and numbers_by_name(table.columns[0]):
        hop_s, rows = _rows_by_time(table, _frames(table) * hop_s)
    else:
        rows = _rows_by_line(table, hz)
        _check_hop(path, hop_s, len(rows) * hop_s)
    hz, confidence = (np.r_[np.where(kept, values, 0), 0][rows] for values in (hz, confidence))
    return Track(hop_s, hz, confidence, np.sign(hz))


def _time_column(table: NumberTable) -> Column | None:
    """A lone column is the pitch, and no track has a row for each whole second."""
    if sum(column.has_numbers or not column.first_text for column in table.columns) < 2:
        return None
    column = time_column(table, [column for column in table.columns if kind_of(column) in ("", "level")])
    return None if column is None or _numbers_rows(column, table) else column


def _numbers_rows(column: Column, table: NumberTable) -> bool:
    is_first_of_several = column is table.columns[0] and len(table.columns) > 1
    return is_first_of_several and not kind_of(column) and "ms" not in column.words and counts_up(column.values)


def _rows_by_time(table: NumberTable, given_s: Floats) -> tuple[float, Ints]:
    def refuse_any(wrong: Flags, cause: str) -> None:
        if wrong.any():
            raise table.refusal(table.line_numbers[wrong.argmax()], cause)

    out_of_order = "its time is not after the line before's. The columns must be seconds, then Hz"
    refuse_any(np.r_[False, np.diff(given_s) < 0], out_of_order)
    refuse_any((given_s < 0) | (given_s > _LATEST), f"its time is not from 0 to {LONGEST_RECORDING_S} s")
    hop_s, even_s, steps = even_times(given_s)
    refuse_any(np.r_[False, np.diff(even_s) <= 0], out_of_order)
    _check_hop(table.path, hop_s, even_s[-1])
    return hop_s, rows_on_grid(hop_s, even_s, steps)


def _frames(table: NumberTable) -> Floats:
    """The rows' numbers, which may count samples or leave out the rests, as so many hops."""
    numbers = times_s(table, table.columns[0])
    steps = np.diff(numbers)
    hops: Floats = (numbers - (numbers[0] == 1)) / (steps[steps > 0].min() if (steps > 0).any() else 1)
    return hops


def _rows_by_line(table: NumberTable, hz: Floats) -> Ints:
    """A blank line is a rest, -1, unless the file has another way to write one or is double-spaced."""
    lines, blanks = table.line_numbers, table.blank_lines
    inner = np.count_nonzero((blanks > lines[0]) & (blanks < lines[-1]))
    if not inner or not hz.all() or (np.diff(lines) == 2).all():
        return np.arange(len(lines))
    order = np.argsort(np.r_[lines, blanks])
    return np.where(order < len(lines), order, -1)


def _check_hop(path: Path, hop_s: float, end_s: float) -> None:
    if not 0.99 * HOP_RANGE_S[0] <= hop_s <= 1.01 * HOP_RANGE_S[1]:
        limits = f"{HOP_RANGE_S[0]:g} to {HOP_RANGE_S[1]:g}"
        raise AkortError(
            f"Cannot use {path}: its lines are {hop_s:.4g} s apart, and must be {limits}. Are its times in seconds?"
        )
    if end_s > LONGEST_RECORDING_S or end_s / hop_s > MOST_LINES:
        hours = min(LONGEST_RECORDING_S, MOST_LINES * hop_s) / 3600
        raise AkortError(f"Cannot use {path}: it is longer than the limit of {hours:.2g} hours. Cut it into parts.")
