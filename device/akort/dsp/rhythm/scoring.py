"""Scoring a take: the paper's way, and in a way that survives missed and extra strokes."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from akort.dsp.arrays import Floats, Ints
from akort.dsp.rhythm.alignment import own_time, pair_at_any_tempo, pair_in_time, short_gap

MOST_STROKES = 1500
_PAPER_BOUNDS_WHOLE_NOTES = np.array([1 / 128, 1 / 64, 1 / 32, 1 / 16, 1 / 8])
_PAPER_POINTS = np.array([100, 90, 80, 30, 20, 10])
_HALF_MARKS_GAPS = 0.22  # the error, in short gaps, that earns half a stroke's marks
NOTICED_GAPS = 0.09
"""The error, in short gaps, from which a stroke is called early or late."""
_FAULT_POWER = 7  # teachers mark a wrong pattern down far more than loose timing
_WRONG_SOUND_SHARE = 0.5
_FREE_TEMPO_CHANGE = 0.04


@dataclass(frozen=True)
class Scored:
    """Times are seconds of the take."""

    score: float
    paper_score: float | None
    onsets_s: Floats
    due_s: Floats
    """When each stroke of the reference should have come."""
    errors_s: Floats
    """For each of those, how late it came; NaN if it was missed."""
    extra_s: Floats
    wrong_sounds: tuple[int, ...] = ()
    """The reference's strokes that were played as a düm for a tek, or the reverse."""
    tempo_change: float = 0.0
    """From start to end: 0.1 is 10% faster."""
    noticed_s: float = 0.0
    """The error from which a stroke is called early or late."""
    sounds_judged: int = 0
    """How many strokes were judged as düm or tek. With none, the score is for timing only."""

    @property
    def missed(self) -> int:
        return int(np.isnan(self.errors_s).sum())

    @property
    def follows_pattern(self) -> bool:
        return not (self.missed or len(self.extra_s) or self.wrong_sounds)

    @property
    def hopeless(self) -> bool:
        return self.score < 8 or self.missed > len(self.due_s) / 2


def paper_score(reference_whole_notes: Floats, take_s: Floats) -> float | None:
    """Uyar and Bozkurt's: stretch the take onto the reference, and mark the inner strokes by their Table 1."""
    if len(take_s) != len(reference_whole_notes) or len(take_s) < 3 or np.ptp(take_s) <= 0:
        return None
    stretched = reference_whole_notes[0] + (take_s - take_s[0]) * np.ptp(reference_whole_notes) / np.ptp(take_s)
    errors = np.abs(stretched - reference_whole_notes)[1:-1]
    return float(_PAPER_POINTS[np.searchsorted(_PAPER_BOUNDS_WHOLE_NOTES, errors - 1e-9)].mean())


def quarter_note_s(strokes_s: Floats) -> float:
    """A recording's beat: its usual interval, doubled or halved until it is from 80 to 160 a minute."""
    gaps_s = np.diff(strokes_s)
    usual_s = float(np.sort(gaps_s)[len(gaps_s) // 2])
    alike_s = float(gaps_s[np.abs(gaps_s / usual_s - 1) < 0.2].mean())
    return float(0.375 * 2 ** (np.log2(alike_s / 0.375) % 1))


def score_take(
    reference_whole_notes: Floats,
    take_s: Floats,
    *,
    due_s: Floats | None = None,
    wanted_low: Sequence[bool | None] = (),
    heard_low: Sequence[bool | None] = (),
) -> Scored:
    """At the player's own tempo, unless `due_s` says when the strokes were due.

    Düm and tek are judged only if both `wanted_low` and `heard_low` are given, and only where neither is None.
    """
    reference, change = reference_whole_notes, 0.0
    if due_s is not None:
        pairs = pair_in_time(due_s, take_s)
    elif len(take_s) >= min(3, len(reference)) and len(pairs := pair_at_any_tempo(reference, take_s)) >= 2:
        due_s, change = own_time(reference, take_s, pairs), _tempo_change(reference, take_s, pairs)
    else:
        return Scored(0.0, None, take_s, np.zeros(len(reference)), np.full(len(reference), np.nan), take_s)

    errors_s = np.full(len(reference), np.nan)
    errors_s[pairs[:, 0]] = take_s[pairs[:, 1]] - due_s[pairs[:, 0]]
    extra_s = np.delete(take_s, pairs[:, 1])
    gap_s = short_gap(reference) * float(np.ptp(due_s) / np.ptp(reference))
    marks = _marks(errors_s, gap_s)
    told = {index: heard_low[place] for index, place in pairs.tolist()} if wanted_low and heard_low else {}
    judged = [index for index, low in told.items() if low is not None and wanted_low[index] is not None]
    wrong = [index for index in judged if told[index] != wanted_low[index]]
    marks[wrong] *= _WRONG_SOUND_SHARE

    # A stroke in the wrong place is both missed and extra, but it is one fault.
    faults = max(len(reference) - len(pairs), len(extra_s))
    whole = len(pairs) / (len(pairs) + faults)
    steady = max(0.7, 1 - max(0.0, abs(change) - _FREE_TEMPO_CHANGE))
    score = 100 * float(np.nanmean(marks)) * whole**_FAULT_POWER * steady if len(pairs) else 0.0
    paper = paper_score(reference, take_s)
    noticed_s = NOTICED_GAPS * gap_s
    return Scored(score, paper, take_s, due_s, errors_s, extra_s, tuple(wrong), change, noticed_s, len(judged))


def best_lag_s(due_s: Floats, take_s: Floats, lags_s: Floats) -> float:
    """Which of these lags, taken off every stroke, earns the take the most marks."""
    bounds_s = (take_s[1:] + take_s[:-1]) / 2
    moved_s = due_s + lags_s[:, None]
    errors_s = take_s[np.searchsorted(bounds_s, moved_s)] - moved_s
    return float(lags_s[_marks(errors_s, short_gap(due_s)).sum(axis=1).argmax()])


def _marks(errors_s: Floats, gap_s: float) -> Floats:
    marks: Floats = 1 / (1 + (errors_s / (_HALF_MARKS_GAPS * gap_s)) ** 2)
    return marks


def _tempo_change(reference: Floats, take_s: Floats, pairs: Ints) -> float:
    """Zero unless it stands clear of the player's scatter."""
    if len(pairs) < 14:
        return 0.0
    x, y = reference[pairs[:, 0]], take_s[pairs[:, 1]]
    (curve, slope, _), covariance = np.polyfit((x - x.mean()) / np.ptp(x), y, 2, cov=True)
    clear = abs(curve) > 3 * np.sqrt(covariance[0, 0]) and abs(curve) < 0.5 * slope
    return float((slope - curve) / (slope + curve) - 1) if clear else 0.0
