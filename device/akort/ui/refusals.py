"""Refusals in the user's language.

A refusal is raised in English, by code that knows no language, and is translated where it is shown. That also serves
for the words of the system and of ssh. Each row of a table is a message, or a part of one, and its translation:

    Cannot open {path}: {cause:words}. Update Akort.    {path} açılamadı: {cause}. Akort'u güncelleyin.

The English says what each blank stands for:

    {path}          any text, which is kept as it is
    {cause:words}   text that has a row of its own
    {size:number}   a number, which gets a decimal comma in Turkish
    {:note|notes}   either word
    {}              any text, which the translation leaves out
"""

import csv
import re
import string
from collections.abc import Callable, Iterator
from functools import cache
from pathlib import Path
from typing import NamedTuple, TypeAlias

TABLES = Path(__file__).parent / "text" / "refusals"

_NUMBER = re.compile(r"[-+]?\d+(\.\d+)?(e[-+]\d+)?")
# Only an absurd name makes a message longer than these two ends, and the ways to read one grow with its length.
_HEAD_CHARACTERS, _TAIL_CHARACTERS = 300, 700


class Rendering(NamedTuple):
    text: str
    unexplained: str
    """All of the message that no row accounts for: names, numbers, and words that have no translation."""


class _Piece(NamedTuple):
    """Fixed words, and the blank after them if there is one."""

    words: str
    name: str | None
    kind: str


_Filling: TypeAlias = list[tuple[str, Rendering]]


def translated(message: str, language: str, *more_tables: Path) -> str:
    """What no row accounts for stays as it is, so the cause is never lost."""
    return message if language == "en" else rendering(message, language, *more_tables).text


def rendering(message: str, language: str, *more_tables: Path) -> Rendering:
    """A file's name may hold a colon or a full stop, so every reading is tried. The one that explains most wins."""
    if len(message) > _HEAD_CHARACTERS + _TAIL_CHARACTERS:
        message = f"{message[:_HEAD_CHARACTERS]}…{message[-_TAIL_CHARACTERS:]}"
    rows = [(_pieces(row["en"]), row[language]) for folder in (TABLES, *more_tables) for row in rows_in(folder)]

    @cache
    def best(text: str) -> Rendering:
        readings = (_filled(form, filling) for pieces, form in rows for filling in _fillings(pieces, text, blank))
        return min([Rendering(text, text), *readings], key=lambda reading: len(reading.unexplained))

    def blank(kind: str, text: str) -> Rendering | None:
        if kind == "words":
            return best(text)
        if kind == "number":
            digits = text.replace(".", ",") if language == "tr" else text
            return Rendering(digits, text) if _NUMBER.fullmatch(text) else None
        if kind:
            return Rendering("", "") if text in kind.split("|") else None
        return Rendering(text, text)

    return best(message)


@cache
def rows_in(folder: Path) -> list[dict[str, str]]:
    """Language, then text, from every table in the folder."""
    rows: list[dict[str, str]] = []
    for path in sorted(folder.glob("*.tsv")):
        with path.open(encoding="utf-8", newline="") as file:
            rows += csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE)
    return rows


@cache
def _pieces(english: str) -> tuple[_Piece, ...]:
    return tuple(_Piece(words, name, kind or "") for words, name, kind, _ in string.Formatter().parse(english))


def _fillings(
    pieces: tuple[_Piece, ...], text: str, blank: Callable[[str, str], Rendering | None]
) -> Iterator[_Filling]:
    """Every way in which the pieces make up the text."""
    (words, name, kind), later = pieces[0], pieces[1:]
    if not text.startswith(words):
        return
    text = text.removeprefix(words)
    if name is None:
        yield from () if text else ([],)
        return
    for end in _places(later[0].words, text) if later else (len(text),):
        for filling in _fillings(later, text[end:], blank) if later else ([],):
            if value := blank(kind, text[:end]):
                yield [(name, value), *filling]


def _places(words: str, text: str) -> Iterator[int]:
    place = -1
    while (place := text.find(words, place + 1)) >= 0:
        yield place


def _filled(form: str, filling: _Filling) -> Rendering:
    texts = {name: value.text for name, value in filling}
    return Rendering(form.format_map(texts), "".join(value.unexplained for _, value in filling))
