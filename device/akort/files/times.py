"""Which column of a table holds the times."""

from collections.abc import Sequence

import numpy as np

from akort.errors import AkortError
from akort.files.table import Column, NumberTable, Values


def words(text: str) -> frozenset[str]:
    return frozenset(text.split())


_MILLISECONDS = words("ms msec msecs millis millisecond milliseconds milisaniye")
_SECONDS = words("s sec secs second seconds sn saniye")
_TIME = words("t time times timestamp timestamps start onset onsets begin position zaman zamani baslangic")
_OTHER_UNITS = words("sample samples frames beats ticks min minutes dakika ornek us ns")
_OTHER_TIMES = words("end stop offset duration dur length interval ioi bitis sure suresi")
_ROW_NUMBER = words("no nr n i num number index idx id row line frame unnamed sira satir numara")
_RISING_SHARE = 0.8  # of the steps down a column of times, some of which may be out of order


def time_column(table: NumberTable, among: Sequence[Column]) -> Column | None:
    """The one that is headed so, or else the first that does not number the rows."""
    among = [column for column in among if column.has_numbers and not column.words & _OTHER_TIMES]
    named = [column for column in among if column.words & (_TIME | _SECONDS | _MILLISECONDS)]
    if named:
        return min(named, key=lambda column: bool(column.words & _OTHER_UNITS))
    among = [column for column in among if not (column.words & _ROW_NUMBER or column.heading == "#")]
    if len(among) > 1 and _numbers_rows(table, among[0].values, among[1].values):
        return among[1]
    return among[0] if among else None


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
