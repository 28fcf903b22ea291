"""Listening to a passage of one line or unison: how each perde was played, and how the pitch drifted."""

from dataclasses import dataclass

import numpy as np

from akort.box.activity import Silent
from akort.box.held import HeldNotes
from akort.box.open_pack import OpenPack
from akort.dsp.arrays import Floats
from akort.dsp.pitch import Estimate
from akort.files.fields import Fields
from akort.files.folder import Folder
from akort.files.kinds import PASSAGE
from akort.music.pitch import cents_between
from akort.packs import Frame
from akort.packs.pitches import nearest_frame

MOST_NOTES = 5000
_SAVE_EVERY_S = 5.0
_FEWEST_REPEATS = 4


@dataclass(frozen=True)
class PerdeResult:
    frame: Frame
    mean_cents: float
    spread_cents: float
    """The standard deviation between its notes."""
    count: int


@dataclass(frozen=True)
class PassageResult:
    perdes: list[PerdeResult]
    times_s: Floats
    drift_trace_cents: Floats
    """Each note's offset, less its perde's own lean, from the pitch at the start."""
    drift_cents: float | None
    """From the first note to the last; none if too few perdes were repeated to tell."""


class Passage(Silent):
    def __init__(self, open_pack: OpenPack, folder: Folder) -> None:
        self._open_pack, self._file = open_pack, folder.file(PASSAGE)
        self._held = HeldNotes(least_s=0.12, enough_s=1.5)
        self.notes: list[tuple[float, float]] = self._file.load(_read_notes) or []
        """Seconds from the first, and Hz."""
        self.listening = False
        self._start_s = self._saved_s = 0.0

    def toggle(self) -> None:
        """Start a new passage, or end this one."""
        self.listening = not self.listening
        if self.listening:
            self.notes, self._saved_s = [], 0.0
        else:
            self.save()

    def hear(self, estimate: Estimate) -> None:
        note = self._held.hear(estimate)
        if note is None or not self.listening:
            return
        middle_s = (note.start_s + note.end_s) / 2
        self._start_s = self._start_s if self.notes else middle_s
        self.notes.append((middle_s - self._start_s, note.hz))
        if len(self.notes) == MOST_NOTES:
            self.toggle()
        elif self.notes[-1][0] - self._saved_s > _SAVE_EVERY_S:
            self.save()

    def save(self) -> None:
        self._saved_s = self.notes[-1][0] if self.notes else 0.0
        self._file.save({"times_s": [round(t, 2) for t, _ in self.notes], "hz": [round(hz, 3) for _, hz in self.notes]})

    def result(self) -> PassageResult | None:
        """Drift is fitted within each perde, so a melody that climbs to a sharp perde does not seem to drift."""
        if not self.notes:
            return None
        frames, times_s = self._open_pack.filled.frames, np.array([t_s for t_s, _ in self.notes])
        indices = np.array([nearest_frame(frames, hz) for _, hz in self.notes])
        cents = np.array([cents_between(hz, frames[i].hz) for (_, hz), i in zip(self.notes, indices, strict=True)])
        perdes, apart_s, apart_cents = [], times_s.copy(), cents.copy()
        for index in np.unique(indices).tolist():
            own = indices == index
            perdes.append(PerdeResult(frames[index], float(cents[own].mean()), float(cents[own].std()), int(own.sum())))
            apart_s[own] -= times_s[own].mean()
            apart_cents[own] -= cents[own].mean()
        if len(self.notes) - len(perdes) < _FEWEST_REPEATS or not apart_s.any():
            return PassageResult(perdes, times_s, apart_cents, None)
        slope = float(apart_s @ apart_cents / (apart_s @ apart_s))
        return PassageResult(perdes, times_s, apart_cents + slope * (times_s - apart_s), slope * float(times_s[-1]))


def _read_notes(fields: Fields) -> list[tuple[float, float]]:
    times_s, pitches_hz = fields.numbers("times_s", MOST_NOTES, 0, 1e6), fields.numbers("hz", MOST_NOTES, 1, 20_000)
    return list(zip(times_s, pitches_hz, strict=False))
