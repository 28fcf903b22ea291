"""A table's columns, as numbers."""

import math
import re
from array import array
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import chain, islice
from pathlib import Path
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from akort.errors import AkortError
from akort.files.names import plain
from akort.files.tables.cells import COMMENT, NO_VALUE, cells_of, number_in
from akort.files.tables.layout import layout_of
from akort.files.text import each_line

Values: TypeAlias = NDArray[np.float64]

_MOST_CELLS = 30_000_000  # more than fit in a file of 60 MB, unless most of its rows are short
_LARGEST = 1e100  # beyond this a value stands for none, as infinity does
_SAMPLE_LINES = 2000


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
    short_line: int | None
    """Where cells are parted by spaces, the first line that has too few. Which of them it lacks is not known."""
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
    layout = layout_of(sample, may_be_single=may_be_single)
    reader = _Rows(path, layout.separator, len(layout.headings))
    reader.read(chain(((number, line) for number, line in sample if number > layout.titles_end), filled))
    if layout.has_unclear_commas:
        raise _refusal(
            path, reader.line_numbers[0], "commas may be decimal or separators here. Separate with semicolons"
        )

    values = np.frombuffer(reader.values).reshape(len(reader.line_numbers), reader.width).T
    values[np.abs(values) > _LARGEST] = np.nan
    blanks = np.frombuffer(blank_lines, np.int64)
    return NumberTable(
        path,
        [Column(layout.headings[index], each, reader.texts.get(index)) for index, each in enumerate(values)],
        np.frombuffer(reader.line_numbers, np.int64),
        blanks[blanks > layout.titles_end],
        reader.short_line,
        is_blank=not reader.line_numbers and sum(not COMMENT.match(line) for _, line in sample) < 2,
    )


@dataclass
class _Rows:
    """Kept as bare numbers: as lists, the rows of a long track would take a gigabyte."""

    path: Path
    separator: str
    width: int
    values: "array[float]" = field(default_factory=lambda: array("d"))
    line_numbers: "array[int]" = field(default_factory=lambda: array("q"))
    texts: dict[int, tuple[int, str]] = field(default_factory=dict)
    short_line: int | None = None

    def read(self, lines: Iterable[tuple[int, str]]) -> None:
        most_rows = _MOST_CELLS // max(self.width, 1)
        separator = None if self.separator == " " else self.separator
        for number, line in lines:
            try:  # most lines are plain numbers
                row = [*map(float, (line if separator == "," else line.replace(",", ".")).split(separator))]
            except ValueError:
                if COMMENT.match(line):
                    continue
                row = self._row(number, line)
            if len(row) != self.width:
                self.short_line = self.short_line or (number if separator is None and len(row) < self.width else None)
                row = (row + [math.nan] * self.width)[: self.width]
            self.values.extend(row)
            self.line_numbers.append(number)
            if len(self.line_numbers) > most_rows:
                raise AkortError(
                    f"Cannot read {self.path}: it has more than the limit of {most_rows} lines. Shorten it."
                )

    def _row(self, number: int, line: str) -> list[float]:
        row = []
        for index, cell in enumerate(cells_of(line, self.separator)[: self.width]):
            if (value := number_in(cell)) is None and cell.lower() not in NO_VALUE:
                self.texts.setdefault(index, (number, cell[:40]))
            row.append(math.nan if value is None else value)
        return row


def _filled(lines: Iterable[tuple[int, str]], blank_lines: "array[int]") -> Iterator[tuple[int, str]]:
    for number, line in lines:
        if line.strip(' \t,;"\xa0'):
            yield number, line
        else:
            blank_lines.append(number)


def _refusal(path: Path, line_number: int, cause: str) -> AkortError:
    return AkortError(f"Cannot read {path}, line {line_number}: {cause}.")
