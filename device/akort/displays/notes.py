"""Naming the notes as they are played."""

import dataclasses
import math
import statistics
from collections import deque
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from akort.box.activity import Activity
from akort.box.listener import Listener
from akort.drivers.audio.ports import Block
from akort.dsp.arrays import Floats
from akort.dsp.hps import Feature, Neighbours, product_feature, spectrum_of
from akort.dsp.pitch import HOP_S, Estimate
from akort.dsp.resample import ANALYSIS_RATE_HZ
from akort.music.pitch import cents_between
from akort.packs import Frame, Pack
from akort.packs.octaves import Compass, TargetFrame
from akort.packs.sounds import frame_sound

_SKIPPED_S = 0.015
_WINDOW_S = 0.15
_SHORTEST_S = 0.1
_SAME_NOTE_CENTS = 50.0
_STEADY_CENTS = 15.0  # a held note wavers by less
_LEGATO_HOPS = 6
_LEGATO_DELAY_S = 0.05
_GAP_S = 0.15
_BELOW_RECENT_NOTES = 0.42
_RECENT_S = 3.0
_LEAST_NEW_SHARE = 0.25
_KEPT_NOTES = 64


@dataclass(frozen=True)
class PlayedNote:
    start_s: float
    end_s: float
    hz: float
    target: TargetFrame
    """What it was taken for."""
    feature: Feature

    @property
    def name(self) -> str:
        return self.target.frame.name

    @property
    def cents(self) -> float:
        return cents_between(self.hz, self.target.frame.hz)


def frame_examples(frames: Sequence[Frame]) -> list[tuple[int, Feature]]:
    """One example of each frame, from its own timbre."""

    def feature(frame: Frame) -> Feature:
        sound = frame_sound(frame, "timbre").player(ANALYSIS_RATE_HZ).render(round(_WINDOW_S * ANALYSIS_RATE_HZ))
        return product_feature(spectrum_of(sound), ANALYSIS_RATE_HZ)

    return [(index, feature(frame)) for index, frame in enumerate(frames)]


class NoteDetector(Activity):
    """A note begins at an attack or where the pitch moves on, and is named from what is new in the sound."""

    def __init__(self, listener: Listener, pack: Pack, taught: Mapping[int, Sequence[Feature]]) -> None:
        compass = self._compass = Compass(pack)
        self.ended: deque[PlayedNote] = deque(maxlen=_KEPT_NOTES)
        self.current: PlayedNote | None = None
        self._last: PlayedNote | None = None
        self._listener = listener
        examples, below = frame_examples(compass.frames), compass.targets.index(compass.own[0])
        examples += [(below + index, each) for index, features in taught.items() for each in features]
        self._neighbours = Neighbours([index for index, _ in examples], [feature for _, feature in examples])
        self._attack_s = self._onset_s = math.nan
        self._recent: deque[Estimate] = deque(maxlen=12)
        self._heard_hz: list[float] = []
        self._loud_notes: deque[tuple[float, float]] = deque(maxlen=5)

    def hear(self, estimate: Estimate) -> None:
        self._recent.append(estimate)
        if estimate.attack_s != self._attack_s:
            self._attack_s = estimate.attack_s
            self._attack(estimate.attack_s, estimate.t_s)
        elif math.isnan(self._onset_s) and self._has_moved_on():
            self._onset_s = self._recent[-_LEGATO_HOPS].t_s - _LEGATO_DELAY_S
        if estimate.t_s - self._onset_s >= _SKIPPED_S + _WINDOW_S:
            self._name(self._onset_s + _SKIPPED_S + _WINDOW_S)
        self._follow(estimate)

    def finish(self) -> None:
        """The sound has ended."""
        if self._recent and self._recent[-1].t_s - self._onset_s >= _SHORTEST_S:
            self._name(self._recent[-1].t_s)
        self._end(math.inf)

    def _attack(self, attack_s: float, now_s: float) -> None:
        """An attack during the wait for a name is the next note only if it is about as loud."""
        if not math.isnan(self._onset_s):
            before, after = self._peak(self._onset_s, attack_s), self._peak(attack_s, now_s)
            if attack_s - self._onset_s < _SHORTEST_S:
                if after < 1.5 * before:
                    return
            else:
                self._name(attack_s)
        self._onset_s = attack_s

    def _peak(self, start_s: float, end_s: float) -> float:
        return float(np.abs(self._listener.sound_between(start_s, end_s)).max(initial=0))

    def _has_moved_on(self) -> bool:
        """A new pitch is being held, though nothing was struck."""
        held_hz = [estimate.hz for estimate in list(self._recent)[-_LEGATO_HOPS:] if estimate.hz]
        if len(held_hz) < _LEGATO_HOPS or cents_between(max(held_hz), min(held_hz)) > _STEADY_CENTS:
            return False
        if self.current is None:
            return self._last is None or self._attack_s > self._last.start_s + _GAP_S or self._is_other(self._last)
        return self._is_other(self.current)

    def _is_other(self, note: PlayedNote) -> bool:
        hz = self._recent[-1].hz or note.hz
        off_cents = abs(cents_between(hz, note.hz))
        on_another_frame = off_cents > _STEADY_CENTS and self._compass.nearest(hz) is not note.target
        return off_cents > _SAME_NOTE_CENTS or on_another_frame

    def _name(self, until_s: float) -> None:
        start_s, self._onset_s = self._onset_s, math.nan
        samples = self._listener.sound_between(start_s + _SKIPPED_S, until_s)
        if len(samples) < 100:
            return
        earlier = self._listener.sound_between(start_s - (until_s - start_s), start_s - _SKIPPED_S)
        spectrum = spectrum_of(samples)
        old = spectrum_of(earlier) if len(earlier) > 100 else 0 * spectrum
        new = np.sqrt(np.maximum(spectrum**2 - old**2, 0.02 * spectrum**2))
        heard_hz = next((each.hz for each in reversed(self._recent) if each.t_s <= until_s + HOP_S), None)
        feature = product_feature(new, self._listener.engine.rate_hz, heard_hz)
        new_share = float(new @ new) / (float(spectrum @ spectrum) + 1e-30)
        level = float(samples.std()) * math.sqrt(new_share)
        if new_share < _LEAST_NEW_SHARE or not self._is_pitched(new, feature) or self._is_background(start_s, level):
            return
        self._loud_notes.append((start_s, level))
        self._end(start_s)
        target = self._compass.targets[self._neighbours.classify(feature)]
        hz = min(feature.hz[:2].tolist(), key=lambda hz: abs(cents_between(hz, target.frame.hz)))
        self._heard_hz = []
        self.current = PlayedNote(start_s, until_s, hz, target, feature)

    def _is_pitched(self, new: Floats, feature: Feature) -> bool:
        """Most of the new sound must lie on the note's harmonics, and the engine must have heard a note."""
        harmonic = np.arange(len(new)) * (self._listener.engine.rate_hz / 2 / (len(new) - 1) / feature.hz[0])
        on_harmonics = (np.abs(harmonic - np.rint(harmonic)) < 0.14) & (harmonic > 0.5)
        heard = any(estimate.hz for estimate in self._recent)
        return float(new[on_harmonics] @ new[on_harmonics]) > (0.45 if heard else 0.7) * float(new @ new)

    def _is_background(self, now_s: float, level: float) -> bool:
        """Far softer than the notes just played: music or talk behind the player."""
        levels = [level for start_s, level in self._loud_notes if now_s - start_s < _RECENT_S]
        return bool(levels) and level < _BELOW_RECENT_NOTES * statistics.median(levels)

    def _follow(self, estimate: Estimate) -> None:
        """Refine the sounding note's pitch with the engine's, and end it when the engine loses it."""
        note = self.current
        if note is None:
            return
        if estimate.hz and abs(cents_between(estimate.hz, note.hz)) < _SAME_NOTE_CENTS:
            if math.isnan(self._onset_s) and len(self._heard_hz) < 100:
                self._heard_hz.append(estimate.hz)
            hz = statistics.median(self._heard_hz or [note.hz])
            self.current = dataclasses.replace(note, end_s=estimate.t_s, hz=hz)
        elif estimate.t_s - note.end_s > _GAP_S and math.isnan(self._onset_s):
            self._end(note.end_s)

    def _end(self, latest_s: float) -> None:
        if self.current is not None:
            self.ended.append(dataclasses.replace(self.current, end_s=min(self.current.end_s, latest_s)))
            self._last, self.current = self.current, None


def detect_notes(blocks: Iterable[Block], pack: Pack, taught: Mapping[int, Sequence[Feature]]) -> Iterator[PlayedNote]:
    """Run the live detector over a whole sound, giving each note as it ends."""
    listener = Listener()
    detector = NoteDetector(listener, pack, taught)
    for block in blocks:
        for estimate in listener.hear(block):
            detector.hear(estimate)
        while detector.ended:
            yield detector.ended.popleft()
    detector.finish()
    yield from detector.ended
