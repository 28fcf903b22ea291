"""What the makam model learns from: labelled pitch tracks, whole and cut into excerpts."""

import csv
import gzip
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from akort.dsp.arrays import Floats
from akort.music.pitch import fold_cents
from akort_host.makam.features import Description, describe

HOP_S = 1024 / 44100

_EXCERPTS_A_TRACK = 20
_EXCERPT_S = (8.0, 150.0)
_FEWEST_PITCHED_S = 2.0
# People cut a clip from the top of a piece, or up to its end, more often than chance would.
_PARTS = {"opening": 0.15, "close": 0.25, "middle": 0.6}
# In a band the tracker passes between players an octave apart. The dataset's tracks have had that mended.
_OCTAVE_LEAP_EVERY_S, _OCTAVE_LEAP_S = 8.0, 2.0


@dataclass(frozen=True)
class Example:
    heard: Description
    makam: str
    tonic_errors_cents: Floats
    """For each candidate, in any octave."""
    track: int
    """Which track it is from. Cross-validation keeps a track's examples together."""
    part: str
    """`whole`, `opening`, `middle` or `close`."""


def read_examples(folder: Path) -> list[Example]:
    """`folder` holds gzipped tracks of one Hz value a line, and `labels.tsv` with `file`, `makam`, `tonic_hz`."""
    with (folder / "labels.tsv").open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file, delimiter="\t"))
    examples, rng = [], np.random.default_rng(0)
    for index, row in enumerate(rows):
        whole_hz = np.array(gzip.decompress((folder / row["file"]).read_bytes()).split(), dtype=float)
        for part, hz in (("whole", whole_hz), *_excerpts(whole_hz, rng)):
            heard = describe(hz, HOP_S)
            cents = 1200 * np.log2(heard.tonics_hz / float(row["tonic_hz"]))
            examples.append(Example(heard, row["makam"], np.abs(fold_cents(cents)), index, part))
    return examples


def _excerpts(hz: Floats, rng: np.random.Generator) -> Iterator[tuple[str, Floats]]:
    for number in range(_EXCERPTS_A_TRACK):
        count = min(len(hz), round(np.exp(rng.uniform(*np.log(_EXCERPT_S))) / HOP_S))
        part = str(rng.choice(list(_PARTS), p=list(_PARTS.values())))
        start = {"opening": 0, "close": len(hz) - count, "middle": int(rng.integers(len(hz) - count + 1))}[part]
        excerpt = hz[start : start + count]
        if np.count_nonzero(excerpt) * HOP_S > _FEWEST_PITCHED_S:
            yield part, _with_octave_leaps(excerpt, rng) if number % 2 else excerpt


def _with_octave_leaps(hz: Floats, rng: np.random.Generator) -> Floats:
    leaping = hz.copy()
    for start in rng.integers(len(hz), size=int(len(hz) * HOP_S / _OCTAVE_LEAP_EVERY_S) + 1):
        leaping[start : start + round(rng.exponential(_OCTAVE_LEAP_S) / HOP_S)] *= rng.choice((0.5, 2))
    return leaping
