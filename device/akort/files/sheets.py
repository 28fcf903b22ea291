"""CSV that a spreadsheet opens in columns, and in which text stays text."""

import csv
import io
import re
from collections.abc import Iterable, Sequence
from pathlib import Path

from akort.files.disk import atomic_write

# A spreadsheet may part a line at another sign than was meant, so a formula may start after any of them.
_FORMULA = re.compile(r"""(?:^|(?<=[;,|\t\r\n]))(?=[\s"]*[=+\-@＝＋－＠])|^(?=[\t\r]|\d+/\d+$)""")


def has_semicolons(language: str) -> bool:
    """Whether a spreadsheet in this language expects them between cells, and commas in numbers."""
    return language == "tr"


def write_csv(
    path: Path, headings: Sequence[str], rows: Iterable[Sequence[str | float | None]], *, semicolons: bool = False
) -> None:
    """UTF-8 with a byte-order mark, without which Excel garbles Turkish."""

    def written(cell: str | float | None) -> str:
        if isinstance(cell, str):
            return _FORMULA.sub("'", cell)  # the apostrophe also keeps a ratio from becoming a date
        return "" if cell is None else str(cell).replace(".", "," if semicolons else ".")

    text = io.StringIO()
    csv.writer(text, delimiter=";" if semicolons else ",").writerows(map(written, row) for row in (headings, *rows))
    with atomic_write(path) as file:
        file.write(text.getvalue().encode("utf-8-sig", errors="replace"))
