"""Teaching the note detector how the player's own instrument sounds."""

import hashlib
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from akort.box.activity import Activity
from akort.box.listener import Listener
from akort.displays.notes import NoteDetector
from akort.dsp.hps import FEATURE_PEAKS, Feature
from akort.dsp.pitch import Estimate
from akort.files.fields import Fields
from akort.files.stored import StoredFile
from akort.music.pitch import cents_between
from akort.notices import Notice
from akort.packs import Pack
from akort.packs.first_filling import first_filling_hz
from akort.packs.manifest import MOST_FRAMES

PLUCKS_PER_NOTE = 3
_FARTHEST_CENTS = 100.0
_SAME_FRAME_CENTS = 25.0


class Lessons:
    """The examples taught for one pack, by frame.

    They are filed by the pack's intervals and kept relative to each frame, so they hold when the pack is
    renamed or moved to another pitch.
    """

    def __init__(self, home: Path, pack: Pack, tell: Callable[[Notice], None]) -> None:
        self.pack = pack
        pitches_hz = [frame.hz for frame in pack.frames]
        self._file = _file_for(home, pitches_hz, tell)
        examples = self._file.load(partial(self._read, pitches_hz))
        if examples is None and any(frame.filled for frame in pack.frames):
            earlier_hz = first_filling_hz(pack)
            examples = _file_for(home, earlier_hz, tell).load(partial(self._read, earlier_hz))
        self.examples: dict[int, list[Feature]] = examples or {}

    def replace(self, index: int, features: list[Feature]) -> None:
        self.examples[index] = features
        self._save()

    def forget(self) -> None:
        self.examples.clear()
        self._save()

    def _read(self, taught_hz: list[float], fields: Fields) -> dict[int, list[Feature]]:
        """`taught_hz` are the pitches that the file's frame numbers stand for."""
        examples: dict[int, list[Feature]] = {}
        for item in fields.items("examples", MOST_FRAMES * PLUCKS_PER_NOTE):
            entry = Fields(item, "an example")
            hz = taught_hz[int(entry.number("frame", 0, len(taught_hz) - 1))]
            apart_cents = [abs(cents_between(frame.hz, hz)) for frame in self.pack.frames]
            ratios = entry.numbers("ratios", FEATURE_PEAKS, 1e-3, 1e3)
            strengths = entry.numbers("strengths", FEATURE_PEAKS, 1e-9, 1)
            if len(ratios) != FEATURE_PEAKS or len(strengths) != FEATURE_PEAKS:
                entry.refuse("ratios", f"{FEATURE_PEAKS} numbers, as 'strengths' must")
            if min(apart_cents) < _SAME_FRAME_CENTS:
                feature = Feature(hz * np.array(ratios), np.array(strengths))
                examples.setdefault(int(np.argmin(apart_cents)), []).append(feature)
        return examples

    def _save(self) -> None:
        def entry(index: int, feature: Feature) -> dict[str, Any]:
            ratios = (feature.hz / self.pack.frames[index].hz).tolist()
            return {"frame": index, "ratios": ratios, "strengths": np.maximum(feature.strength, 1e-9).tolist()}

        self._file.save({"examples": [entry(i, each) for i, features in self.examples.items() for each in features]})


def _file_for(home: Path, pitches_hz: list[float], tell: Callable[[Notice], None]) -> StoredFile:
    intervals = [round(cents_between(hz, pitches_hz[0])) for hz in pitches_hz]
    name = hashlib.sha256(str(intervals).encode()).hexdigest()[:16]
    return StoredFile(home / "taught" / f"{name}.json", "akort-taught-notes", 1, tell)


class Teaching(Activity):
    """Walks up the pack, taking a few plucks of each note."""

    def __init__(self, listener: Listener, lessons: Lessons) -> None:
        self.lessons = lessons
        self.index = 0
        self.features: list[Feature] = []
        self.wrong_note = False
        self._detector = NoteDetector(listener, lessons.pack, {})
        self._taken_s = -1.0

    @property
    def finished(self) -> bool:
        return self.index >= len(self.lessons.pack.frames)

    def sounds(self) -> tuple[()]:
        return ()

    def step(self, by: int) -> None:
        self.index = min(max(self.index + by, 0), len(self.lessons.pack.frames))
        self.features, self.wrong_note = [], False

    def hear(self, estimate: Estimate) -> None:
        self._detector.hear(estimate)
        note = self._detector.current
        if self.finished or note is None or note.start_s == self._taken_s:
            return
        self._taken_s = note.start_s
        wanted_hz = self.lessons.pack.frames[self.index].hz
        self.wrong_note = all(abs(cents_between(hz, wanted_hz)) > _FARTHEST_CENTS for hz in note.feature.hz[:2])
        if not self.wrong_note:
            self.features.append(note.feature)
        if len(self.features) == PLUCKS_PER_NOTE:
            self.lessons.replace(self.index, self.features)
            self.step(1)
