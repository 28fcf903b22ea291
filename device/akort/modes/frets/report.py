"""One instrument's frets and their measurements."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from akort.errors import AkortError, os_reason
from akort.files.fields import Fields
from akort.files.kinds import FRET_REPORTS
from akort.files.sheets import write_csv
from akort.files.stored import read_fields
from akort.music.frets import LENGTH_RANGE_MM, MOST_FRETS, Fret, Layout, layout_called

TOLERANCE_CENTS = 0.8
"""So that a fret which passes is within a cent, with room for the measurement."""
MOST_OFF_CENTS = 1200
_OPEN_RANGE_HZ = (16, 8000)


@dataclass
class FretReport:
    name: str
    layout: str
    length_mm: float
    frets: tuple[Fret, ...]
    off_cents: dict[int, float] = field(default_factory=dict)
    """How sharp each measured fret is, against the open string."""
    bridge_cents: float | None = None
    """How much sharper the octave fret is than the harmonic."""
    extra: Mapping[str, Any] = field(default_factory=dict)
    is_survey: bool = False
    """Whether its frets are where they were heard on a finished neck, and not where they should go."""
    open_hz: float | None = None
    """The open string's pitch during a survey."""

    @property
    def origin(self) -> Layout:
        """The layout from which it was started."""
        return layout_called(self.layout)

    def as_layout(self) -> Layout:
        """For another instrument with these frets. It keeps its origin's names and usual lengths."""
        return replace(self.origin, frets=tuple(Fret(fret.name, fret.cents) for fret in self.frets))

    def waiting(self) -> list[int]:
        """The frets that are not yet in place."""
        return [index for index in range(len(self.frets)) if not self.is_right(index)]

    def nearest(self, cents: float) -> int:
        """The index of the fret that is nearest to a pitch above the open string."""
        return min(range(len(self.frets)), key=lambda index: abs(self.frets[index].cents - cents))

    def is_right(self, index: int) -> bool:
        return index in self.off_cents and abs(self.off_cents[index]) <= TOLERANCE_CENTS

    def toward_nut_mm(self, index: int) -> float | None:
        cents = self.off_cents.get(index)
        return None if cents is None else self.frets[index].toward_nut_mm(self.length_mm, cents)

    def rows(self) -> list[dict[str, Any]]:
        def rounded(value: float | None) -> float | None:
            return None if value is None else round(value, 2)

        return [
            {
                "fret": index + 1,
                "name": fret.name,
                "cents": round(fret.cents, 3),
                "from_nut_mm": round(fret.from_nut_mm(self.length_mm), 2),
                "off_cents": rounded(self.off_cents.get(index)),
                "toward_nut_mm": rounded(self.toward_nut_mm(index)),
            }
            | ({"uncertainty_cents": rounded(fret.error_cents)} if self.is_survey else {})
            for index, fret in enumerate(self.frets)
        ]

    def write_csv(self, path: Path, *, semicolons: bool = False) -> None:
        rows = self.rows()
        write_csv(path, list(rows[0]), [list(row.values()) for row in rows], semicolons=semicolons)

    def content(self) -> dict[str, Any]:
        frets = [
            {"name": fret.name, "cents": fret.cents, "off_cents": self.off_cents.get(index)}
            | ({} if fret.error_cents is None else {"error_cents": fret.error_cents})
            for index, fret in enumerate(self.frets)
        ]
        about = {"name": self.name, "layout": self.layout, "length_mm": self.length_mm}
        survey = {"surveyed_open_hz": self.open_hz} if self.is_survey else {}
        return {**self.extra, **about, **survey, "bridge_cents": self.bridge_cents, "frets": frets}


def read_report(fields: Fields) -> FretReport:
    items = fields.items("frets", MOST_FRETS) or fields.refuse("frets", "a list of one fret or more")
    entries = [Fields(item, f"fret {number}") for number, item in enumerate(items, 1)]
    measured = enumerate(entry.optional_number("off_cents", -MOST_OFF_CENTS, MOST_OFF_CENTS) for entry in entries)
    open_hz = fields.added("surveyed_open_hz", lambda key: fields.optional_number(key, *_OPEN_RANGE_HZ))
    return FretReport(
        fields.text("name"),
        fields.text("layout"),
        fields.number("length_mm", *LENGTH_RANGE_MM),
        tuple(map(_read_fret, entries)),
        {index: cents for index, cents in measured if cents is not None},
        fields.optional_number("bridge_cents", -MOST_OFF_CENTS, MOST_OFF_CENTS),
        fields.rest,
        is_survey=open_hz is not None,
        open_hz=open_hz,
    )


def _read_fret(entry: Fields) -> Fret:
    error_cents = entry.added("error_cents", lambda key: entry.optional_number(key, 0, MOST_OFF_CENTS))
    return Fret(entry.text("name"), entry.number("cents", 1, 4800), error_cents)


def report_from_file(path: Path) -> FretReport:
    """For a command: a fault is a refusal, and the file is left where it is."""
    try:
        return read_report(read_fields(path, FRET_REPORTS))
    except OSError as error:
        raise AkortError(f"Cannot open {path}: {os_reason(error)}. Check the name and the folder.") from error
    except AkortError as error:
        raise AkortError(f"Cannot use {path} as a fret report: {error}. Copy it from the box again.") from error
