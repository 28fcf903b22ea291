"""Each step of an analysis as a table, and the notes as Audacity labels."""

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

from akort.errors import AkortError
from akort.files.names import printable
from akort.files.text import write_lines
from akort.music.pitch import A4_HZ, COMMA_CENTS, cents_between, transpose
from akort_host.analysis import Interval, PitchHistogram, interval_matrix
from akort_host.packing.notes import find_notes
from akort_host.study import Study

_HELD_S = 0.25
_MOST_INTERVAL_DEGREES = 1000


class Table(NamedTuple):
    headings: Sequence[str]
    rows: Sequence[Sequence[str | float]]


def scale_table(study: Study) -> Table:
    pairs = zip(study.pitches_hz, study.degrees_cents, strict=True)
    rows = [
        (study.name_of(hz), round(hz, 3), round(c, 1), round(c / COMMA_CENTS, 2), ratio_text(Interval(c)))
        for hz, c in pairs
    ]
    return Table(("name", "hz", "cents", "commas", "ratio"), rows)


def intervals_table(study: Study, unit: str = "cents") -> Table:
    """From each row's degree up to each column's, in `cents`, `commas` or `ratios`."""

    def cell(interval: Interval) -> str | float:
        if unit == "ratios":
            return ratio_text(interval)
        return round(interval.commas, 1) if unit == "commas" else round(interval.cents)

    if (degree_count := len(study.degrees_cents)) > _MOST_INTERVAL_DEGREES:
        most = _MOST_INTERVAL_DEGREES
        raise AkortError(
            f"'{study.name}' has {degree_count} degrees, and a table of intervals holds {most}. Use fewer."
        )
    names = [study.name_of(hz) for hz in study.pitches_hz]
    matrix = interval_matrix(study.degrees_cents, study.period_cents)
    return Table((unit, *names), [(name, *map(cell, row)) for name, row in zip(names, matrix, strict=True)])


def classes_table(study: Study) -> Table:
    shares = study.histogram.from_tonic(study.tonic_hz) / max(float(study.histogram.seconds.sum()), 1e-12)
    return Table(("cents", "share"), list(enumerate(np.round(shares, 7).tolist())))


def histogram_table(study: Study) -> Table:
    histogram = PitchHistogram.of_track(study.need_track())
    pairs = (
        (transpose(440, cents), seconds)
        for cents, seconds in zip(histogram.cents.tolist(), histogram.seconds.tolist(), strict=True)
    )
    return Table(
        ("hz", "cents", "seconds"),
        [(round(hz, 3), round(cents_between(hz, study.tonic_hz), 1), round(s, 4)) for hz, s in pairs],
    )


def notes_table(study: Study) -> Table:
    """A recording's steady notes, or where a pack's frames were found."""
    if study.pack:
        notes = [(f.start_s, f.end_s, f.hz) for f in study.pack.frames if f.start_s is not None and f.end_s is not None]
    else:
        held = find_notes(study.need_track(), min_duration_s=_HELD_S)
        notes = list(
            zip(held.start_s.tolist(), held.end_s.tolist(), (A4_HZ * 2 ** (held.cents / 1200)).tolist(), strict=True)
        )
    rows = [
        (round(start_s, 3), round(end_s, 3), study.name_of(hz), round(hz, 3)) for start_s, end_s, hz in sorted(notes)
    ]
    return Table(("start_s", "end_s", "name", "hz"), rows)


def ratio_text(interval: Interval) -> str:
    return "{}/{}".format(*interval.ratio.as_integer_ratio())


def write_labels(notes: Table, path: Path) -> None:
    """Audacity's: start, end and text, parted by tabs."""
    write_lines(path, (f"{start:.6f}\t{end:.6f}\t{printable(str(name))}" for start, end, name, _ in notes.rows))
