"""How a table is laid out, judged from its first lines: its separator, its headings, and where its rows begin."""

import math
import re
from collections import Counter
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from akort.files.tables.cells import COMMENT, NO_VALUE, cells_of, number_in

_MOST_COLUMNS = 64
_MOST_NOTES = 20
_SEPARATORS = ("\t", ";", "|", " ", ",")  # of two that fit alike the first is taken, so 2,6 is one number
# pandas heads columns with their numbers. Among strokes, `0,1` is more likely a time.
_NUMBERED_COLUMNS = {True: (",0", ",0,1"), False: (",0", ",0,1", ",0,1,2", "0,1", "0,1,2")}


class TableLayout(NamedTuple):
    separator: str
    headings: list[str]
    """One for each column; empty where it has none."""
    titles_end: int
    """The number of the last line above the rows that holds anything; 0 if there is none."""
    has_unclear_commas: bool


def layout_of(sample: Sequence[tuple[int, str]], *, may_be_single: bool) -> TableLayout:
    """From numbered lines, none of them blank."""
    lines = [(number, line) for number, line in sample if not COMMENT.match(line)]
    is_numbered = len(lines) > 1 and lines[0][1] in _NUMBERED_COLUMNS[may_be_single]
    separator = _separator([line for _, line in lines], may_be_single)
    first = _first_row(lines[is_numbered:], separator)
    titles = [(number, line) for number, line in sample if number < first]
    rows = [line for number, line in lines if number >= first]
    width = min(max((len(cells_of(line, separator)) for line in rows), default=0), _MOST_COLUMNS)
    headings = [] if is_numbered else _headings([line for _, line in titles], separator, width)[:_MOST_COLUMNS]
    titles_end, last_title = titles[-1] if titles else (0, "")
    is_unclear = _has_unclear_commas(rows, separator, headings, last_title)
    return TableLayout(separator, headings + [""] * (width - len(headings)), titles_end, is_unclear)


def _separator(lines: Sequence[str], may_be_single: bool) -> str:
    """The one that leaves a number on most lines, and then at the start of most. A tab or a semicolon
    that parts most lines is taken even so, since a title may fit another better."""

    def fit(separator: str) -> tuple[int, ...]:
        rows = [[number_in(cell) is not None for cell in cells_of(line, separator)[:_MOST_COLUMNS]] for line in lines]
        is_split = may_be_single or any(len(row) > 1 and any(row) for row in rows)
        is_usual = separator in "\t;" and sum(len(row) > 1 and any(row) for row in rows) >= len(rows) / 2 > 0
        return is_split, is_usual, sum(row[0] for row in rows), sum(map(any, rows))

    return max(_SEPARATORS, key=fit)


def _first_row(lines: Sequence[tuple[int, str]], separator: str) -> float:
    """The number of the first line that is like the rest; infinity if no line holds a number."""
    rows = [cells_of(line, separator)[:_MOST_COLUMNS] for _, line in lines]
    numeric = [[place for place, cell in enumerate(cells) if number_in(cell) is not None] for cells in rows]
    if not (leads := Counter(places[0] for places in reversed(numeric) if places)):
        return math.inf
    lead, width = leads.most_common(1)[0][0], len(rows[-1])

    def is_spoilt_row(index: int) -> bool:
        """It is like the row below it, but for its first number."""
        cells, below = rows[index], numeric[index + 1]
        if len(cells) != width or below[:1] != [lead] or lead >= width:
            return False
        is_near_miss = re.match(r"[-+]?\d\S*$|#.", cells[lead]) is not None
        return is_near_miss or (len(below) > 1 and numeric[index] == below[1:])

    def is_row(index: int) -> bool:
        has_no_text = all(i in numeric[index] or cell.lower() in NO_VALUE for i, cell in enumerate(rows[index]))
        is_rest = has_no_text and (bool(numeric[index]) or width == 1)
        return lead in numeric[index] or is_rest or is_spoilt_row(index)

    def is_headings(index: int) -> bool:
        """Notes such as `Tempo;120` may stand above them, and then a blank line."""
        number, cells = lines[index][0], rows[index]
        is_apart = index > 0 and number > lines[index - 1][0] + 1 and not any(0 in above for above in numeric[:index])
        return is_apart and not numeric[index] and len(cells) == width > 1 and all(cells) and lead in numeric[index + 1]

    first = next((index + 1 for index in range(min(len(rows) - 1, _MOST_NOTES)) if is_headings(index)), 0)
    return lines[next(filter(is_row, range(first, len(rows))))][0]


def _headings(titles: Sequence[str], separator: str, width: int) -> list[str]:
    """From the last lines above the numbers that name several columns: names, and perhaps units under them."""
    rows = []
    for line in titles[-2:]:
        line = re.sub(r"^\s*#+ +", "", line)
        cells = cells_of(re.sub(r"\s+(?=[(\[])", "", line) if separator == " " else line, separator)
        is_title = width > 1 and cells[0] and not any(cells[1:])
        if not is_title and (separator != " " or len(cells) == width):
            rows.append(cells)
    rows = [row for row in rows if len(row) == len(rows[-1])]
    return [" ".join(cells).strip() for cells in zip(*rows, strict=True)]


def _has_unclear_commas(rows: Sequence[str], separator: str, headings: Sequence[str], last_title: str) -> bool:
    """Lines of nothing but digits and commas can be read in two ways."""
    if not rows or not all(re.fullmatch(r"-?\d+(,-?\d+)*", line.strip().rstrip(",")) for line in rows):
        return False
    cells = [line.strip().rstrip(",").split(",") for line in rows]
    if separator == ",":
        return max(map(len, cells)) > max(len(headings), 2)
    pairs = [(int(row[0][:9]), int(row[1][:9])) for row in cells if len(row) == 2 and not re.match(r"0\d", row[1])]
    steps = [(after[0] - before[0], after[1] - before[1]) for before, after in pairwise(pairs)]
    may_be_two = len(pairs) == len(cells) > 2 and all(first > 0 for first, _ in steps)
    return may_be_two and ("," in last_title or all(second == 1 for _, second in steps))
