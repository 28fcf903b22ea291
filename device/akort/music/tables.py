"""Reading the data tables, and finding a row by a name as people type it."""

import csv
import difflib
import functools
from collections.abc import Iterable
from pathlib import Path
from typing import Protocol, TypeVar

from akort.errors import AkortError
from akort.files.names import plain


class Named(Protocol):
    @property
    def id(self) -> str: ...
    @property
    def name(self) -> str: ...


NamedT = TypeVar("NamedT", bound=Named)


def read_table(name: str) -> list[dict[str, str]]:
    """The rows of `data/<name>.tsv`. A cell that holds only `-` is empty."""
    with (Path(__file__).parent / "data" / f"{name}.tsv").open(encoding="utf-8", newline="") as file:
        rows = csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE)
        return [{key: "" if cell == "-" else cell for key, cell in row.items()} for row in rows]


_plain = functools.lru_cache(maxsize=4096)(plain)  # starting up looks through the same rows dozens of times


def find(rows: Iterable[NamedT], wanted: str, kind: str) -> NamedT:
    """The row whose id or name is `wanted`, or a refusal that suggests the nearest."""
    rows = list(rows)
    by_name = {_plain(row.name): row for row in rows} | {_plain(row.id): row for row in rows}
    if plain(wanted) in by_name:
        return by_name[plain(wanted)]
    close = difflib.get_close_matches(plain(wanted), by_name, n=1)
    hint = f"Did you mean {by_name[close[0]].id}?" if close else f"Use one of: {', '.join(row.id for row in rows)}."
    raise AkortError(f"There is no {kind} called '{wanted}'. {hint}")
