"""Teaching the note detector how the player's own instrument sounds."""

import hashlib
from functools import partial
from typing import Any

import numpy as np

from akort.box.activity import Silent
from akort.box.listener import Listener
from akort.displays.notes import NoteNamer
from akort.dsp.hps import FEATURE_PEAKS, Feature
from akort.dsp.pitch import Estimate, NoteEvent
from akort.files.fields import Fields
from akort.files.folder import Folder
from akort.files.kinds import TAUGHT_NOTES
from akort.files.stored import JsonFile
from akort.music.pitch import cents_between
from akort.packs import Pack
from akort.packs.first_filling import first_filling_hz
from akort.packs.manifest import MOST_FRAMES
from akort.packs.pitches import nearest_frame

PLUCKS_PER_NOTE = 3
_FARTHEST_CENTS = 100.0
_SAME_FRAME_CENTS = 25.0


class TaughtNotes:
    """The examples taught for one pack, by frame.

    They are filed by the pack's intervals and kept relative to each frame, so they hold when the pack is
    renamed or moved to another pitch.
    """

    def __init__(self, folder: Folder, pack: Pack) -> None:
        self.pack = pack
        pitches_hz = [frame.hz for frame in pack.frames]
        self._file = _file_for(folder, pitches_hz)
        examples = self._file.load(partial(self._read, pitches_hz))
        if examples is None and any(frame.filled for frame in pack.frames):
            earlier_hz = first_filling_hz(pack)
            examples = _file_for(folder, earlier_hz).load(partial(self._read, earlier_hz))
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
            index = nearest_frame(self.pack.frames, hz)
            ratios = entry.numbers("ratios", FEATURE_PEAKS, 1e-3, 1e3)
            strengths = entry.numbers("strengths", FEATURE_PEAKS, 1e-9, 1)
            if len(ratios) != FEATURE_PEAKS or len(strengths) != FEATURE_PEAKS:
                entry.refuse("ratios", f"{FEATURE_PEAKS} numbers, as 'strengths' must")
            if abs(cents_between(self.pack.frames[index].hz, hz)) < _SAME_FRAME_CENTS:
                feature = Feature(hz * np.array(ratios), np.array(strengths))
                examples.setdefault(index, []).append(feature)
        return examples

    def _save(self) -> None:
        def entry(index: int, feature: Feature) -> dict[str, Any]:
            ratios = (feature.hz / self.pack.frames[index].hz).tolist()
            return {"frame": index, "ratios": ratios, "strengths": np.maximum(feature.strength, 1e-9).tolist()}

        self._file.save({"examples": [entry(i, each) for i, features in self.examples.items() for each in features]})


def _file_for(folder: Folder, pitches_hz: list[float]) -> JsonFile:
    intervals = [round(cents_between(hz, pitches_hz[0])) for hz in pitches_hz]
    name = hashlib.sha256(str(intervals).encode()).hexdigest()[:16]
    return folder.file(TAUGHT_NOTES, name + TAUGHT_NOTES.suffix)


class Teaching(Silent):
    """Walks up the pack, taking a few plucks of each note."""

    def __init__(self, listener: Listener, taught: TaughtNotes) -> None:
        self.taught = taught
        self.index = 0
        self.features: list[Feature] = []
        self.wrong_note = False
        self._namer = NoteNamer(listener, taught.pack, {})
        self._taken_s = -1.0

    @property
    def finished(self) -> bool:
        return self.index >= len(self.taught.pack.frames)

    def step(self, by: int) -> None:
        self.index = min(max(self.index + by, 0), len(self.taught.pack.frames))
        self.features, self.wrong_note = [], False

    def hear_note(self, event: NoteEvent) -> None:
        self._namer.hear_note(event)

    def hear(self, estimate: Estimate) -> None:
        self._namer.hear(estimate)
        note = self._namer.current
        if self.finished or note is None or note.start_s == self._taken_s:
            return
        self._taken_s = note.start_s
        wanted_hz = self.taught.pack.frames[self.index].hz
        self.wrong_note = all(abs(cents_between(hz, wanted_hz)) > _FARTHEST_CENTS for hz in note.feature.hz[:2])
        if not self.wrong_note:
            self.features.append(note.feature)
        if len(self.features) == PLUCKS_PER_NOTE:
            self.taught.replace(self.index, self.features)
            self.step(1)
