"""The named pitches of makam music. A perde is a place on a 53-comma ladder, not a frequency."""

from dataclasses import dataclass
from functools import cache

from akort.music.pitch import COMMA_CENTS
from akort.music.tables import find, read_table

OCTAVE_COMMAS = 53


@dataclass(frozen=True)
class Perde:
    id: str
    name: str
    commas: int
    """Above rast."""

    @property
    def cents(self) -> float:
        return self.commas * COMMA_CENTS

    @property
    def degree(self) -> int:
        """What it shares with its octaves: its commas above the rast below it."""
        return self.commas % OCTAVE_COMMAS


@cache
def all_perdes() -> tuple[Perde, ...]:
    """From low to high."""
    return tuple(Perde(row["id"], row["name"], int(row["commas_from_rast"])) for row in read_table("perdes"))


def octave_mark(octaves: int) -> str:
    """As in a score: `8va` is an octave up, and `15mb` two down."""
    return f"{7 * abs(octaves) + 1}{'v' if abs(octaves) == 1 else 'm'}{'a' if octaves > 0 else 'b'}"


@cache
def perde_ladder() -> tuple[Perde, ...]:
    """Every step of the scale over ten octaves. One that has no name of its own has an empty id, and is called
    after its nearest named octave, as `Tiz segâh 8va`."""
    named = {perde.commas: perde for perde in all_perdes()}
    ladder = []
    for commas in range(-5 * OCTAVE_COMMAS, 5 * OCTAVE_COMMAS):
        if octaves := [perde for perde in all_perdes() if (commas - perde.commas) % OCTAVE_COMMAS == 0]:
            nearest = min(octaves, key=lambda perde: abs(commas - perde.commas))
            mark = octave_mark((commas - nearest.commas) // OCTAVE_COMMAS)
            ladder.append(named.get(commas) or Perde("", f"{nearest.name} {mark}", commas))
    return tuple(ladder)


def perde_by_id(perde_id: str | None) -> Perde | None:
    """None for no id, or for one that this release lacks."""
    return _by_id().get(perde_id)


@cache
def _by_id() -> dict[str | None, Perde]:
    return {perde.id: perde for perde in all_perdes()}


@cache
def find_perde(name: str) -> Perde:
    return find(all_perdes(), name, "perde")
