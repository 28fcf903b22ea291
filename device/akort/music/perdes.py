"""The named pitches of makam music. A perde is a place on a 53-comma ladder, not a frequency."""

from dataclasses import dataclass
from functools import cache

from akort.music.pitch import COMMA_CENTS
from akort.music.tables import find, read_table


@dataclass(frozen=True)
class Perde:
    id: str
    name: str
    commas: int
    """Above rast."""

    @property
    def cents(self) -> float:
        return self.commas * COMMA_CENTS


@cache
def all_perdes() -> tuple[Perde, ...]:
    """From low to high."""
    return tuple(Perde(row["id"], row["name"], int(row["commas_from_rast"])) for row in read_table("perdes"))


@cache
def find_perde(name: str) -> Perde:
    return find(all_perdes(), name, "perde")
