"""Which octave a pack's perde names lie in, and what any pitch is called beside that pack.

An oud's nevâ is an octave under a kanun's. So that one pitch has one name on every screen, the pack is moved to the
player's octave, and every name is then taken from it.
"""

import dataclasses
import statistics

from akort.music.ahenks import BOLAHENK, NEVA_COMMAS, ahenk_by_id, find_ahenk
from akort.music.perdes import Perde, perde_by_id, perde_ladder
from akort.music.pitch import COMMA_CENTS, OCTAVE_CENTS, cents_between, is_western_name, transpose, western_name
from akort.packs.model import Frame, Pack
from akort.packs.moving import scaled
from akort.packs.naming import perdes_by_name
from akort.packs.octaves import in_octave
from akort.packs.pitches import SAME_CLASS_CENTS, nearest_frame


def rast_hz(pack: Pack) -> float | None:
    """Where its perde names count from, or none if it bears none."""
    perdes = ((frame, perde_by_id(frame.perde) or perdes_by_name().get(frame.name)) for frame in pack.frames)
    each_hz = [transpose(frame.hz, -perde.cents) for frame, perde in perdes if perde]
    return statistics.median(each_hz) if each_hz else None


def in_register(pack: Pack, octaves: int, reference_hz: float) -> Pack:
    """The pack for a player whose perdes lie so many octaves from a kanun's.

    A recording with no makam has only piano keys for names. It is not moved, but named as that player would.
    Nor is a pack that was kept from an instrument, whose strings are where they are.
    """
    ahenk = ahenk_by_id(pack.ahenk) or find_ahenk(BOLAHENK)
    players_hz = transpose(reference_hz, (ahenk.comma_shift - NEVA_COMMAS) * COMMA_CENTS + octaves * OCTAVE_CENTS)
    if not (pack.origin or pack.makam) and any(is_western_name(frame.name) for frame in pack.frames):
        return dataclasses.replace(pack, frames=tuple(_named(frame, players_hz) for frame in pack.frames))
    by_octaves = round(cents_between(players_hz, rast_hz(pack) or players_hz) / OCTAVE_CENTS)
    if pack.origin != "instrument" or not by_octaves:
        return scaled(pack, 2.0**by_octaves)
    frames = tuple(_renamed(frame, -by_octaves) for frame in pack.frames)
    return dataclasses.replace(pack, frames=frames, tonic_hz=pack.tonic_hz and pack.tonic_hz * 2.0**by_octaves)


def pitch_name(pack: Pack, hz: float) -> str:
    """That of the pack's frame which is there; or else of the perde, or failing perdes the piano key."""
    frame = pack.frames[nearest_frame(pack.frames, hz)]
    if abs(cents_between(hz, frame.hz)) < SAME_CLASS_CENTS:
        return frame.name
    from_hz = rast_hz(pack)
    return _perde_at(hz, from_hz).name if from_hz else western_name(hz)


def _named(frame: Frame, from_hz: float) -> Frame:
    return dataclasses.replace(frame, name=_perde_at(frame.hz, from_hz).name) if is_western_name(frame.name) else frame


def _renamed(frame: Frame, octaves: int) -> Frame:
    """After its perde in another octave. A piano key's name is the same for every player."""
    other = frame if is_western_name(frame.name) else in_octave(frame, octaves)
    return dataclasses.replace(frame, name=other.name, perde=other.perde)


def _perde_at(hz: float, from_hz: float) -> Perde:
    cents = cents_between(hz, from_hz)
    return min(perde_ladder(), key=lambda perde: abs(perde.cents - cents))
