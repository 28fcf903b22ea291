"""Tables of numbers, as programs and spreadsheets save them: any separator, titles, headings, decimal commas."""

import csv
import math
import re
from array import array
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import chain, islice, pairwise
from pathlib import Path
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from akort.errors import AkortError
from akort.files.names import plain
from akort.files.text import each_line

Values: TypeAlias = NDArray[np.float64]

_MOST_CELLS = 30_000_000  # more than fit in a file of 60 MB, unless most of its rows are short
_MOST_COLUMNS = 64
_SAMPLE_LINES = 2000
_LONGEST_LINE = 10_000
_SEPARATORS = ("\t", ";", "|", " ", ",")  # of two that fit alike the first is taken, so 2,6 is one number
_NO_VALUE = ("", "nan", "na", "n/a", "none", "null", "-", "inf", "-inf", "--undefined--", "#n/a", "#yok")
_TRUTHS = {"true": 1.0, "false": 0.0, "doğru": 1.0, "yanliş": 0.0, "yanlış": 0.0}
_NUMBER = re.compile(r"[-+]?(\d+\.?\d*|\.\d+|\d*,\d+)([eE][-+]?\d+)?")
_GROUPED = re.compile(r"\d{1,3}(?:,\d{3})+\.\d+|\d{1,3}(?:\.\d{3})+,\d+")
_CLOCK = re.compile(r"\d{1,3}(:\d\d){1,2}[.,]\d+")
# Audacity starts a label's range of frequencies with a backslash. A spreadsheet's total is passed over, but not
# its error.
_COMMENT = re.compile(r'\s*(\\|#(?![^\W\d]+(/0)?[!?]|N/A|YOK)|"?(?i:total|toplam|sum|mean|average|ortalama)\b)')


@dataclass
class Column:
    heading: str
    values: Values
    """NaN where a cell holds no number."""
    first_text: tuple[int, str] | None
    """The line and the content of the first cell that is neither a number nor a way to write that there is none."""

    @property
    def words(self) -> set[str]:
        """Of its heading, in plain small letters. `pitchHz` is two."""
        return set(map(plain, re.findall(r"[^\W_]+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", self.heading))))

    @property
    def has_numbers(self) -> bool:
        return not np.isnan(self.values).all()


@dataclass
class NumberTable:
    path: Path
    columns: list[Column]
    line_numbers: NDArray[np.int64]
    """Of each row."""
    blank_lines: NDArray[np.int64]
    """The numbers of the lines below the headings that hold nothing."""
    is_blank: bool
    """Whether it has nothing but comments and, at most, a line of headings."""

    def refusal(self, line_number: int, cause: str) -> AkortError:
        return _refusal(self.path, line_number, cause)

    def numbers(self, column: Column) -> Values:
        """Its values, if it holds no text."""
        if column.first_text:
            line_number, text = column.first_text
            raise self.refusal(line_number, f"'{text}' should be a number")
        return column.values


def read_number_table(path: Path, largest_bytes: int, *, may_be_single: bool) -> NumberTable:
    """`may_be_single` says whether it can have just one column, in which a comma is a decimal one."""
    lines = enumerate(each_line(path, largest_bytes), 1)
    blank_lines = array("q")
    filled = _filled(lines, blank_lines)
    sample = list(islice(filled, _SAMPLE_LINES))
    rows = [(number, line) for number, line in sample if not _COMMENT.match(line)]
    separator = _separator([line for _, line in rows], may_be_single)
    first = _first_row(rows, separator)
    is_blank = first == math.inf and len(rows) < 2
    titles = [(number, line) for number, line in sample if number < first]
    rows = [(number, line) for number, line in rows if number >= first]
    width = min(max((len(_cells(line, separator)) for _, line in rows), default=0), _MOST_COLUMNS)
    headings = _headings([line for _, line in titles], separator, width)
    _check_commas(path, rows, separator, headings, titles[-1][1] if titles else "")

    reader = _Rows(path, separator, max(width, min(len(headings), _MOST_COLUMNS)))
    reader.read(chain(rows, filled))
    values = np.frombuffer(reader.values).reshape(len(reader.line_numbers), reader.width).T
    values[np.isinf(values)] = np.nan
    headings += [""] * len(values)
    columns = [Column(headings[index], each, reader.texts.get(index)) for index, each in enumerate(values)]
    blanks = np.frombuffer(blank_lines, np.int64)
    below_titles = blanks > max((number for number, _ in titles), default=0)
    return NumberTable(path, columns, np.frombuffer(reader.line_numbers, np.int64), blanks[below_titles], is_blank)


@dataclass
class _Rows:
    """Kept as bare numbers: as lists, the rows of a long track would take a gigabyte."""

    path: Path
    separator: str
    width: int
    values: "array[float]" = field(default_factory=lambda: array("d"))
    line_numbers: "array[int]" = field(default_factory=lambda: array("q"))
    texts: dict[int, tuple[int, str]] = field(default_factory=dict)

    def read(self, lines: Iterable[tuple[int, str]]) -> None:
        most_rows = _MOST_CELLS // max(self.width, 1)
        separator = None if self.separator == " " else self.separator
        for number, line in lines:
            try:  # most lines are plain numbers
                row = [*map(float, (line if separator == "," else line.replace(",", ".")).split(separator))]
            except ValueError:
                if _COMMENT.match(line):
                    continue
                row = self._row(number, line)
            self.values.extend(row if len(row) == self.width else (row + [math.nan] * self.width)[: self.width])
            self.line_numbers.append(number)
            if len(self.line_numbers) > most_rows:
                raise AkortError(
                    f"Cannot read {self.path}: it has more than the limit of {most_rows} lines. Shorten it."
                )

    def _row(self, number: int, line: str) -> list[float]:
        row = []
        for index, cell in enumerate(_cells(line, self.separator)[: self.width]):
            if (value := _number(cell)) is None and cell.lower() not in _NO_VALUE:
                self.texts.setdefault(index, (number, cell[:40]))
            row.append(math.nan if value is None else value)
        return row


def _filled(lines: Iterable[tuple[int, str]], blank_lines: "array[int]") -> Iterator[tuple[int, str]]:
    for number, line in lines:
        if line.strip(' \t,;"\xa0'):
            yield number, line
        else:
            blank_lines.append(number)


def _cells(line: str, separator: str) -> list[str]:
    line = line[:_LONGEST_LINE]
    if separator == " ":
        line = " ".join(line.split())
    quoted = '"' in line
    cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True)) if quoted else line.split(separator)
    return [cell.strip() for cell in cells]


def _number(cell: str) -> float | None:
    """Also from `True` and `1.200,5`, and as seconds from `1:02.5`."""
    cell = cell.replace("−", "-")
    if cell.lower() in _TRUTHS:
        return _TRUTHS[cell.lower()]
    if _NUMBER.fullmatch(cell):
        return float(cell.replace(",", "."))
    if _GROUPED.fullmatch(cell):
        return float(re.sub(r"[.,](?=.*[.,])", "", cell).replace(",", "."))
    if _CLOCK.fullmatch(cell):
        return sum(float(part) * 60.0**place for place, part in enumerate(cell.replace(",", ".").split(":")[::-1]))
    return None


def _separator(lines: Sequence[str], may_be_single: bool) -> str:
    """The one that leaves a number on most lines, and then at the start of most. A title or two may not fit."""

    def fit(separator: str) -> tuple[int, ...]:
        rows = [[_number(cell) is not None for cell in _cells(line, separator)[:_MOST_COLUMNS]] for line in lines]
        is_split = may_be_single or any(len(row) > 1 and any(row) for row in rows)
        return is_split, sum(row[0] for row in rows), sum(map(any, rows))

    return max(_SEPARATORS, key=fit)


def _first_row(lines: Sequence[tuple[int, str]], separator: str) -> float:
    """The number of the first line that is like the rest; infinity if no line holds a number."""
    rows = [_cells(line, separator)[:_MOST_COLUMNS] for _, line in lines]
    numeric = [[place for place, cell in enumerate(cells) if _number(cell) is not None] for cells in rows]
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
        return lead in numeric[index] or (width == 1 and rows[index][0].lower() in _NO_VALUE) or is_spoilt_row(index)

    return lines[next(filter(is_row, range(len(rows))))][0]


def _headings(titles: Sequence[str], separator: str, width: int) -> list[str]:
    """From the last lines above the numbers that name several columns: names, and perhaps units under them."""
    rows = []
    for line in titles[-2:]:
        line = re.sub(r"^\s*#+ +", "", line)
        cells = _cells(re.sub(r"\s+(?=[(\[])", "", line) if separator == " " else line, separator)
        is_title = width > 1 and cells[0] and not any(cells[1:])
        if not is_title and (separator != " " or len(cells) == width):
            rows.append(cells)
    rows = [row for row in rows if len(row) == len(rows[-1])]
    return [" ".join(cells).strip() for cells in zip(*rows, strict=True)]


def _check_commas(
    path: Path, rows: Sequence[tuple[int, str]], separator: str, headings: Sequence[str], last_title: str
) -> None:
    """Lines of nothing but digits and commas can be read in two ways."""
    if not rows or not all(re.fullmatch(r"-?\d+(,-?\d+)*", line.strip().rstrip(",")) for _, line in rows):
        return
    cells = [line.strip().rstrip(",").split(",") for _, line in rows]
    if separator == ",":
        is_unclear = max(map(len, cells)) > max(len(headings), 2)
    else:
        pairs = [(int(row[0][:9]), int(row[1][:9])) for row in cells if len(row) == 2 and not re.match(r"0\d", row[1])]
        steps = [(after[0] - before[0], after[1] - before[1]) for before, after in pairwise(pairs)]
        may_be_two = len(pairs) == len(cells) > 2 and all(first > 0 for first, _ in steps)
        is_unclear = may_be_two and ("," in last_title or all(second == 1 for _, second in steps))
    if is_unclear:
        raise _refusal(path, rows[0][0], "commas may be decimal or separators here. Separate with semicolons")


def _refusal(path: Path, line_number: int, cause: str) -> AkortError:
    return AkortError(f"Cannot read {path}, line {line_number}: {cause}.")
