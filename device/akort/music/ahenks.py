"""Ahenks. A perde is a relative pitch; the ahenk gives it a frequency."""

from dataclasses import dataclass
from functools import cache

from akort.music.perdes import Perde
from akort.music.pitch import A4_HZ, COMMA_CENTS, transpose
from akort.music.tables import find, read_table

BOLAHENK = "bolahenk"
NEVA_COMMAS = 31
"""In bolâhenk, nevâ sounds the reference A."""


@dataclass(frozen=True)
class Ahenk:
    id: str
    name: str
    comma_shift: int
    """From bolâhenk. Players count downward, so it is never positive."""

    def hz(self, perde: Perde, reference_hz: float = A4_HZ) -> float:
        """In the kanun's octave."""
        return transpose(reference_hz, (perde.commas - NEVA_COMMAS + self.comma_shift) * COMMA_CENTS)


@cache
def all_ahenks() -> tuple[Ahenk, ...]:
    return tuple(Ahenk(row["id"], row["name"], int(row["comma_shift"])) for row in read_table("ahenks"))


def find_ahenk(name: str) -> Ahenk:
    return find(all_ahenks(), name, "ahenk")


def ahenk_by_id(ahenk_id: str | None) -> Ahenk | None:
    """None for no id, or for one that this release lacks."""
    return next((ahenk for ahenk in all_ahenks() if ahenk.id == ahenk_id), None)
