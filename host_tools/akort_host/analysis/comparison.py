"""Comparing tunings by the overlap of their pitch-class histograms."""

import os
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from akort.dsp.arrays import Floats
from akort.errors import AkortError
from akort.music.pitch import A4_HZ, transpose
from akort.packs.scala import SCALA_SUFFIX, read_scale
from akort.remarks import hearing_remarks
from akort_host.analysis.distributions import ClassHistogram


@dataclass(frozen=True)
class Match:
    overlap: float
    """From 0 to 1, at the best shift."""
    shift_cents: int
    """How far the first must be raised to fit the second, from -600 to 599."""


@dataclass(frozen=True)
class ScaleMatch:
    path: Path
    description: str
    overlap: float
    tonic_hz: float
    """Where its first degree lies, in the octave from A3."""


def overlap(first: ClassHistogram, second: ClassHistogram) -> float:
    """The share of their areas that coincides."""
    return float(np.minimum(_shares(first), _shares(second)).sum())


def shifted_overlaps(first: ClassHistogram, second: ClassHistogram) -> Floats:
    """The overlap with the first raised by each whole cent from 0 to 1199."""
    lowered = np.lib.stride_tricks.sliding_window_view(np.tile(_shares(second), 2), 1200)[:1200]
    overlaps: Floats = np.minimum(_shares(first), lowered).sum(axis=1)
    return overlaps


def best_match(first: ClassHistogram, second: ClassHistogram) -> Match:
    """Of shifts that fit equally well, the smallest."""
    overlaps, shifts = shifted_overlaps(first, second), (np.arange(1200) + 600) % 1200 - 600
    best = int((overlaps - 1e-7 * np.abs(shifts)).argmax())
    return Match(float(overlaps[best]), int(shifts[best]))


def nearest_scales(
    histogram: ClassHistogram, folder: str | os.PathLike[str], skipped: Callable[[AkortError], object] | None = None
) -> list[ScaleMatch]:
    """Every Scala file under a folder, best first, each at its best shift. This is how Tarsos names a makam.

    A file that cannot be read is passed to `skipped`.
    """
    matches = []
    for path in sorted(Path(folder).rglob("[!.]*")):
        if path.suffix.lower() != SCALA_SUFFIX:
            continue
        try:
            with hearing_remarks():  # a whole archive has many oddities
                scale = read_scale(path)
        except AkortError as error:
            if skipped:
                skipped(error)
            continue
        template = ClassHistogram.of_pitches([transpose(A4_HZ, cents % 1200) for cents in (0, *scale.cents)], 16)
        match = best_match(template, histogram)
        matches.append(
            ScaleMatch(path, scale.description, match.overlap, transpose(A4_HZ / 2, match.shift_cents % 1200))
        )
    if not matches:
        raise AkortError(f"There are no Scala files that can be read in {folder}. Name a folder of .scl files.")
    return sorted(matches, key=lambda match: -match.overlap)


def _shares(histogram: ClassHistogram) -> Floats:
    return (histogram.seconds / max(float(histogram.seconds.sum()), 1e-12)).astype(np.float32)
