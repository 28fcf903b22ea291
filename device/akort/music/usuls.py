"""Usuls: the built-in ones, and those that users write as small text files."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cache
from itertools import accumulate
from pathlib import Path
from typing import Literal, TypeAlias

from akort.errors import AkortError
from akort.files.fields import NewerVersionError
from akort.files.names import numbered_like, plain
from akort.files.text import read_lines
from akort.music.tables import find, read_table
from akort.remarks import remark

Hand: TypeAlias = Literal["R", "L", "B", "U"]
"""Right, left, both, or both lifted without a blow."""

MOST_STROKES = 200
TEMPO_RANGE = (30, 480)
_LARGEST_FILE_BYTES = 100_000
_SYLLABLES: dict[str, tuple[str, Hand]] = {
    "dum": ("düm", "R"),
    "du": ("dü", "R"),
    "te": ("te", "R"),
    "tek": ("tek", "L"),
    "ke": ("ke", "L"),
    "ka": ("kâ", "L"),
    "me": ("me", "L"),
    "ta": ("tâ", "U"),
    "hek": ("hek", "B"),
}
_HANDS: dict[str, Hand] = {"r": "R", "l": "L", "b": "B", "u": "U"}
_KNOWN_KEYS = ("name", "mertebe", "tempo", "strokes", "velvele", "version")
_KEYS = {"ad": "name", "darplar": "strokes", "surum": "version"}


@dataclass(frozen=True)
class Stroke:
    syllable: str
    length: float
    """In notes of the usul's mertebe."""
    hand: Hand

    @property
    def is_low(self) -> bool | None:
        """Whether it must sound as a düm or as a tek; none where drums and schools differ."""
        return {"düm": True, "dü": True, "tek": False, "ke": False, "kâ": False}.get(self.syllable)


@dataclass(frozen=True)
class Usul:
    id: str
    name: str
    mertebe: int
    """The note that counts as one beat: 8 is the eighth."""
    tempo: int
    """Beats a minute."""
    strokes: tuple[Stroke, ...]
    velvele: tuple[Stroke, ...] = ()
    verified: bool = True

    @property
    def beats(self) -> float:
        return sum(stroke.length for stroke in self.strokes)

    @property
    def metre(self) -> str:
        return f"{self.beats:g}/{self.mertebe}"


def sounded(strokes: Sequence[Stroke], cycles: int) -> list[tuple[float, int]]:
    """The beat of each blow over some cycles, and its place among `strokes`. Tâ is no blow."""
    starts = accumulate((stroke.length for stroke in (*strokes,) * cycles), initial=0.0)
    places = [*range(len(strokes))] * cycles
    return [(beat, place) for beat, place in zip(starts, places, strict=False) if strokes[place].hand != "U"]


@cache
def all_usuls() -> tuple[Usul, ...]:
    return tuple(
        Usul(
            row["id"],
            row["name"],
            int(row["mertebe"]),
            int(row["tempo"]),
            parse_strokes(row["strokes"]),
            parse_strokes(row["velvele"]),
            row["status"] == "solid",
        )
        for row in read_table("usuls")
    )


def find_usul(name: str) -> Usul:
    return find(all_usuls(), name, "usul")


def parse_strokes(text: str) -> tuple[Stroke, ...]:
    """From words such as `düm:2`, `te:0.5` or `tek:1/2:R`."""
    strokes = []
    for word in re.sub(r"\s*:\s*", ":", text).replace("|", " ").split():
        syllable, _, rest = word.rstrip(",;").partition(":")
        length, _, hand = rest.partition(":")
        if plain(syllable) not in _SYLLABLES:
            known = ", ".join(name for name, _ in _SYLLABLES.values())
            raise AkortError(f"'{word[:30]}' is not a stroke. Use {known}, as in düm:2")
        number = re.fullmatch(r"\d{1,2}([.,]\d{1,4}|/[1-9]\d?)?", length)
        if not number or not 0.125 <= (beats := float(Fraction(length.replace(",", ".")))) <= 32:
            raise AkortError(f"'{word[:30]}' needs a length from 0.125 to 32, as in düm:2")
        if hand and hand.lower() not in _HANDS:
            raise AkortError(f"the hand in '{word[:30]}' must be R, L, B or U")
        name, usual_hand = _SYLLABLES[plain(syllable)]
        strokes.append(Stroke(name, beats, _HANDS.get(hand.lower(), usual_hand)))
    if len(strokes) > MOST_STROKES:
        raise AkortError(f"it has {len(strokes)} strokes, and the limit is {MOST_STROKES}")
    return tuple(strokes)


def read_usul(path: Path) -> Usul:
    """From lines of `key: value`. Its id is its file's name."""
    values: dict[str, tuple[int, str]] = {}
    for line_number, line in enumerate(read_lines(path, _LARGEST_FILE_BYTES), 1):
        key, colon, value = line.partition("#")[0].partition(":")
        name = _KEYS.get(plain(key), plain(key))
        if name and (not colon or name in _SYLLABLES or name in values):
            raise AkortError(
                f"Cannot read {path}, line {line_number}: each line needs a key of its own, as in 'tempo: 80'."
            )
        if name and name not in _KNOWN_KEYS:
            known = ", ".join(_KNOWN_KEYS)
            remark(f"Line {line_number} of {path} is left out: '{key.strip()[:30]}' is none of the keys {known}.")
        values |= {name: (line_number, value.strip())} if name else {}

    def number(key: str, default: int, allowed: Sequence[int]) -> int:
        line_number, text = values.get(key, (0, str(default)))
        if not re.fullmatch(r"[0-9]{1,4}", text) or int(text) not in allowed:
            choices = f"{allowed[0]}…{allowed[-1]}" if isinstance(allowed, range) else ", ".join(map(str, allowed))
            raise AkortError(f"Cannot read {path}, line {line_number}: {key} must be a whole number alone: {choices}.")
        return int(text)

    def strokes(key: str) -> tuple[Stroke, ...]:
        line_number, text = values.get(key, (0, ""))
        try:
            return parse_strokes(text)
        except AkortError as error:
            raise AkortError(f"Cannot read {path}, line {line_number}: {error}.") from error

    if number("version", 1, range(1, 10_000)) > 1:
        raise NewerVersionError(f"Cannot read {path}: it is from a newer release. Update Akort.")
    tempo = number("tempo", 90, range(TEMPO_RANGE[0], TEMPO_RANGE[1] + 1))
    name = numbered_like(values.get("name", (0, ""))[1][:80] or path.stem, path)
    usul = Usul(path.name, name, number("mertebe", 4, (2, 4, 8, 16)), tempo, strokes("strokes"), strokes("velvele"))
    if len(sounded(usul.strokes, 1)) < 2:
        raise AkortError(f"Cannot read {path}: it needs two strokes or more, as in 'strokes: düm:2 te:1 ke:1'.")
    if usul.velvele and (
        abs(sum(s.length for s in usul.velvele) - usul.beats) > 0.01 or len(sounded(usul.velvele, 1)) < 2
    ):
        raise AkortError(
            f"Cannot read {path}, line {values['velvele'][0]}: the velvele's lengths must add up to {usul.beats:g} too."
        )
    return usul
