"""Audacity label files, and other tables of strokes' times."""

from pathlib import Path

import numpy as np

from akort.errors import AkortError
from akort.files.tables import NumberTable, read_number_table
from akort.files.tables.times import is_orderly, time_column, times_s
from akort.remarks import remark

LARGEST_LABEL_BYTES = 1_000_000
_FEWEST_TO_JUDGE = 7  # strokes; fewer may look odd by chance
_USUAL_GAPS_S = (0.02, 20.0)
_LATEST_S = 1_000_000


def read_label_times_s(path: Path) -> list[float]:
    """In order, without repeats. A file with no lines is a take with no strokes."""
    table = read_number_table(path, LARGEST_LABEL_BYTES, may_be_single=True)
    if table.is_blank:
        return []
    if (column := time_column(table, table.columns)) is None:
        raise AkortError(f"Cannot read {path}: it holds no times. Give each stroke a line, with its time in seconds.")
    if not column.heading and _has_several_a_line(table):
        raise table.refusal(table.line_numbers[0], "it has several times. Put each on a line of its own")
    found_s = times_s(table, column)
    if len(found_s) > _FEWEST_TO_JUDGE and np.isclose(found_s[-1], found_s[:-1].sum(), rtol=1e-9):  # a total
        found_s = found_s[:-1]
    if (wrong := (found_s < 0) | (found_s > _LATEST_S)).any():
        raise table.refusal(table.line_numbers[wrong.argmax()], f"its time is not from 0 to {_LATEST_S} s")
    strokes_s = sorted(set(found_s.tolist()))
    if len(found_s) > _FEWEST_TO_JUDGE:
        gap_s = float(np.median(np.diff(strokes_s))) if len(strokes_s) > 1 else 0.0
        if not _USUAL_GAPS_S[0] <= gap_s <= _USUAL_GAPS_S[1]:
            remark(f"The strokes in {path} are about {gap_s:.3g} s apart. Check that its times are in seconds.")
        elif not is_orderly(found_s):
            remark(f"The times in {path} do not rise, and were sorted. Check that they are the right column.")
    return strokes_s


def _has_several_a_line(table: NumberTable) -> bool:
    """Whether three or more columns all rise together, read line by line. A start and an end are only two."""
    values = np.transpose([column.values for column in table.columns])
    numbers = values[~np.isnan(values)]
    return bool((~np.isnan(values[0])).sum() > 2 and (np.diff(numbers) > 0).all())
