"""Filling in the pitches that a recording lacks."""

import bisect
import dataclasses
import math

from akort.music.makams import Makam, makam_by_id
from akort.music.pitch import cents_between, transpose, western_name
from akort.packs.manifest import MOST_FRAMES
from akort.packs.model import Frame, Pack
from akort.packs.theory import makam_degrees

_RANGE_HZ = (50.0, 2000.0)
_SAME_OCTAVE_CENTS = 20.0
_SAME_PERDE_CENTS = 50.0


def filled(pack: Pack) -> Pack:
    """The pack over the whole range: from its own octaves first, the nearest first, then from its makam."""
    if pack.origin in ("equal", "scala"):
        return pack  # whole already, and a Scala scale need not repeat at the octave
    makam = makam_by_id(pack.makam) if pack.tonic_hz else None
    frames = list(pack.frames)
    taken_hz = [frame.hz for frame in frames]

    def add(frame: Frame, room_cents: float, others_hz: list[float]) -> None:
        place = bisect.bisect(others_hz, frame.hz)
        clear = all(abs(cents_between(frame.hz, hz)) > room_cents for hz in others_hz[max(place - 1, 0) : place + 1])
        if clear and _RANGE_HZ[0] <= frame.hz <= _RANGE_HZ[1] and len(frames) < MOST_FRAMES:
            frames.append(frame)
            bisect.insort(taken_hz, frame.hz)

    played_hz = taken_hz.copy()
    for octaves in (1, -1, 2, -2, 3, -3, 4, -4, 5, -5):
        for frame in pack.frames:
            copy = _octave_of(frame, octaves, makam, pack.tonic_hz)
            named_alike = copy.perde is not None and any(other.perde == copy.perde for other in pack.frames)
            if not named_alike and all(abs(cents_between(copy.hz, hz)) > _SAME_OCTAVE_CENTS for hz in played_hz):
                add(copy, _SAME_OCTAVE_CENTS, taken_hz)
    if makam and pack.tonic_hz:
        for perde, cents in makam_degrees(makam, as_performed=pack.origin != "book"):
            frame = Frame(name=perde.name, hz=transpose(pack.tonic_hz, cents), perde=perde.id, filled="makam")
            if all(other.perde != perde.id for other in frames):
                add(frame, _SAME_PERDE_CENTS, taken_hz)
    return dataclasses.replace(pack, frames=tuple(frames))


def _octave_of(frame: Frame, octaves: int, makam: Makam | None, tonic_hz: float | None) -> Frame:
    hz = math.ldexp(frame.hz, octaves)
    perde = makam.perde_at(cents_between(hz, tonic_hz)) if makam and tonic_hz else None
    name = perde.name if perde else western_name(hz)
    return Frame(name=name, hz=hz, perde=perde.id if perde else None, partials=frame.partials, filled="octave")
