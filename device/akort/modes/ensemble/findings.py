"""What the notes of a passage show: the drift, whether they are the pack's, and how each perde was played."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from akort.dsp.arrays import Floats
from akort.dsp.drift import Trend, find_trend, progress, scatter_cents
from akort.music.pitch import OCTAVE_CENTS
from akort.packs import Frame

_SHIFTS_CENTS = np.arange(-600, 600, 5.0)
_SAME_AHENK_CENTS = 35.0  # the next ahenk is 90 away
_ON_PERDE_CENTS = 20.0  # real players scatter by about this much
# In its right ahenk, one real performance in a hundred fits another better by both of these.
_BETTER_SHARE, _BETTER_ERRORS = 0.1, 3.0
_FEWEST_NOTES = 10  # fewer fit some other ahenk by chance
_FEWEST_OF_A_PERDE = 3  # one or two are as likely a slide, or a noise in the room


@dataclass(frozen=True)
class PerdeResult:
    frame: Frame
    mean_cents: float
    spread_cents: float
    """The standard deviation between its notes."""
    count: int


@dataclass(frozen=True)
class Findings:
    times_s: Floats
    drift: Trend | None
    """None if there is too little to tell."""
    trace_cents: Floats
    """Each note's offset from where its pitch lay at the start."""
    fits_ahenk: bool
    perdes: list[PerdeResult]
    """Those that were played often enough to judge."""


def study(notes: Sequence[tuple[float, float]], frames: Sequence[Frame]) -> Findings:
    """Of notes as seconds and Hz. The drift is taken out before they are named, so it cannot change their names."""
    times_s, pitches_hz = np.array(notes).T
    cents, frames_cents = (OCTAVE_CENTS * np.log2(hz) for hz in (pitches_hz, [frame.hz for frame in frames]))
    drift = find_trend(times_s, cents)
    line_cents = drift.cents * progress(times_s) if drift else np.zeros(len(cents))
    level_cents = cents - line_cents
    indices = np.abs(level_cents[:, None] - frames_cents).argmin(axis=1)
    perdes = []
    for index in np.flatnonzero(np.bincount(indices) >= _FEWEST_OF_A_PERDE).tolist():
        offsets_cents = cents[indices == index] - frames_cents[index]
        mean_cents, spread_cents = float(offsets_cents.mean()), float(offsets_cents.std())
        perdes.append(PerdeResult(frames[index], mean_cents, spread_cents, len(offsets_cents)))
    trace_cents = line_cents + scatter_cents(level_cents)
    return Findings(times_s, drift, trace_cents, _fits(level_cents, frames_cents), perdes)


def _fits(cents: Floats, frames_cents: Floats) -> bool:
    """Unless the pack, moved to another pitch, would plainly suit the notes better."""
    if len(cents) < _FEWEST_NOTES:
        return True
    moved_cents = cents - _SHIFTS_CENTS[:, None]
    nearest = np.searchsorted((frames_cents[1:] + frames_cents[:-1]) / 2, moved_cents)
    on_perde = np.exp(-0.5 * ((moved_cents - frames_cents[nearest]) / _ON_PERDE_CENTS) ** 2)
    shares = on_perde.mean(axis=1)
    here = np.where(np.abs(_SHIFTS_CENTS) <= _SAME_AHENK_CENTS, shares, -1).argmax()
    gains = on_perde[shares.argmax()] - on_perde[here]
    return bool(gains.mean() <= max(_BETTER_SHARE, _BETTER_ERRORS * gains.std() / len(gains) ** 0.5))
