"""A frame for a pitch: the sound of its best note, played at the pitch of all of them."""

import dataclasses
from collections.abc import Callable
from functools import lru_cache

from akort.dsp.arrays import Floats
from akort.dsp.resample import resample
from akort.dsp.timbre import measure_partials
from akort.music.pitch import transpose, western_name
from akort.packs import Clip, Frame
from akort_host.packing.measuring import Measured, measure_take, measured_hz, trusted
from akort_host.packing.pitches import Pitch
from akort_host.packing.takes import Take, best_takes

_HIGHEST_CLIP_RATE_HZ = 48_000
_LONE_UNCERTAINTY_CENTS = 12.0  # a note chosen by hand may be sung or played, so it is taken to be rough
_CACHED_TAKES = 2000


def sketch_of(pitch: Pitch) -> Frame:
    """Its frame without any sound, which takes no time."""
    take = best_takes(pitch)[0]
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
        self._measured = lru_cache(_CACHED_TAKES)(lambda take: measure_take(take, *sound_of(take)))
        self._sound = lru_cache(_CACHED_TAKES // 4)(lambda take: _sound(take, *sound_of(take)))

    def frame(self, pitch: Pitch) -> Frame:
        best, *_ = takes = best_takes(pitch)
        measured = self._measure(takes)
        hz, heard = measured_hz(pitch, measured), trusted(measured)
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

    def _measure(self, takes: list[Take]) -> dict[Take, Measured]:
        return {take: measured for take in takes if (measured := self._measured(take))}

    def _take_hz(self, take: Take) -> float:
        return trusted(self._measure([take])).get(take, take).hz


def _sound(take: Take, excerpt: Floats, rate_hz: int) -> tuple[tuple[float, ...], Clip | None]:
    samples = take.own_sound(excerpt, rate_hz)
    if len(samples) < rate_hz / take.hz:
        return (), None
    clip_rate_hz = min(rate_hz, _HIGHEST_CLIP_RATE_HZ)
    clip = Clip.encode(resample(samples - samples.mean(), rate_hz, clip_rate_hz), clip_rate_hz)
    return measure_partials(samples, rate_hz, take.hz), clip
