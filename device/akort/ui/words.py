"""The interface's text in each language, and how numbers are written in it."""

import csv
import string
from functools import cache
from pathlib import Path

from akort.files.names import isolated
from akort.music.pitch import COMMA_CENTS

_TEXT = Path(__file__).parent / "text"


@cache
def phrases(folder: Path = _TEXT) -> dict[str, dict[str, str]]:
    """Key, then language, then text, from every table in the folder."""
    table: dict[str, dict[str, str]] = {}
    for path in sorted(folder.glob("*.tsv")):
        with path.open(encoding="utf-8", newline="") as file:
            table |= {row.pop("key"): row for row in csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE)}
    return table


class _Blanks(string.Formatter):
    """`{count:note|notes}` is the first for a count of one, and otherwise the second. A name keeps to its blank."""

    def format_field(self, value: object, format_spec: str) -> str:
        one, chooses, many = format_spec.partition("|")
        return (one if value in (1, "1") else many) if chooses else isolated(format(value, format_spec))


BLANKS = _Blanks()


class Words:
    def __init__(self, language: str, unit: str, folder: Path = _TEXT) -> None:
        self._phrases = phrases(folder)
        self.language = language
        self.unit = unit

    def __call__(self, key: str, /, **values: object) -> str:
        return BLANKS.vformat(self._phrases[key][self.language], (), values)

    def number(self, value: float, decimals: int | None = None, *, signed: bool = False) -> str:
        """With a true minus sign, and a decimal comma in Turkish. What rounds to zero has no sign."""
        digits = f"{abs(value):g}" if decimals is None else f"{abs(value):.{decimals}f}"
        sign = "" if float(digits) == 0 else "−" if value < 0 else "+" if signed else ""
        return sign + (digits.replace(".", ",") if self.language == "tr" else digits)

    def offset(self, cents: float) -> str:
        """A signed interval in the chosen unit, without the unit's name."""
        if self.unit == "commas":
            return self.number(cents / COMMA_CENTS, 2 if abs(cents) < 9.9 * COMMA_CENTS else 1, signed=True)
        return self.number(cents, 1 if abs(cents) < 99.95 else 0, signed=True)

    def interval(self, cents: float) -> str:
        return f"{self.offset(cents)} {self(self.unit)}"

    def step(self, cents: float) -> str:
        """A signed interval, roughly and briefly."""
        return self.roughly(cents, signed=True) + self(f"{self.unit}.sign")

    def error(self, cents: float) -> str:
        """A measurement's ±, as finely as `offset` gives the measurement."""
        return "±" + self.offset(cents).lstrip("+")

    def plus_minus(self, cents: float, *, unit: bool = True) -> str:
        size = self.roughly(cents)
        return f"±{size} {self(self.unit)}" if unit else f"±{size}{self(f'{self.unit}.sign')}"

    def advice(self, key: str, place: int | None, syllable: str) -> str:
        """A sentence on a take, which may be about the stroke at `place` in the cycle."""
        stroke = self("stroke_number", number=(place or 0) + 1) + (f" ({syllable})" if syllable else "")
        return self(f"advice.{key}", stroke=stroke)

    def hz(self, hz: float, decimals: int = 2) -> str:
        return f"{self.number(hz, decimals)} Hz"

    def instrument(self, key: str, name: str) -> str:
        """Most instruments, and all of the user's own, have one name in every language."""
        return self.phrase_or(f"instrument.{key}", name)

    def phrase_or(self, key: str, otherwise: str) -> str:
        return self(key) if key in self._phrases else otherwise

    def roughly(self, cents: float, *, signed: bool = False) -> str:
        """In whole cents or tenths of a comma, with no unit."""
        size, decimals = (cents / COMMA_CENTS, 1) if self.unit == "commas" else (cents, 0)
        return self.number(size, decimals, signed=signed)
