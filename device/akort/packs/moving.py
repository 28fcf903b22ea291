"""Moving a whole pack to another pitch, with its intervals kept."""

import dataclasses
import math
from typing import NamedTuple

from akort.music.ahenks import Ahenk, ahenk_by_id, all_ahenks
from akort.music.makams import makam_by_id
from akort.music.pitch import A4_HZ, cents_between, fold_cents, is_western_name, western_name
from akort.packs.model import Frame, Pack


class OwnPitch(NamedTuple):
    """Where a pack's karar lies."""

    ahenk: Ahenk
    """The nearest."""
    cents: float
    """Above that ahenk's karar."""


def own_pitch(pack: Pack) -> OwnPitch | None:
    """At A = 440 Hz. None for a pack with no karar to go by."""
    if not ((makam := makam_by_id(pack.makam)) and pack.tonic_hz):
        return None
    each = (OwnPitch(ahenk, fold_cents(cents_between(pack.tonic_hz, ahenk.hz(makam.karar)))) for ahenk in all_ahenks())
    return min(each, key=lambda pitch: abs(pitch.cents))


def scaled(pack: Pack, ratio: float) -> Pack:
    """Every pitch times `ratio`. Original sounds are played faster or slower to match."""
    if ratio == 1:
        return pack

    renames = not is_at_concert_pitch(pack)

    def moved(frame: Frame) -> Frame:
        """A pitch that is named by its piano key is then on another. Concert pitch moves the keys too."""
        by_key = renames and is_western_name(frame.name)
        name = western_name(frame.hz * ratio) if by_key else frame.name
        return dataclasses.replace(frame, name=name, hz=frame.hz * ratio, speed=frame.speed * ratio)

    return dataclasses.replace(
        pack,
        tonic_hz=pack.tonic_hz and pack.tonic_hz * ratio,
        histogram=pack.histogram and dataclasses.replace(pack.histogram, lowest_hz=pack.histogram.lowest_hz * ratio),
        frames=tuple(map(moved, pack.frames)),
    )


def is_at_concert_pitch(pack: Pack) -> bool:
    """Equal steps that are named by piano keys. An ahenk places perdes, and an A stays an A in all of them."""
    return pack.origin == "equal" and not any(frame.perde for frame in pack.frames)


def placed(pack: Pack, ahenk: Ahenk | None, reference_hz: float = A4_HZ) -> Pack:
    """The pack in an ahenk, or as it is if none is given, at a reference pitch.

    Its karar lands exactly on the ahenk's, which also mends a record that ran off speed. A pack that
    lacks a makam or a tonic has no karar to go by, and is taken to be in bolâhenk.
    """
    ratio = reference_hz / A4_HZ
    if ahenk is None or ahenk.id == pack.unmoved_in or is_at_concert_pitch(pack):
        return scaled(pack, ratio)
    own, makam = ahenk_by_id(pack.ahenk), makam_by_id(pack.makam)
    if makam and pack.tonic_hz:
        octaves = round(math.log2(pack.tonic_hz / (own or ahenk).hz(makam.karar)))
        ratio *= ahenk.hz(makam.karar) * 2.0**octaves / pack.tonic_hz
    else:
        ratio *= 2 ** ((ahenk.comma_shift - (own.comma_shift if own else 0)) / 53)
    return dataclasses.replace(scaled(pack, ratio), ahenk=ahenk.id, unmoved_in=None)


def unplaced(heard: Pack, ahenk: Ahenk | None, reference_hz: float) -> Pack:
    """The pack to store so that `placed`, given the same ahenk and reference, gives these very pitches."""
    pack = scaled(heard, A4_HZ / reference_hz)
    if ahenk is None:
        return pack
    if makam_by_id(pack.makam) and pack.tonic_hz:
        return dataclasses.replace(pack, unmoved_in=ahenk.id)  # or its karar would be pulled onto the book's
    return dataclasses.replace(pack, ahenk=ahenk.id)
