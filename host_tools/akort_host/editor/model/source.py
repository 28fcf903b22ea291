"""The recording behind a draft: its sound, its tracks, and its notes as each search sees them."""

import dataclasses
import math
import weakref
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path

import numpy as np

from akort.dsp.pitch import is_same_note
from akort_host.analysis import Track, find_drift
from akort_host.editor.model.waveform import decoded
from akort_host.packing.frames import Cutter
from akort_host.packing.making import TRACKER, melody_of
from akort_host.packing.notes import MAX_DEVIATION_CENTS, MIN_DURATION_S, Notes, find_notes
from akort_host.packing.takes import Take
from akort_host.tracking.track import Progress

_ONE_NOTE_SHARE = 0.6
_SHORTEST_CUT_S = 0.04


@dataclass(frozen=True)
class Search:
    """What to look at, and what counts as a note."""

    min_duration_s: float = MIN_DURATION_S
    max_deviation_cents: float = MAX_DEVIATION_CENTS
    tracker: str = TRACKER
    steady: bool = False
    least_confidence: float = 0.0
    span_s: tuple[float, float] = (0.0, math.inf)
    range_hz: tuple[float, float] = (0.0, math.inf)
    remove_drift: bool = False
    makam: str | None = None
    tonic_hz: float | None = None
    """With the makam, it says where to look for the perdes of a voice that shows them only vaguely."""

    @property
    def everywhere(self) -> "Search":
        return dataclasses.replace(self, span_s=Search.span_s, range_hz=Search.range_hz)


class Source:
    def __init__(self, path: Path, progress: Progress) -> None:
        self.path = path
        self.track = melody_of(path, lambda share: progress(0.8 * share))
        self.tracks = {TRACKER: self.track}
        self.drift = find_drift(self.track)
        self.waveform = waveform = decoded(path, lambda share: progress(0.8 + 0.2 * share))
        self.cutter = Cutter(lambda take: (waveform.between(*take.span_s), waveform.rate_hz))
        me = weakref.proxy(self)  # so that the caches do not keep the temporary file alive
        self._filtered = lru_cache(2)(lambda search: Source._filter(me, search))
        self._notes = lru_cache(8)(lambda search: Source._find_notes(me, search))

    def track_with(self, tracker: str, progress: Progress) -> None:
        if tracker not in self.tracks:
            self.tracks[tracker] = melody_of(self.path, progress, tracker)

    def filtered(self, search: Search) -> Track:
        """The same object for as long as only the limits or the makam change."""
        return self._filtered(
            dataclasses.replace(search, makam=None, tonic_hz=None, min_duration_s=0, max_deviation_cents=0)
        )

    def notes(self, search: Search) -> Notes:
        return self._notes(dataclasses.replace(search, makam=None, tonic_hz=None))

    def take_between(self, start_s: float, end_s: float, search: Search) -> Take | None:
        """Any stretch, if it is mostly one note."""
        start_s, end_s = round(max(start_s, 0), 3), round(min(end_s, self.waveform.duration_s), 3)
        if end_s - start_s < _SHORTEST_CUT_S:
            return None
        take = Take(start_s, end_s, 0.0)
        hz = self.track.hz[round(start_s / self.track.hop_s) : round(take.sound_end_s / self.track.hop_s)]
        if not hz.any():
            return None
        middle_hz = float(np.median(hz[hz > 0]))
        near = [each > 0 and is_same_note(each, middle_hz) for each in hz.tolist()]
        moved_cents = -float(self.drift.at(np.array(start_s))) if search.remove_drift else 0.0
        return Take(start_s, end_s, middle_hz, 0, moved_cents) if np.mean(near) > _ONE_NOTE_SHARE else None

    def _filter(self, search: Search) -> Track:
        track = self.tracks[search.tracker].confident(search.least_confidence)
        track = self.drift.taken_out_of(track) if search.remove_drift else track
        return (track.steady() if search.steady else track).between(*search.span_s).within(*search.range_hz)

    def _find_notes(self, search: Search) -> Notes:
        track = self.filtered(dataclasses.replace(search, remove_drift=False))
        notes = find_notes(track, search.max_deviation_cents, search.min_duration_s)
        return notes.without(self.drift) if search.remove_drift else notes
