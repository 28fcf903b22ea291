"""Filling in the pitches that a recording lacks, from the frames that can be trusted."""

import bisect
import dataclasses
import math
from collections.abc import Iterator

from akort.music.makams import Makam, makam_by_id
from akort.music.perdes import Perde, perde_ladder
from akort.music.pitch import cents_between, fold_cents, is_western_name, transpose
from akort.packs.manifest import MOST_FRAMES
from akort.packs.model import Frame, Pack
from akort.packs.naming import degree_of, is_given_name, name_frames, own_degrees, perdes_by_name, usual_cents
from akort.packs.octaves import in_octave

WIDEST_OCTAVE_CENTS = 15.0
"""How far from true a player's octave can be and still be one to tune an instrument to."""

_RANGE_HZ = (50.0, 2000.0)
_SAME_FRAME_CENTS = 20.0
_SAME_PERDE_CENTS = 45.0
_HABIT_NOTES = 4  # a pitch that is played this often is meant, however odd it is
_ODD_CENTS = 45.0  # from where the makam's players put the perde


def filled(pack: Pack) -> Pack:
    """Its own frames, and around them the rest of `tuning_scale`."""
    frames, taken_hz = list(pack.frames), [frame.hz for frame in pack.frames]
    perdes = {frame.perde for frame in frames} - {None}
    for frame in tuning_scale(pack).frames:
        is_new = frame.perde not in perdes and _has_room(frame.hz, taken_hz, _SAME_FRAME_CENTS)
        if frame.filled and is_new and len(frames) < MOST_FRAMES:
            frames.append(frame)
    return dataclasses.replace(pack, frames=tuple(frames))


def tuning_scale(pack: Pack) -> Pack:
    """The scale to tune a whole instrument to, over the whole range, with no strays and no bad octaves.

    What the recording lacks comes from its own nearest octave, or else from its makam.
    """
    if pack.origin in ("equal", "scala"):
        return pack  # whole already, and a Scala scale need not repeat at the octave
    makam = makam_by_id(pack.makam) if pack.tonic_hz else None
    families = _families(pack, makam)
    frames = [frame for family in families for frame in family]
    taken_hz = sorted(frame.hz for frame in frames)

    def add(frame: Frame, room_cents: float) -> None:
        if _RANGE_HZ[0] <= frame.hz <= _RANGE_HZ[1] and _has_room(frame.hz, taken_hz, room_cents):
            frames.append(frame)
            bisect.insort(taken_hz, frame.hz)

    for family in families:
        for frame in _other_octaves(family, makam, pack.tonic_hz):
            add(frame, _SAME_FRAME_CENTS)
    if makam and pack.tonic_hz:
        heard = {degree_of(family[0]) for family in families}
        for degree in dict.fromkeys(perde.degree for perde in (*makam.scale, makam.yeden, *makam.also)):
            for perde in (perde for perde in perde_ladder() if perde.degree == degree and degree not in heard):
                cents = perde.cents - makam.karar.cents if pack.origin == "book" else usual_cents(makam, perde)
                frame = Frame(
                    name=perde.name, hz=transpose(pack.tonic_hz, cents), perde=perde.id or None, filled="makam"
                )
                add(frame, _SAME_PERDE_CENTS)
    return dataclasses.replace(pack, frames=tuple(frames))


def _families(pack: Pack, makam: Makam | None) -> list[list[Frame]]:
    """The trusted frames, grouped with their octaves. The best known comes first, and the others agree with it."""
    played = [frame for frame in pack.frames if not frame.filled] or list(pack.frames)
    middle_hz = transpose(pack.tonic_hz, 500) if pack.tonic_hz else played[len(played) // 2].hz
    if makam and pack.tonic_hz and not pack.origin:
        played = list(_without_strays(played, makam, pack.tonic_hz))
    families: list[list[Frame]] = []
    for frame in sorted(played, key=lambda f: (-(f.notes_heard or 0), abs(cents_between(f.hz, middle_hz)))):
        family = next((family for family in families if _belongs(frame, family)), None)
        if family is None:
            families.append([frame])
        elif all(_octave_error_cents(frame, other) <= WIDEST_OCTAVE_CENTS for other in family):
            family.append(frame)
    return families


def _without_strays(frames: list[Frame], makam: Makam, tonic_hz: float) -> Iterator[Frame]:
    """Frames are named afresh, since an older pack may have two on one perde. A user's own name is kept."""
    own = own_degrees(makam)
    for frame, named in zip(frames, name_frames(frames, makam, tonic_hz), strict=True):
        if (perde := perdes_by_name().get(named.name)) is None:
            continue  # a variant
        odd = perde.degree not in own or abs(cents_between(frame.hz, tonic_hz) - usual_cents(makam, perde)) > _ODD_CENTS
        if not odd or (frame.notes_heard or 0) >= _HABIT_NOTES:
            automatic = not named.perde or is_given_name(frame.name) or is_western_name(frame.name)
            yield named if automatic else dataclasses.replace(named, name=frame.name)


def _belongs(frame: Frame, family: list[Frame]) -> bool:
    """By perde where there are perdes, and otherwise by pitch."""
    degrees = degree_of(frame), degree_of(family[0])
    if None not in degrees:
        return degrees[0] == degrees[1]
    in_another_octave = all(abs(cents_between(frame.hz, other.hz)) > 600 for other in family)
    return in_another_octave and _octave_error_cents(frame, family[0]) < _SAME_PERDE_CENTS


def _octave_error_cents(frame: Frame, other: Frame) -> float:
    return abs(fold_cents(cents_between(frame.hz, other.hz)))


def _other_octaves(family: list[Frame], makam: Makam | None, tonic_hz: float | None) -> Iterator[Frame]:
    members = {round(math.log2(frame.hz / family[0].hz)): frame for frame in family}
    for octave in range(-8, 9):
        if octave not in members:
            nearest = min(members, key=lambda member: abs(member - octave))
            model = members[nearest]
            hz = math.ldexp(model.hz, octave - nearest)
            perde = _perde_near(degree_of(model), cents_between(hz, tonic_hz), makam) if makam and tonic_hz else None
            yield Frame(
                name=perde.name if perde else in_octave(model, octave - nearest).name,
                hz=hz,
                perde=(perde.id or None) if perde else None,
                partials=model.partials,
                filled="octave",
                uncertainty_cents=model.uncertainty_cents,
            )


def _perde_near(degree: int | None, cents_above_karar: float, makam: Makam) -> Perde | None:
    cents = makam.karar.cents + cents_above_karar
    return next((perde for perde in perde_ladder() if perde.degree == degree and abs(perde.cents - cents) < 600), None)


def _has_room(hz: float, rising_hz: list[float], room_cents: float) -> bool:
    place = bisect.bisect(rising_hz, hz)
    return all(abs(cents_between(hz, other_hz)) > room_cents for other_hz in rising_hz[max(place - 1, 0) : place + 1])
