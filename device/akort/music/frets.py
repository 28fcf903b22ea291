"""Where frets go, and how to correct one that is out."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache

from akort.music.perdes import all_perdes, find_perde
from akort.music.tables import find, read_table

LENGTH_RANGE_MM = (100.0, 2000.0)
MOST_FRETS = 200
FRET_RANGE_CENTS = (10.0, 3600.0)
"""Of a fret that is added: any nearer would touch the nut, and no neck reaches three octaves."""
_ANY_LUTE_MM = (300.0, 1300.0)  # from under the smallest cura to over the bowed tanbur
_SLIPS = (10, 1000, 0.1)  # centimetres or a lost digit; metres or "1.040"; a digit too many
_FURTHEST_NAME_CENTS = 40.0  # players put segâh about 33 cents under the book
_BRIDGE_SHARE_PER_CENT = math.log(2) / 1200


@dataclass(frozen=True)
class Fret:
    name: str
    cents: float
    """Above the open string."""
    error_cents: float | None = None
    """Its ±, if it was found by a survey."""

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
    spares: tuple[Fret, ...] = ()
    """Named frets that such a neck may be given besides."""
    usual_mm: tuple[float, float] = _ANY_LUTE_MM

    def is_usual(self, length_mm: float) -> bool:
        return self.usual_mm[0] <= length_mm <= self.usual_mm[1]

    def meant_mm(self, typed: float) -> float | None:
        """The usual length of which an unusual one may be a slip."""
        return next(filter(self.is_usual, (round(typed * slip, 6) for slip in _SLIPS)), None)


def name_by_pitch(cents: float) -> str:
    return f"{cents:.0f}¢"


def named_after(layout: Layout, frets: Sequence[Fret]) -> tuple[Fret, ...]:
    """Rising frets with the layout's names, each used once and in order, as near to its own pitch as can be.

    A fret that gets none is named by its pitch. A name of the user's own is kept.
    """
    known = sorted(layout.frets + layout.spares, key=lambda fret: fret.cents)
    # For each count of the known frets: the best score so far, and its pairs of an index and a name.
    best: list[tuple[float, tuple[tuple[int, str], ...]]] = [(0.0, ())] * (len(known) + 1)
    for index, fret in enumerate(frets):
        before, best = best, best[:1]
        for count, namesake in enumerate(known):
            score, pairs = before[count]
            paired = (score + _FURTHEST_NAME_CENTS - abs(fret.cents - namesake.cents), (*pairs, (index, namesake.name)))
            best.append(max(best[-1], before[count + 1], paired, key=lambda each: each[0]))
    names, known_names = dict(best[-1][1]), {fret.name for fret in known}
    return tuple(
        replace(fret, name=names.get(index, name_by_pitch(fret.cents)))
        if fret.name in known_names or re.fullmatch(r"\d+¢", fret.name)
        else fret
        for index, fret in enumerate(frets)
    )


def is_possible(length_mm: float) -> bool:
    return LENGTH_RANGE_MM[0] <= length_mm <= LENGTH_RANGE_MM[1]


def cents_at(from_nut_mm: float, length_mm: float) -> float:
    """The pitch of a fret that is tied there. It is infinite from the bridge on."""
    return -1200 * math.log2(1 - from_nut_mm / length_mm) if from_nut_mm < length_mm else math.inf


def bridge_away_mm(length_mm: float, sharp_cents: float) -> float:
    """How far to move the bridge from the nut if the octave fret is this much sharper than the harmonic."""
    return _BRIDGE_SHARE_PER_CENT * length_mm * sharp_cents


@cache
def all_layouts() -> tuple[Layout, ...]:
    """The usual lengths leave room around those that are made: a tambura's 800 mm to a meydan sazı's 1120 for the
    long neck, 720 to 800 for the short one, 480 for a cura, and 1040 to 1200 for a tanbur."""
    yegah = find_perde("yegah")
    perdes = [perde for perde in all_perdes() if 0 < perde.commas - yegah.commas <= 2 * 53]
    tanbur = tuple(Fret(perde.name, perde.cents - yegah.cents) for perde in perdes)
    return (
        _baglama("baglama_long", "Bağlama (uzun sap)", (650, 1200)),
        _baglama("baglama_short", "Bağlama (kısa sap)", (550, 950)),
        Layout("tanbur_aeu", "Tanbur (AEU)", tanbur, usual_mm=(800, 1300)),
        _baglama("baglama_tura", "Bağlama (Tura)", (400, 1200)),
        _baglama("baglama_workshop", "Bağlama (atölye)", (400, 1200)),
    )


def find_layout(name: str) -> Layout:
    return find(all_layouts(), name, "fret layout")


def layout_called(name: str) -> Layout:
    """The one that a report names. Of a pack's or a scale's, only the name is known."""
    return next((layout for layout in all_layouts() if layout.name == name), Layout("", name, ()))


def _baglama(layout_id: str, name: str, usual_mm: tuple[float, float]) -> Layout:
    rows = [row for row in read_table("frets") if row["layout"] == layout_id]
    frets, spares = (
        tuple(Fret(row["name"], float(row["cents"])) for row in rows if row["tied"] == tied) for tied in ("yes", "no")
    )
    return Layout(layout_id, name, frets, spares, usual_mm)
