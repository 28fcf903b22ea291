"""A frame for a pitch: the sound of its best note, played at the pitch of all of them."""

import dataclasses
from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from akort.dsp.arrays import Floats
from akort.dsp.frames import measure_hz, measure_partials
from akort.dsp.resample import resample
from akort.music.pitch import A4_HZ, cents_between, transpose, western_name
from akort.packs import Clip, Frame
from akort_host.packing.notes import ALONE_CLARITY, SOLO_CLARITY, Notes
from akort_host.packing.pitches import Pitch

_LONGEST_FRAME_S = 2.0
_AMPLE_S = 1.2  # a longer note makes no better loop
_LEAD_S = 0.12  # so that the engine hears the attack
_HIGHEST_CLIP_RATE_HZ = 48_000

# The engine is asked only about notes that it can read well: alone, and long enough for it to settle.
_READABLE_S = 0.25
# A kanun's course beats, and is less clear even alone. It counts as alone if most notes are a solo's.
_MOSTLY = 0.75
_READ_TAKES = 3
_AGREEMENT_CENTS = 20.0
_TRACKER_BIAS_CENTS = 2.0  # how far the tracker's idea of a stiff string's pitch is from the engine's
_WIDEST_READ_SPREAD_CENTS = 2 * _TRACKER_BIAS_CENTS
_LONE_UNCERTAINTY_CENTS = 12.0  # a note chosen by hand may be sung or played, so it is taken to be rough
_CACHED_TAKES = 500


@dataclass(frozen=True)
class Take:
    """One note, as a place to cut sound from."""

    start_s: float
    end_s: float
    hz: float
    """As it sounds in its recording, by the tracker."""
    recording: int = 0
    moved_cents: float = 0.0

    @classmethod
    def of(cls, notes: Notes, index: int) -> "Take":
        start_s, moved_cents = float(notes.start_s[index]), float(notes.moved_cents[index])
        end_s = min(float(notes.end_s[index]), start_s + _LONGEST_FRAME_S)
        hz = transpose(A4_HZ, notes.cents[index] - moved_cents)
        return cls(round(start_s, 3), round(end_s, 3), hz, int(notes.recording[index]), moved_cents)

    @property
    def span_s(self) -> tuple[float, float]:
        """The sound that a `Cutter` needs."""
        return max(self.start_s - _LEAD_S, 0), min(self.end_s, self.start_s + _LONGEST_FRAME_S)


def best_first(notes: Notes, cents: float) -> list[int]:
    """Long, steady, alone, loud, and near to the pitch."""
    fault_cents = notes.wobble_cents + np.abs(notes.cents - cents) / 2
    clear = notes.clarity**2 * (notes.level / notes.level.max()) ** 0.25
    merit = np.minimum(notes.duration_s, _AMPLE_S) * clear / (8 + fault_cents)
    return [int(index) for index in np.argsort(-merit, kind="stable")]


def takes_needed(pitch: Pitch) -> tuple[Take, list[Take]]:
    """The take that gives its sound, and those that the engine is to read."""
    notes, order = pitch.notes, best_first(pitch.notes, pitch.cents)
    long = notes.duration_s >= _READABLE_S
    readable = long & (notes.clarity > SOLO_CLARITY)
    if np.average(readable, weights=notes.duration_s) < _MOSTLY:
        readable = long & (notes.clarity > ALONE_CLARITY)
    read = [index for index in order if readable[index]] if pitch.spread_cents < _WIDEST_READ_SPREAD_CENTS else []
    return Take.of(notes, order[0]), [Take.of(notes, index) for index in read[:_READ_TAKES]]


def sketch_of(pitch: Pitch) -> Frame:
    """Its frame without any sound, which takes no time."""
    take = takes_needed(pitch)[0]
    return Frame(
        name=western_name(pitch.hz),
        hz=round(pitch.hz, 5),
        start_s=take.start_s,
        end_s=take.end_s,
        notes_heard=pitch.notes_heard,
        uncertainty_cents=round(pitch.uncertainty_cents, 1),
    )


class Cutter:
    def __init__(self, sound_of: Callable[[Take], tuple[Floats, int]]) -> None:
        """`sound_of` gives the samples of a take's `span_s`, and their rate."""
        self._reading_hz = lru_cache(_CACHED_TAKES)(lambda take: _reading_hz(take, *sound_of(take)))
        """What the box would show for a take; none if it would show no one note."""
        self._sound = lru_cache(_CACHED_TAKES)(lambda take: _sound(take, *sound_of(take)))

    def frame(self, pitch: Pitch) -> Frame:
        """Where a pitch is played exactly and alone, the box's own engine has the last word on it, so that the
        recording reads zero against its own pack. The more its notes scatter, the less a few of them can say."""
        best, read = takes_needed(pitch)
        heard_hz = {take: hz for take in read if (hz := self._agreeing_hz(take))}
        hz = pitch.hz
        if heard_hz:
            offsets_cents = [cents_between(each, hz) + take.moved_cents for take, each in heard_hz.items()]
            variance = (pitch.spread_cents**2 + np.var(offsets_cents)) / len(offsets_cents)
            hz = transpose(hz, np.median(offsets_cents) / (1 + variance / _TRACKER_BIAS_CENTS**2))
        sketch = dataclasses.replace(sketch_of(pitch), name=western_name(hz), hz=round(hz, 5))
        return self._sounding(sketch, best, heard_hz.get(best, best.hz))

    def lone_frame(self, take: Take) -> Frame:
        """One note as a pitch of its own."""
        take_hz = self._agreeing_hz(take) or take.hz
        hz = transpose(take_hz, take.moved_cents)
        frame = Frame(name=western_name(hz), hz=round(hz, 5), notes_heard=1, uncertainty_cents=_LONE_UNCERTAINTY_CENTS)
        return self._sounding(frame, take, take_hz)

    def recut(self, frame: Frame, take: Take) -> Frame:
        """The same pitch, with the sound of another take."""
        return self._sounding(frame, take, self._agreeing_hz(take) or take.hz)

    def _sounding(self, frame: Frame, take: Take, take_hz: float) -> Frame:
        partials, clip = self._sound(take)
        times_s = take.start_s, round(take.span_s[1], 3)
        speed = round(frame.hz / take_hz, 6)
        return dataclasses.replace(
            frame, partials=partials, clip=clip, speed=speed, start_s=times_s[0], end_s=times_s[1]
        )

    def _agreeing_hz(self, take: Take) -> float | None:
        hz = self._reading_hz(take)
        return hz if hz and abs(cents_between(hz, take.hz)) < _AGREEMENT_CENTS else None


def _reading_hz(take: Take, excerpt: Floats, rate_hz: int) -> float | None:
    return measure_hz(excerpt, rate_hz, take.start_s - take.span_s[0])


def _sound(take: Take, excerpt: Floats, rate_hz: int) -> tuple[tuple[float, ...], Clip | None]:
    samples = excerpt[round((take.start_s - take.span_s[0]) * rate_hz) :]
    if len(samples) < rate_hz / take.hz:
        return (), None
    clip_rate_hz = min(rate_hz, _HIGHEST_CLIP_RATE_HZ)
    clip = Clip.encode(resample(samples - samples.mean(), rate_hz, clip_rate_hz), clip_rate_hz)
    return measure_partials(samples, rate_hz, take.hz), clip
