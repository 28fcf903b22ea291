"""Naming the notes as they are played."""

import dataclasses
import statistics
from collections import deque
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from akort.box.activity import Activity
from akort.box.listener import Listener
from akort.drivers.audio.ports import Block
from akort.dsp.hps import Feature, Neighbours, product_feature, spectrum_of
from akort.dsp.pitch import Estimate, Measurement, Note, NoteEvent, is_same_note
from akort.dsp.pitch.peaks import RATE_HZ
from akort.music.pitch import cents_between
from akort.packs import Frame, Pack
from akort.packs.octaves import Compass, TargetFrame
from akort.packs.sounds import frame_sound

_SKIPPED_S = 0.015
_WINDOW_S = 0.15
_SHORTEST_S = 0.08
_BELOW_RECENT_NOTES = 0.42  # in amplitude; a note that is softer is music or talk behind the player
_RECENT_S = 3.0
_KEPT_NOTES = 64


@dataclass(frozen=True)
class PlayedNote:
    start_s: float
    end_s: float
    pitch: Measurement
    target: TargetFrame
    """What it was taken for."""
    feature: Feature

    @property
    def hz(self) -> float:
        return self.pitch.hz

    @property
    def name(self) -> str:
        return self.target.frame.name

    @property
    def cents(self) -> float:
        return cents_between(self.hz, self.target.frame.hz)


def frame_examples(frames: Sequence[Frame]) -> list[tuple[int, Feature]]:
    """One example of each frame, from its own timbre."""

    def feature(frame: Frame) -> Feature:
        sound = frame_sound(frame, "timbre").player(RATE_HZ).render(round(_WINDOW_S * RATE_HZ))
        return product_feature(spectrum_of(sound), RATE_HZ)

    return [(index, feature(frame)) for index, frame in enumerate(frames)]


class NoteNamer(Activity):
    """Names each of the listener's notes by the harmonic product of what is new in it, and its nearest neighbours."""

    def __init__(self, listener: Listener, pack: Pack, taught: Mapping[int, Sequence[Feature]]) -> None:
        compass = self._compass = Compass(pack)
        self.ended: deque[PlayedNote] = deque(maxlen=_KEPT_NOTES)
        self.current: PlayedNote | None = None
        """Its pitch is the tuner's reading."""
        self._listener = listener
        examples, below = frame_examples(compass.frames), compass.targets.index(compass.own[0])
        examples += [(below + index, each) for index, features in taught.items() for each in features]
        self._neighbours = Neighbours([index for index, _ in examples], [feature for _, feature in examples])
        self._unnamed_s: float | None = None
        self._loud_notes: deque[tuple[float, float]] = deque(maxlen=5)

    def hear(self, estimate: Estimate) -> None:
        note = self._listener.notes.note if self._unnamed_s is not None else None
        if note and note.start_s == self._unnamed_s and estimate.t_s - note.start_s >= _SKIPPED_S + _WINDOW_S:
            self._name(note)
        if self.current and estimate.hz and is_same_note(estimate.hz, self.current.hz):
            pitch = Measurement(estimate.hz, estimate.error_cents)
            self.current = dataclasses.replace(self.current, end_s=estimate.t_s, pitch=pitch)

    def hear_note(self, event: NoteEvent) -> None:
        note = event.note
        if event.kind == "began":
            self._unnamed_s = note.start_s
        elif event.kind == "ended":
            if note.start_s == self._unnamed_s and note.end_s - note.start_s >= _SHORTEST_S:
                self._name(note)
            if self.current:
                self.ended.append(dataclasses.replace(self.current, end_s=note.end_s, pitch=note.pitch))
            self.current = self._unnamed_s = None

    def _name(self, note: Note) -> None:
        self._unnamed_s, start_s, listener = None, note.start_s, self._listener
        samples = listener.sound_between(start_s + _SKIPPED_S, min(note.end_s, start_s + _SKIPPED_S + _WINDOW_S))
        if len(samples) < 100:
            return
        earlier = listener.sound_between(start_s - _SKIPPED_S - _WINDOW_S, start_s - _SKIPPED_S)
        spectrum = spectrum_of(samples)
        old = spectrum_of(earlier) if len(earlier) > 100 else 0 * spectrum
        new = np.sqrt(np.maximum(spectrum**2 - old**2, 0.02 * spectrum**2))
        level = float(samples.std() * np.linalg.norm(new) / (np.linalg.norm(spectrum) + 1e-30))
        if self._is_background(start_s, level):
            return
        self._loud_notes.append((start_s, level))
        feature = product_feature(new, listener.engine.rate_hz, note.hz)
        target = self._compass.targets[self._neighbours.classify(feature)]
        self.current = PlayedNote(start_s, note.end_s, note.pitch, target, feature)

    def _is_background(self, now_s: float, level: float) -> bool:
        levels = [level for start_s, level in self._loud_notes if now_s - start_s < _RECENT_S]
        return bool(levels) and level < _BELOW_RECENT_NOTES * statistics.median(levels)


def detect_notes(blocks: Iterable[Block], pack: Pack, taught: Mapping[int, Sequence[Feature]]) -> Iterator[PlayedNote]:
    """Run the live detector over a whole sound, giving each note as it ends."""
    listener = Listener(lambda: [frame.hz for frame in pack.frames])
    namer = NoteNamer(listener, pack, taught)
    for block in blocks:
        for estimate, events in listener.hear(block):
            for event in events:
                namer.hear_note(event)
            namer.hear(estimate)
        while namer.ended:
            yield namer.ended.popleft()
    for event in listener.notes.finish():
        namer.hear_note(event)
    yield from namer.ended
