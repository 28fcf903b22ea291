"""Makams, as far as tuning needs them: their scale and their resting notes."""

from dataclasses import dataclass
from functools import cache

from akort.music.perdes import Perde, find_perde
from akort.music.tables import find, read_table


@dataclass(frozen=True)
class Makam:
    id: str
    name: str
    karar: Perde
    """The final note."""
    guclu: Perde
    """The main resting note."""
    yeden: Perde
    """The note that leads up to the karar."""
    scale: tuple[Perde, ...]
    """From the karar up."""
    also: tuple[Perde, ...]
    """Perdes outside the scale that its melodies often use."""

    def shares_scale_with(self, other: "Makam") -> bool:
        """Whether their first four steps are the same to within a comma, as those of uşşak and hüseynî are."""
        pairs = zip(self.scale[:5], other.scale[:5], strict=True)
        return all(
            abs(mine.commas - self.karar.commas - (theirs.commas - other.karar.commas)) <= 1 for mine, theirs in pairs
        )


@cache
def all_makams() -> tuple[Makam, ...]:
    return tuple(
        Makam(
            row["id"],
            row["name"],
            find_perde(row["karar"]),
            find_perde(row["guclu"]),
            find_perde(row["yeden"]),
            tuple(map(find_perde, row["scale"].split())),
            tuple(map(find_perde, row["also"].split())),
        )
        for row in read_table("makams")
    )


def find_makam(name: str) -> Makam:
    return find(all_makams(), name, "makam")


def makam_by_id(makam_id: str | None) -> Makam | None:
    """None for no id, or for one that this release lacks."""
    return next((makam for makam in all_makams() if makam.id == makam_id), None)


def makam_name(makam_id: str) -> str:
    """The proper spelling of a makam's name. An id that this release lacks stands for itself."""
    makam = makam_by_id(makam_id)
    return makam.name if makam else makam_id
