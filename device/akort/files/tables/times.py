"""Which column of a table holds the times."""

from collections.abc import Sequence

import numpy as np

from akort.errors import AkortError
from akort.files.tables.reading import Column, NumberTable, Values


def words(text: str) -> frozenset[str]:
    return frozenset(text.split())


_MILLISECONDS = words("ms msec msecs millis millisecond milliseconds milisaniye")
_SECONDS = words("s sec secs second seconds sn saniye")
_TIME = words("t time times timestamp timestamps start onset onsets begin position zaman zamani baslangic")
_OTHER_UNITS = words("sample samples frames beats ticks min minutes dakika ornek us ns")
_OTHER_TIMES = words("end stop offset duration dur length interval ioi bitis sure suresi")
_ROW_NUMBER = words("no nr n i num number index idx id row line frame unnamed sira satir numara")
_MINUTES = words("min minute minutes dakika dk")
_STRAY_SHARE = 0.1
_RISING_SHARE = 0.8  # of the steps down a column of times, some of which may be out of order


def time_column(table: NumberTable, among: Sequence[Column]) -> Column | None:
    """One that rises, if any does. Of those, the one that is headed so, or else the first that is no row number."""
    among = [column for column in among if column.has_numbers and not numbers_by_name(column)]
    unnamed = [column.values for column in among[:2] if not _is_named(column)]
    if len(unnamed) == 2 and _numbers_rows(table, *unnamed):
        del among[0]

    def faults(column: Column) -> tuple[bool, ...]:
        is_label = column is not among[0] and counts_up(column.values) and not _is_named(column)
        is_unlike = is_label or not is_orderly(column.values)
        return is_unlike, bool(column.words & _OTHER_TIMES), not _is_named(column), bool(column.words & _OTHER_UNITS)

    return min(among, key=faults, default=None)


def numbers_by_name(column: Column) -> bool:
    """Whether its heading says that it numbers the rows."""
    return (bool(column.words & _ROW_NUMBER) or column.heading == "#") and not _is_named(column)


def is_orderly(values: Values) -> bool:
    """Whether it goes one way, as times do. A few may be out of order, and rounded ones may repeat. Whole
    numbers that mostly repeat are bars."""
    steps = np.diff(values[~np.isnan(values)])
    up, down = np.count_nonzero(steps > 0), np.count_nonzero(steps < 0)
    if not (values % 1).any() and len(steps) > 2 * (up + down):
        return False
    return bool(down == len(steps) or (up > 0 and down <= max(1, _STRAY_SHARE * up)))


def _is_named(column: Column) -> bool:
    return bool(column.words & (_TIME | _SECONDS | _MILLISECONDS))


def times_s(table: NumberTable, column: Column) -> Values:
    """Every row must have one."""
    if column.words & _OTHER_UNITS and not column.words & (_SECONDS | _MILLISECONDS):
        heading = column.heading[:40]
        raise AkortError(
            f"Cannot use {table.path}: its column '{heading}' is not in seconds. Export the times in seconds."
        )
    values = table.numbers(column)
    if (lacking := np.isnan(values)).any():
        raise table.refusal(table.line_numbers[lacking.argmax()], "it has no time")
    minutes = [other.values for other in table.columns if other.words & _MINUTES and other is not column]
    if minutes and not (minutes[0] % 1).any() and values.max() < 60:
        return values + 60 * minutes[0]
    return values / 1000 if column.words & _MILLISECONDS else values


def counts_up(values: Values) -> bool:
    """Whether it goes 0, 1, 2, or likewise from another whole number."""
    return len(values) > 2 and values[0] % 1 == 0 and bool((np.diff(values) == 1).all())


def _numbers_rows(table: NumberTable, first: Values, second: Values) -> bool:
    """Whether the first column numbers the rows of the second. It might hold whole seconds, and the second ends."""
    if len(first) < 3 or (first % 1).any() or np.mean(np.diff(second) > 0) < _RISING_SHARE:
        return False
    lengths = second - first
    if not counts_up(first):
        return bool((lengths < 0).any() and (second % 1).any())
    if np.ptp(lengths) > 1e-6 and (lengths >= 0).all() and (lengths <= 1).all():
        raise AkortError(f"Cannot tell which column of {table.path} holds the times. Give it the heading 'time'.")
    return bool(np.ptp(lengths) > 1e-6)
