"""A table as LaTeX that needs no package, and stays on the page."""

from collections.abc import Iterator, Sequence
from pathlib import Path

from akort.files.names import printable
from akort.files.text import write_lines
from akort_host.export.tables import Table

# What fits an article at 12 points, whose lines hold fewest characters and whose pages hold fewest lines.
_PAGE_ROWS = 32
_PAGE_CHARACTERS = 56
_GAP_CHARACTERS = 2
_LONGEST_CELL = 24

_SIGNS = {sign: f"\\{sign}" for sign in "&%$#_{}"} | {
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    "[": "{[}",
    "*": "{*}",
    "♯": r"$\sharp$",
    "♭": r"$\flat$",
    "♮": r"$\natural$",
    "−": "$-$",
}


def write_latex(table: Table, path: Path) -> None:
    """A long or a wide one becomes several `tabular`s, each with the headings and the first column."""
    headings, *rows = ([_shortened(printable(str(cell))) for cell in row] for row in (table.headings, *table.rows))
    parts = [
        _tabular([headings, *rows[first : first + _PAGE_ROWS]], columns)
        for columns in _side_by_side([headings, *rows])
        for first in range(0, len(rows) or 1, _PAGE_ROWS)
    ]
    write_lines(path, ["\n\n\\bigskip\n".join(parts)])


def _shortened(cell: str) -> str:
    return cell if len(cell) <= _LONGEST_CELL else f"{cell[: _LONGEST_CELL - 1]}…"


def _side_by_side(rows: Sequence[Sequence[str]]) -> Iterator[list[int]]:
    """The columns that fit across a page together."""
    widths = [max(map(len, column)) + _GAP_CHARACTERS for column in zip(*rows, strict=True)]
    columns = [0]
    for index in range(1, len(widths)):
        if sum(widths[each] for each in (*columns, index)) > _PAGE_CHARACTERS:
            yield columns
            columns = [0]
        columns.append(index)
    yield columns


def _tabular(rows: Sequence[Sequence[str]], columns: Sequence[int]) -> str:
    def escaped(cell: str) -> str:
        return "".join(_SIGNS.get(sign, sign) for sign in cell)

    headings, *lines = (" & ".join(escaped(row[index]) for index in columns) + r" \\" for row in rows)
    return "\n".join(
        [rf"\begin{{tabular}}{{l{'r' * (len(columns) - 1)}}}", headings, r"\hline", *lines, r"\end{tabular}"]
    )
