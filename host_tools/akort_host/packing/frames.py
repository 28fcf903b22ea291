"""A frame for a pitch: the sound of its best note, played at the pitch of all of them."""

import dataclasses
from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from akort.dsp.arrays import Floats
from akort.dsp.pitch import PLUCK_S, Measurement, is_same_note
from akort.dsp.pitch.recorded import held_pitch, recorded_pluck
from akort.dsp.resample import resample
from akort.dsp.timbre import measure_partials
from akort.music.pitch import A4_HZ, cents_between, transpose, western_name
from akort.packs import Clip, Frame
from akort_host.packing.centres import centre_of
from akort_host.packing.notes import Notes
from akort_host.packing.pitches import Pitch

_LONGEST_FRAME_S = 2.0
_AMPLE_S = 1.2  # a longer note makes no better loop
_LEAD_S = 0.3  # so that the engine hears the onset, and what sounded before it
_EARLY_S, _LATE_S = 0.16, 0.05  # of an onset, before and after the tracker has the note
_AFTER_S = _LATE_S + PLUCK_S + 0.02
_HIGHEST_CLIP_RATE_HZ = 48_000

_READ_TAKES, _FEW_NOTES = 12, 5
_STILL_CENTS = 1.0  # a held note that wavers by more is known better from the tracker, which has heard all of them
# The tracker goes by the loudest of the first four partials, so on a string it is out by about this much.
_TRACKER_ERROR_CENTS = 3.0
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
    wobble_cents: float = 0.0

    @classmethod
    def of(cls, notes: Notes, index: int) -> "Take":
        start_s, moved_cents = float(notes.start_s[index]), float(notes.moved_cents[index])
        end_s = min(float(notes.end_s[index]), start_s + _LONGEST_FRAME_S)
        hz = transpose(A4_HZ, notes.cents[index] - moved_cents)
        return cls(start_s, end_s, hz, int(notes.recording[index]), moved_cents, float(notes.wobble_cents[index]))

    @property
    def sound_end_s(self) -> float:
        return min(self.end_s, self.start_s + _LONGEST_FRAME_S)

    @property
    def span_s(self) -> tuple[float, float]:
        """The sound that a `Cutter` needs."""
        return max(self.start_s - _LEAD_S, 0), max(self.sound_end_s, self.start_s + _AFTER_S)


def best_first(notes: Notes, cents: float) -> list[int]:
    """Long, steady, alone, loud, and near to the pitch."""
    fault_cents = notes.wobble_cents + np.abs(notes.cents - cents) / 2
    clear = notes.clarity**2 * (notes.level / notes.level.max()) ** 0.25
    merit = np.minimum(notes.duration_s, _AMPLE_S) * clear / (8 + fault_cents)
    return [int(index) for index in np.argsort(-merit, kind="stable")]


def takes_needed(pitch: Pitch) -> tuple[Take, list[Take]]:
    """The take that gives its sound, and those that the engine is to read."""
    takes = [Take.of(pitch.notes, index) for index in best_first(pitch.notes, pitch.cents)[:_READ_TAKES]]
    return takes[0], takes


def sketch_of(pitch: Pitch) -> Frame:
    """Its frame without any sound, which takes no time."""
    take = takes_needed(pitch)[0]
    return Frame(
        name=western_name(pitch.hz),
        hz=round(pitch.hz, 5),
        start_s=round(take.start_s, 3),
        end_s=round(take.end_s, 3),
        notes_heard=pitch.notes_heard,
        uncertainty_cents=round(pitch.uncertainty_cents, 1),
    )


class Cutter:
    def __init__(self, sound_of: Callable[[Take], tuple[Floats, int]]) -> None:
        """`sound_of` gives the samples of a take's `span_s`, and their rate."""
        self._measured = lru_cache(_CACHED_TAKES)(lambda take: _measured(take, *sound_of(take)))
        self._sound = lru_cache(_CACHED_TAKES)(lambda take: _sound(take, *sound_of(take)))

    def frame(self, pitch: Pitch) -> Frame:
        """The box's own engine measures a pitch's best notes, so that an instrument reads zero against its own pack."""
        best, read = takes_needed(pitch)
        heard = {take: measured for take in read if (measured := self._measured(take))}
        hz = _pitch_hz(pitch, heard) if heard else pitch.hz
        sketch = dataclasses.replace(sketch_of(pitch), name=western_name(hz), hz=round(hz, 5))
        return self._sounding(sketch, best, heard[best].hz if best in heard else best.hz * hz / pitch.hz)

    def lone_frame(self, take: Take) -> Frame:
        """One note as a pitch of its own."""
        take_hz = self._take_hz(take)
        hz = transpose(take_hz, take.moved_cents)
        frame = Frame(name=western_name(hz), hz=round(hz, 5), notes_heard=1, uncertainty_cents=_LONE_UNCERTAINTY_CENTS)
        return self._sounding(frame, take, take_hz)

    def recut(self, frame: Frame, take: Take) -> Frame:
        """The same pitch, with the sound of another take."""
        return self._sounding(frame, take, self._take_hz(take))

    def _sounding(self, frame: Frame, take: Take, take_hz: float) -> Frame:
        partials, clip = self._sound(take)
        times_s = round(take.start_s, 3), round(take.sound_end_s, 3)
        speed = round(frame.hz / take_hz, 6)
        return dataclasses.replace(
            frame, partials=partials, clip=clip, speed=speed, start_s=times_s[0], end_s=times_s[1]
        )

    def _take_hz(self, take: Take) -> float:
        return (self._measured(take) or take).hz


def _pitch_hz(pitch: Pitch, heard: dict[Take, Measurement]) -> float:
    """Where a player's notes scatter, these few may lie to one side of the rest, and the tracker says by how much."""
    rows = [
        (
            cents_between(each.hz, pitch.hz) + take.moved_cents,
            cents_between(take.hz, pitch.hz) + take.moved_cents,
            min((take.end_s - take.start_s) / PLUCK_S, 1) ** 2 / (each.error_cents**2 + 1e-6),  # a short one is cut off
        )
        for take, each in heard.items()
    ]
    measured, tracked, weights = np.array(rows).T
    # What the two measures have in common is the player's scatter.
    scatter, apart = (centre_of(each, weights, 0).spread_cents ** 2 for each in (measured, measured - tracked))
    offset = centre_of(measured - tracked * scatter / (scatter + apart + 1e-9), weights, 0)
    # A few takes say little about many, as when two notes of a song have passed for plucks.
    unheard = 1 - len(heard) / min(len(pitch.notes), _READ_TAKES) if pitch.notes_heard > _FEW_NOTES else 0
    variance = (offset.spread_cents**2 + pitch.spread_cents**2 * unheard) / len(heard) * unheard
    return transpose(pitch.hz, offset.cents / (1 + variance / _TRACKER_ERROR_CENTS**2))


def _measured(take: Take, excerpt: Floats, rate_hz: int) -> Measurement | None:
    """What the box would make of a take: its pitch as a pluck, or as a note that is held still."""
    lead_s = take.start_s - take.span_s[0]
    opening = excerpt[: round((lead_s + _AFTER_S) * rate_hz)]
    if pluck := recorded_pluck(opening, rate_hz, take.hz, (lead_s - _EARLY_S, lead_s + _LATE_S)):
        return pluck.pitch if is_same_note(pluck.pitch.hz, take.hz) else None
    is_still = take.wobble_cents < _STILL_CENTS and take.end_s - take.start_s > PLUCK_S / 2
    held = held_pitch(_own_sound(take, excerpt, rate_hz), rate_hz, take.hz) if is_still else None
    # The tracker is right about such a note, so a line that is far from it is a side line of a vibrato.
    return held if held and abs(cents_between(held.hz, take.hz)) < _STILL_CENTS else None


def _own_sound(take: Take, excerpt: Floats, rate_hz: int) -> Floats:
    return excerpt[slice(*(round((t_s - take.span_s[0]) * rate_hz) for t_s in (take.start_s, take.sound_end_s)))]


def _sound(take: Take, excerpt: Floats, rate_hz: int) -> tuple[tuple[float, ...], Clip | None]:
    samples = _own_sound(take, excerpt, rate_hz)
    if len(samples) < rate_hz / take.hz:
        return (), None
    clip_rate_hz = min(rate_hz, _HIGHEST_CLIP_RATE_HZ)
    clip = Clip.encode(resample(samples - samples.mean(), rate_hz, clip_rate_hz), clip_rate_hz)
    return measure_partials(samples, rate_hz, take.hz), clip
