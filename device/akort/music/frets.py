"""Where frets go, and how to correct one that is out."""

import math
from dataclasses import dataclass
from functools import cache

from akort.music.perdes import all_perdes, find_perde
from akort.music.tables import find, read_table

LENGTH_RANGE_MM = (100.0, 2000.0)
MOST_FRETS = 200
_BRIDGE_SHARE_PER_CENT = math.log(2) / 1200


@dataclass(frozen=True)
class Fret:
    name: str
    cents: float
    """Above the open string."""

    def from_nut_mm(self, length_mm: float) -> float:
        return length_mm * (1 - math.exp2(-self.cents / 1200))

    def toward_nut_mm(self, length_mm: float, sharp_cents: float) -> float:
        """How far to move it if it sounds this sharp. Negative is toward the bridge."""
        return (length_mm - self.from_nut_mm(length_mm)) * (math.exp2(sharp_cents / 1200) - 1)


@dataclass(frozen=True)
class Layout:
    id: str
    name: str
    frets: tuple[Fret, ...]


def bridge_away_mm(length_mm: float, sharp_cents: float) -> float:
    """How far to move the bridge from the nut if the octave fret is this much sharper than the harmonic."""
    return _BRIDGE_SHARE_PER_CENT * length_mm * sharp_cents


@cache
def all_layouts() -> tuple[Layout, ...]:
    yegah = find_perde("yegah")
    perdes = [perde for perde in all_perdes() if 0 < perde.commas - yegah.commas <= 2 * 53]
    tanbur = Layout("tanbur_aeu", "Tanbur (AEU)", tuple(Fret(p.name, p.cents - yegah.cents) for p in perdes))
    return (tanbur, _baglama("baglama_tura", "Bağlama (Tura)"), _baglama("baglama_workshop", "Bağlama (atölye)"))


def find_layout(name: str) -> Layout:
    return find(all_layouts(), name, "fret layout")


def _baglama(layout_id: str, name: str) -> Layout:
    rows = [row for row in read_table("frets") if row["layout"] == layout_id]
    return Layout(layout_id, name, tuple(Fret(row["name"], float(row["cents"])) for row in rows))
